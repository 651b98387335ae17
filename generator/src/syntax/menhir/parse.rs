//! Text in, a concrete tree out.
//!
//! pest reads one declaration or rule at a time. When one does not match, that is reported, and reading
//! goes on at the next line that looks like the start of another. The text in between is damaged, and is
//! handed to `salvage`.

use super::reader::{Pair, Reader, Rule};
use super::record::Recorder;
use super::reuse::{self, Earlier, Reusable};
use super::salvage::{self, starts_rule};
use super::{comments, errors};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Map;
use crate::support::limits::Limits;
use crate::support::source::{FileId, Span};
use crate::syntax::concrete::{ConcreteTree, Kind, SyntaxError};
use crate::syntax::steps::{SectionEnd, Steps};

/// Each keyword, and the rule for what follows it.
pub const KEYWORDS: [(&str, Rule); 39] = [
    ("%token", Rule::token_declaration),
    ("%left", Rule::precedence_declaration),
    ("%right", Rule::precedence_declaration),
    ("%nonassoc", Rule::precedence_declaration),
    ("%precedence", Rule::precedence_declaration),
    ("%no_default_prec", Rule::bare_declaration),
    ("%type", Rule::type_declaration),
    ("%start", Rule::start_declaration),
    ("%on_error_reduce", Rule::actuals_declaration),
    ("%attribute", Rule::actuals_declaration),
    ("%parameter", Rule::angled_declaration),
    ("%generics", Rule::angled_declaration),
    ("%where", Rule::angled_declaration),
    ("%lalrpop_recovery", Rule::bare_declaration),
    ("%error", Rule::angled_declaration),
    ("%lexer_error", Rule::angled_declaration),
    ("%location", Rule::angled_declaration),
    ("%external_tokens", Rule::angled_declaration),
    ("%derive", Rule::angled_declaration),
    ("%eof", Rule::symbol_declaration),
    ("%expect", Rule::number_declaration),
    ("%glr", Rule::glr_declaration),
    ("%tree", Rule::bare_declaration),
    ("%merge", Rule::merge_declaration),
    ("%label", Rule::precedence_declaration),
    ("%allow", Rule::allow_declaration),
    ("%skip", Rule::skip_declaration),
    ("%match", Rule::match_declaration),
    ("%insert", Rule::insert_declaration),
    ("%mode", Rule::mode_declaration),
    ("%case_insensitive", Rule::bare_declaration),
    ("%bytes", Rule::bare_declaration),
    ("%pattern", Rule::pattern_declaration),
    ("%fallback", Rule::fallback_declaration),
    ("%split", Rule::split_declaration),
    ("%contextual", Rule::contextual_declaration),
    ("%layout", Rule::layout_declaration),
    ("%state", Rule::state_declaration),
    ("%at_end", Rule::at_end_declaration),
];

/// Gives a tree for any text.
#[cfg(feature = "cli")]
pub fn parse(file: FileId, text: &str, limits: Limits) -> ConcreteTree {
    parse_again(file, text, limits, None)
}

/// As `parse`, with the help of the tree of a text that is much like this one.
pub fn parse_again(
    file: FileId,
    text: &str,
    limits: Limits,
    earlier: Option<Earlier<'_>>,
) -> ConcreteTree {
    let mut parser = Parser {
        reusable: earlier.map_or_else(Map::default, |earlier| reuse::reusable_rules(earlier, text)),
        steps: Steps::new(file, text),
        recorder: Recorder::new(file, text),
        errors: Vec::new(),
        limits,
    };
    if parser.declarations() == SectionEnd::Separator && parser.rules() == SectionEnd::Separator {
        let trailer = parser.steps.offset..text.len();
        parser.recorder.leaf(Kind::Trailer, trailer);
    }
    comments::explain_nesting(text, &mut parser.errors);
    parser.recorder.finish(parser.errors)
}

struct Parser<'a> {
    reusable: Map<usize, Reusable<'a>>,
    steps: Steps<'a>,
    recorder: Recorder<'a>,
    errors: Vec<SyntaxError>,
    limits: Limits,
}

impl<'a> Parser<'a> {
    fn declarations(&mut self) -> SectionEnd {
        loop {
            let start = self.steps.offset;
            let mistakes = self.errors.len();
            match self.step(Rule::declaration_start, starts_declaration) {
                Ok(step) => {
                    let first = first_part(&step);
                    if first.as_rule() == Rule::separator {
                        self.record(first);
                        return SectionEnd::Separator;
                    }
                    if first.as_rule() == Rule::cfg {
                        self.record(first);
                    } else {
                        self.declaration(first);
                    }
                }
                Err(diagnostic) => {
                    let damaged = self.report(*diagnostic, start);
                    // It may be rules that lack their `%%`.
                    salvage::rules(&mut self.recorder, self.steps.within(damaged));
                }
            }
            // A mistake that reaches to the end of the file explains the missing `%%` too.
            if self.steps.at_end() && self.errors.len() > mistakes {
                return SectionEnd::EndOfFile;
            }
        }
    }

    /// Reads the declaration that starts with `first`: a keyword, a header or an attribute.
    fn declaration(&mut self, first: Pair<'a>) {
        let span = self.steps.span(&first);
        self.recorder.open(Kind::Declaration, span.range().start);
        self.record(first.clone());
        if first.as_rule() != Rule::keyword {
            self.recorder.close(self.steps.offset);
            return;
        }

        let keyword = first.as_str();
        let rule = rule_after(keyword);
        let outcome = match rule {
            Some(rule) => self.step(rule, starts_declaration),
            None => {
                self.steps
                    .resume_after(self.steps.offset, starts_declaration);
                Err(Box::new(unknown_declaration(keyword, span)))
            }
        };
        match outcome {
            Ok(rest) => {
                self.record(rest);
                self.recorder.close(self.steps.offset);
            }
            Err(mut diagnostic) => {
                if diagnostic.help.is_empty() {
                    diagnostic.help.extend(errors::usage(keyword));
                }
                let mut damaged = self.report(*diagnostic, span.range().start);
                damaged.start = span.end;
                salvage::finish_declaration(&mut self.recorder, self.steps.within(damaged), rule);
            }
        }
    }

    fn rules(&mut self) -> SectionEnd {
        loop {
            let start = self.steps.offset;
            if let Some(reused) = self.reusable.get(&start) {
                self.recorder.copy(reused.rule, reused.start);
                self.steps.offset = reused.start + reused.rule.span().range().len();
                continue;
            }
            match self.step(Rule::rule_step, starts_rule) {
                Ok(step) => {
                    let first = first_part(&step);
                    match first.as_rule() {
                        Rule::EOI => return SectionEnd::EndOfFile,
                        Rule::separator => {
                            self.record(first);
                            return SectionEnd::Separator;
                        }
                        _ => {
                            let start = self.steps.span(&first).range().start;
                            self.recorder.open(Kind::Rule, start);
                            self.record(step);
                            self.recorder.close(self.steps.offset);
                        }
                    }
                }
                Err(diagnostic) => {
                    let damaged = self.report(*diagnostic, start);
                    salvage::rules(&mut self.recorder, self.steps.within(damaged));
                }
            }
        }
    }

    /// Matches `rule`, or says why not and moves to the next line that `restarts` accepts.
    fn step(
        &mut self,
        rule: Rule,
        restarts: fn(&str) -> bool,
    ) -> Result<Pair<'a>, Box<Diagnostic>> {
        let start = self.steps.offset;
        let mismatch = match self.steps.step::<Reader, _>(rule) {
            Ok(pair) => return Ok(pair),
            Err(mismatch) => mismatch,
        };
        let mistake = errors::explain(&self.steps, &mismatch, self.limits);
        let mut offset = mismatch.offset;
        if mistake.swallows_the_rest {
            offset = self.steps.text.len();
        } else if offset > start && self.steps.text[..offset].ends_with('\n') {
            // The offending text starts a line, so it may itself start the next item.
            offset -= 1;
        }
        self.steps.resume_after(offset, restarts);
        Err(Box::new(mistake.diagnostic))
    }

    /// Adds a pair of the last step to the tree.
    fn record(&mut self, pair: Pair<'a>) {
        self.recorder.pair(pair, self.steps.base());
    }

    /// Notes an error in the item that begins at `start`, and returns the text that it has damaged.
    fn report(&mut self, diagnostic: Diagnostic, start: usize) -> Span {
        let damaged = Span::new(self.steps.file, start, self.steps.offset);
        self.errors.push(SyntaxError {
            diagnostic,
            damaged,
        });
        damaged
    }
}

fn first_part<'a>(step: &Pair<'a>) -> Pair<'a> {
    let first = step.clone().into_inner().next();
    first.expect("each alternative of a step has a named part")
}

fn rule_after(keyword: &str) -> Option<Rule> {
    let (_, rule) = KEYWORDS.iter().find(|(known, _)| *known == keyword)?;
    Some(*rule)
}

fn unknown_declaration(keyword: &str, span: Span) -> Diagnostic {
    let error = Diagnostic::error(span, format!("unknown declaration `{keyword}`"));
    match keyword {
        "%inline" | "%public" => error.help("rules come after a line with `%%`"),
        "%dprec" | "%if" => error.help("it stands in a production, before the action"),
        _ => error.suggest(keyword, KEYWORDS.map(|(known, _)| known)),
    }
}

/// Whether a line looks like the start of a declaration. It is only a guess at where to go on after an error.
fn starts_declaration(line: &str) -> bool {
    const OTHER_USES: [&str; 6] = ["%}", "%if ", "%prec ", "%dprec ", "%inline", "%public"];
    let line = line.trim_start_matches([' ', '\t']);
    line.starts_with('%') && !OTHER_USES.iter().any(|other| line.starts_with(other))
}

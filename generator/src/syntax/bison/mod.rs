//! Reads `.y` files: Bison's and grmtools'. Their code is skipped, and noted for `import`.

mod declarations;
mod rules;
mod tokens;
mod useless;

use pest::Parser as _;
use pest_derive::Parser;

use super::steps::{Mismatch, Steps};
use super::tree::{self, Declaration, DeclarationKind, Dialect, File, Text};
use crate::support::diagnostic::Diagnostic;
use crate::support::source::{FileId, Span};
use tokens::Tokens;

#[derive(Parser)]
#[grammar = "src/syntax/rust.pest"]
#[grammar = "src/syntax/bison/bison.pest"]
struct Reader;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;

struct Builder<'a, 'd> {
    steps: Steps<'a>,
    diagnostics: &'d mut Vec<Diagnostic>,
    file: File,
    tokens: Tokens,
    /// The sum of all `%expect` and `%expect-rr`, and the first of them.
    expect: Option<(usize, Span)>,
    default_precedence: bool,
    /// The rules made for actions in the middle of a production.
    midrules: Vec<tree::Rule>,
}

pub fn read(id: FileId, text: &str, diagnostics: &mut Vec<Diagnostic>) -> File {
    let mut builder = Builder {
        steps: Steps::new(id, text),
        diagnostics,
        file: File::new(id, Dialect::Bison),
        tokens: Tokens::default(),
        expect: None,
        default_precedence: true,
        midrules: Vec::new(),
    };
    let has_rules = builder.section(Rule::declaration_step);
    builder.file.end_of_declarations = has_rules.then(|| builder.steps.before(2));
    if has_rules && builder.section(Rule::rule_step) {
        builder.file.trailer = Some(builder.steps.rest());
    }
    builder.finish()
}

/// The comments of a file that `read` has accepted, outside its code.
pub fn comments(file: &File, text: &str) -> Vec<Span> {
    let end = file
        .trailer
        .as_ref()
        .map_or(text.len(), |trailer| trailer.span.start as usize);
    let pairs = Reader::parse(Rule::comments, &text[..end])
        .into_iter()
        .flatten()
        .flat_map(Pair::into_inner);
    let comments = pairs
        .filter(|pair| pair.as_rule() == Rule::comment)
        .map(|pair| pair.as_span());
    comments
        .map(|span| Span::new(file.id, span.start(), span.end()))
        .collect()
}

impl<'a> Builder<'a, '_> {
    /// Returns whether it ended at a `%%`.
    fn section(&mut self, step: Rule) -> bool {
        loop {
            let pair = match self.steps.step::<Reader, _>(step) {
                Ok(pair) => pair
                    .into_inner()
                    .find(|pair| pair.as_rule() != Rule::comment),
                Err(mismatch) => {
                    self.diagnostics.push(self.explain(&mismatch));
                    let starts_rule = |line: &str| {
                        step == Rule::rule_step
                            && Reader::parse(
                                Rule::rule_head,
                                line.lines().next().unwrap_or_default(),
                            )
                            .is_ok()
                    };
                    self.steps.resume_after(mismatch.offset, |line| {
                        line.starts_with('%') && !line.starts_with("%}") || starts_rule(line)
                    });
                    if self.steps.at_end() {
                        return false;
                    }
                    continue;
                }
            };
            let Some(pair) = pair else { return false };
            match pair.as_rule() {
                Rule::separator => return true,
                Rule::prologue => self.declare(DeclarationKind::Foreign, self.steps.span(&pair)),
                Rule::declaration => self.declaration(pair),
                Rule::definition => self.rule(pair),
                _ => return false,
            }
        }
    }

    fn declare(&mut self, kind: DeclarationKind, span: Span) {
        self.file.declarations.push(Declaration { kind, span });
    }

    fn explain(&self, mismatch: &Mismatch<Rule>) -> Diagnostic {
        let brackets = [
            ("comment", "/*", "*/"),
            ("prologue", "%{", "%}"),
            ("code", "{", "}"),
            ("type", "<", ">"),
            ("string", "\"", "\""),
            ("character", "'", "'"),
        ];
        let rest = &self.steps.text[mismatch.offset..];
        let closes = [Rule::string, Rule::character, Rule::code, Rule::tag]
            .into_iter()
            .any(|rule| Reader::parse(rule, rest).is_ok());
        let unclosed = brackets
            .into_iter()
            .filter(|_| !closes)
            .find_map(|bracket| self.steps.unclosed(mismatch.offset, bracket));
        unclosed.unwrap_or_else(|| {
            let expected = mismatch.words(|rule| match rule {
                Rule::name | Rule::character | Rule::string => &["a symbol"],
                Rule::code => &["an action"],
                Rule::number => &["a number"],
                Rule::colon => &["`:`"],
                Rule::bar => &["`|`"],
                Rule::next_rule => &["`;`"],
                Rule::declaration_step => &["a declaration", "`%%`"],
                Rule::rule_step => &["a rule"],
                _ => &[],
            });
            self.steps.unexpected(mismatch.offset, &expected)
        })
    }

    fn finish(mut self) -> File {
        self.file.start_at_first_rule();
        self.file.rules.append(&mut self.midrules);
        if let Some((count, span)) = self.expect {
            self.declare(DeclarationKind::Expect(count), span);
        }
        self.tokens.declare(&mut self.file);
        if !self.default_precedence {
            self.remove_default_precedence();
        }
        useless::remove(&mut self.file, self.diagnostics);
        self.file
    }

    /// `%prec error` gives a production no precedence.
    fn remove_default_precedence(&mut self) {
        for production in self
            .file
            .rules
            .iter_mut()
            .flat_map(|rule| &mut rule.body.groups)
            .flat_map(|group| &mut group.productions)
        {
            production.precedence.get_or_insert(Text {
                text: "error".to_string(),
                span: production.span,
            });
        }
        let word = |text: &str| Text {
            text: text.to_string(),
            span: Span::new(self.file.id, 0, 0),
        };
        let allowance = tree::Allowance {
            lint: word("unused_precedence"),
            symbols: vec![word("error")],
        };
        self.declare(
            DeclarationKind::Allow(vec![allowance]),
            Span::new(self.file.id, 0, 0),
        );
    }
}

//! Reads what can still be read of the text that a syntax error has damaged.
//!
//! The error has been reported, and the place to go on has been chosen. The text up to there is read
//! again in smaller steps: the head of a rule, one production, one symbol of a declaration. What fits
//! none of them goes under an `Error` node, and nothing more is reported. So in
//!
//! ```text
//! sum:
//!   | N { 1 }
//!   | sum '+' N { 2 }
//!   | sum MINUS N { 3 }
//! ```
//!
//! the rule keeps its first and its last production, with an `Error` node between them.

use super::reader::{Pair, Reader, Rule};
use super::record::Recorder;
use crate::syntax::concrete::Kind;
use crate::syntax::steps::Steps;

/// A step that fails may have searched all of the damaged text, so the rest is given up after this many.
const MOST_FAILURES: usize = 50;

/// Reads the text after the keyword of a broken declaration, and closes the declaration's node.
/// `rule` is what should have matched there, unless the keyword is unknown.
pub fn finish_declaration<'a>(recorder: &mut Recorder<'a>, steps: Steps<'a>, rule: Option<Rule>) {
    let list = match rule {
        Some(Rule::token_declaration) => Some(Rule::salvage_tokens),
        Some(
            Rule::precedence_declaration
            | Rule::start_declaration
            | Rule::mode_declaration
            | Rule::contextual_declaration
            | Rule::fallback_declaration,
        ) => Some(Rule::salvage_symbols),
        Some(Rule::type_declaration | Rule::actuals_declaration) => Some(Rule::salvage_actuals),
        _ => None,
    };
    // If the `%%` has been forgotten, rules follow the declaration.
    let (declaration, rest) = steps.split_at(steps.next_line(steps.offset, starts_rule));
    let mut salvage = Salvage::new(recorder, declaration);
    if let Some(list) = list
        && let Some(items) = salvage.step(list)
    {
        salvage.record(items);
    }
    salvage.give_up();
    recorder.close(rest.offset);
    rules(recorder, rest);
}

/// Reads the rules and the parts of rules that damaged text has.
pub fn rules<'a>(recorder: &mut Recorder<'a>, steps: Steps<'a>) {
    let mut salvage = Salvage::new(recorder, steps);
    salvage.skip_filler();
    while !salvage.steps.at_end() && salvage.failures < MOST_FAILURES {
        salvage.advance();
        salvage.skip_filler();
    }
    salvage.close_rule(salvage.steps.offset);
    salvage.give_up();
}

/// Whether a line looks like the start of a rule. It is only a guess at where to go on after an error.
pub fn starts_rule(text: &str) -> bool {
    const OPENINGS: [&str; 4] = ["%%", "%inline", "%public", "let "];
    let line = text.lines().next().unwrap_or_default();
    if OPENINGS.iter().any(|opening| line.starts_with(opening)) {
        return true;
    }
    let mut rest = line.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    if rest.len() == line.len() {
        return false;
    }
    if rest.starts_with('(') {
        (_, rest) = rest.split_once(')').unwrap_or_default();
    }
    let rest = rest.trim_start();
    rest.starts_with("->") || rest.starts_with(':') && !rest.starts_with("::")
}

struct Salvage<'a, 'r> {
    /// Its text ends where the damage does.
    steps: Steps<'a>,
    recorder: &'r mut Recorder<'a>,
    /// The rule whose productions are being read. Its node and that of its body are open.
    rule: Option<OpenRule>,
    failures: usize,
}

#[derive(Clone, Copy)]
struct OpenRule {
    start: usize,
    /// The step that reads one production in the syntax of this rule.
    production: Rule,
}

impl<'a, 'r> Salvage<'a, 'r> {
    fn new(recorder: &'r mut Recorder<'a>, steps: Steps<'a>) -> Self {
        Salvage {
            steps,
            recorder,
            rule: None,
            failures: 0,
        }
    }

    /// Reads a bar and its production, or the start of a rule, or else some broken text.
    fn advance(&mut self) {
        let start = self.steps.offset;
        if let Some(rule) = self.rule
            && self.at_bar()
        {
            self.steps.offset += 1;
            self.recorder.leaf(Kind::Bar, start..self.steps.offset);
            self.production(rule);
        } else if let Some(head) = self.step(Rule::salvage_head) {
            let rule = self.open_rule(head, start);
            if !self.at_bar() {
                self.production(rule);
            }
        } else if let Some(rule) = self.rule {
            self.skip_production(rule);
        } else {
            self.steps.offset = self.next_restart(start);
            self.recorder.error(start..self.steps.offset);
        }
    }

    /// Closes the rule before, and opens the one whose head the last step has matched at `start`.
    fn open_rule(&mut self, head: Pair<'a>, start: usize) -> OpenRule {
        self.close_rule(start);
        if has_part(&head, Rule::unreadable_head) {
            self.failures += 1;
        }
        let production = if has_part(&head, Rule::let_keyword) {
            Rule::salvage_new_production
        } else {
            Rule::salvage_old_production
        };
        self.recorder.open(Kind::Rule, start);
        self.record(head);
        self.skip_filler();
        self.recorder.open(Kind::Body, self.steps.offset);
        *self.rule.insert(OpenRule { start, production })
    }

    /// Closes the body and the node of the open rule, if there is one.
    fn close_rule(&mut self, end: usize) {
        if self.rule.take().is_some() {
            self.recorder.close(end);
            self.recorder.close(end);
        }
    }

    fn production(&mut self, rule: OpenRule) {
        self.skip_filler();
        let start = self.steps.offset;
        match self.step(rule.production) {
            Some(step) if is_whole(&step) => self.record(step),
            _ => {
                self.steps.offset = start;
                self.skip_production(rule);
            }
        }
    }

    /// Puts the text up to the next production or rule under an `Error` node.
    fn skip_production(&mut self, rule: OpenRule) {
        let start = self.steps.offset;
        self.failures += 1;
        self.step(Rule::broken_production);
        let at_unclosed_bracket = !self.steps.unread().starts_with(['|', '\n']);
        if at_unclosed_bracket {
            self.steps.offset = self.next_restart(rule.start);
        }
        self.recorder.error(start..self.steps.offset);
    }

    /// The next line that starts with a bar of the open rule, or with another rule. That must be
    /// indented no further than the line of `reference`, since Rust's `field: value` looks the same.
    fn next_restart(&self, reference: usize) -> usize {
        let text = self.steps.text;
        let line_start = text[..reference].rfind('\n').map_or(0, |end| end + 1);
        let deepest = indentation(&text[line_start..]);
        self.steps.next_line(self.steps.offset, |line| {
            let depth = indentation(line);
            let content = &line[depth..];
            if content.starts_with('|') {
                self.rule.is_some()
            } else {
                depth <= deepest && starts_rule(content)
            }
        })
    }

    /// Puts all that is left under an `Error` node.
    fn give_up(&mut self) {
        self.skip_filler();
        let rest = self.steps.offset..self.steps.text.len();
        self.recorder.error(rest);
    }

    /// Moves past white space, comments and semicolons, which the recorder adds by itself.
    fn skip_filler(&mut self) {
        self.step(Rule::filler);
    }

    fn at_bar(&self) -> bool {
        self.steps.unread().starts_with('|')
    }

    fn step(&mut self, rule: Rule) -> Option<Pair<'a>> {
        let pair = self.steps.step::<Reader, _>(rule).ok();
        if pair.is_none() {
            self.failures += 1;
        }
        pair
    }

    fn record(&mut self, pair: Pair<'a>) {
        self.recorder.pair(pair, self.steps.base());
    }
}

/// Whether the production of a step is all there: it has its action, or what follows it can follow one.
fn is_whole(step: &Pair<'_>) -> bool {
    step.clone().into_inner().any(|part| {
        part.as_rule() == Rule::production_end
            || has_part(&part, Rule::rule_action)
            || has_part(&part, Rule::point_free)
    })
}

fn has_part(pair: &Pair<'_>, rule: Rule) -> bool {
    pair.clone().into_inner().any(|part| part.as_rule() == rule)
}

/// The number of spaces and tabs that a line starts with.
fn indentation(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

//! Splits a regex by its conditions: a `^` at its start, and a trailing context at its end.
//!
//! `[0-9]+(\.(?!\.)|e[0-9])` has the branches `[0-9]+\.`, with a context, and `[0-9]+e[0-9]`, with none. No two branches
//! of a rule have the same conditions.

use super::regex::{Count, Kind, Regex, Trailing};
use crate::lower::lexicon::Rule;
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::group;
use crate::support::limits::{Limit, Limits};
use crate::support::source::Span;

type Outcome<T> = Result<T, Box<Diagnostic>>;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Conditions {
    pub at_line_start: bool,
    pub context: Option<Trailing>,
}

pub struct Branch {
    /// The index of its rule.
    pub rule: usize,
    /// It has no condition in it.
    pub body: Regex,
    pub conditions: Conditions,
}

pub fn split(index: usize, rule: &Rule, regex: &Regex, limits: Limits) -> Outcome<Vec<Branch>> {
    let mut splitter = Splitter {
        limits,
        whole: rule.pattern.span,
        room: limits.get(Limit::Lexer) / size_of::<Regex>(),
    };
    let whole = Place {
        is_first: true,
        is_last: true,
    };
    let mut branches = Vec::new();
    for (conditions, body) in splitter.split(regex, whole)? {
        if body.can_be_empty() {
            return Err(matches_nothing(rule, &conditions));
        }
        if conditions.context.is_some()
            && let Some(lazy) = lazy_end(&body)
        {
            let error = Diagnostic::error(
                lazy.span,
                "a lazy repetition cannot stop at a trailing context",
            )
            .note("a lazy regex takes its first match, and only then is the context checked")
            .help("repeat what cannot start the context, as in `[^;]+(?=;)`");
            return Err(error.into());
        }
        branches.push(Branch {
            rule: index,
            body,
            conditions,
        });
    }
    Ok(branches)
}

fn matches_nothing(rule: &Rule, conditions: &Conditions) -> Box<Diagnostic> {
    let mut error = Diagnostic::error(rule.pattern.span, "this matches the empty string")
        .note("the lexer would never get past it");
    if conditions.context.is_some() {
        error = error.note("a trailing context is no part of the token");
    }
    if !rule.is_literal {
        error = error.help("use `+` for `*`, or make some part required");
    }
    error.into()
}

/// A lazy repetition that nothing has to follow, so that it always takes its least.
fn lazy_end(regex: &Regex) -> Option<&Regex> {
    match &regex.kind {
        Kind::Repetition(count, _) if !count.is_greedy && count.max != Some(count.min) => {
            Some(regex)
        }
        Kind::Sequence(parts) => {
            let required = parts.iter().rposition(|part| !part.can_be_empty());
            parts[required.unwrap_or(0)..].iter().find_map(lazy_end)
        }
        _ => regex.children().iter().find_map(lazy_end),
    }
}

/// Where a part is in the regex of its rule.
#[derive(Clone, Copy)]
struct Place {
    is_first: bool,
    is_last: bool,
}

/// What a part matches under each of its conditions.
type Split = Vec<(Conditions, Regex)>;

struct Splitter {
    limits: Limits,
    whole: Span,
    /// How many more nodes may be copied into several branches.
    room: usize,
}

impl Splitter {
    fn split(&mut self, regex: &Regex, place: Place) -> Outcome<Split> {
        let Some(condition) = regex.first_condition() else {
            return Ok(vec![(Conditions::default(), regex.clone())]);
        };
        let span = regex.span;
        match &regex.kind {
            Kind::LineStart if place.is_first => {
                let conditions = Conditions {
                    at_line_start: true,
                    context: None,
                };
                Ok(vec![(conditions, Regex::empty(span))])
            }
            Kind::Context(context) if place.is_last => {
                if let Some(inner) = context.regex.first_condition() {
                    let message = "a trailing context cannot have `^` or another context in it";
                    let help = "say what follows with a class, as in `(?==[^=])` for `(?==(?!=))`";
                    return Err(Diagnostic::error(inner.span, message).help(help).into());
                }
                let conditions = Conditions {
                    at_line_start: false,
                    context: Some(Trailing::clone(context)),
                };
                Ok(vec![(conditions, Regex::empty(span))])
            }
            Kind::Capture(_, inner) => self.split(inner, place),
            Kind::Sequence(parts) => self.sequence(parts, place, span),
            Kind::Alternation(parts) => {
                let mut all = Vec::new();
                for part in parts {
                    all.extend(self.split(part, place)?);
                }
                Ok(join_equal_conditions(all, span))
            }
            Kind::Repetition(count, inner) if count.max == Some(1) => {
                let mut split = self.split(inner, place)?;
                if count.min == 0 {
                    make_optional(&mut split, *count, span);
                }
                Ok(split)
            }
            _ => Err(self.misplaced(condition)),
        }
    }

    fn sequence(&mut self, parts: &[Regex], place: Place, span: Span) -> Outcome<Split> {
        let mut heads = vec![(Conditions::default(), Vec::new())];
        let mut is_first = place.is_first;
        for (index, part) in parts.iter().enumerate() {
            let is_last = place.is_last && index + 1 == parts.len();
            let tails = self.split(part, Place { is_first, is_last })?;
            is_first &= matches!(part.kind, Kind::LineStart);

            let mut longer = Vec::new();
            for (before, mut head) in heads {
                for (number, (after, tail)) in tails.iter().enumerate() {
                    let mut joined = if number + 1 == tails.len() {
                        std::mem::take(&mut head)
                    } else {
                        self.copy(&head)?
                    };
                    joined.push(tail.clone());
                    let conditions = Conditions {
                        at_line_start: before.at_line_start || after.at_line_start,
                        context: after.context.clone(),
                    };
                    longer.push((conditions, joined));
                }
            }
            heads = longer;
        }
        let mut all = Vec::new();
        for (conditions, parts) in heads {
            let kind = Kind::Sequence(parts);
            all.push((conditions, Regex { kind, span }));
        }
        Ok(join_equal_conditions(all, span))
    }

    fn copy(&mut self, parts: &[Regex]) -> Outcome<Vec<Regex>> {
        let size: usize = parts.iter().map(Regex::size).sum();
        if size > self.room {
            let message = "this regex is too large once it is split by its trailing contexts";
            return Err(self
                .limits
                .exceeded(Limit::Lexer, self.whole, message)
                .into());
        }
        self.room -= size;
        Ok(parts.to_vec())
    }

    fn misplaced(&self, condition: &Regex) -> Box<Diagnostic> {
        let mut error = if matches!(condition.kind, Kind::LineStart) {
            Diagnostic::error(condition.span, "`^` must come first in a regex")
                .note("it can also start an alternative that comes first and is not repeated")
                .help(r"write `\n` for a line break within a token, or `\^` for a caret")
        } else {
            Diagnostic::error(condition.span, "a trailing context must come last in a regex")
                .note("it can also end an alternative that comes last and is not repeated")
                .help(r"within a token, use a class, as in `\*[^/]` for `\*(?!/).`; write two contexts as one, as in `(?!a|b)`")
        };
        if !self.whole.contains(condition.span) {
            error = error.also(self.whole, "that is not where this regex has it");
        }
        error.into()
    }
}

fn join_equal_conditions(split: Split, span: Span) -> Split {
    let mut joined = Vec::new();
    for (conditions, mut bodies) in group(split) {
        if bodies.len() == 1 {
            joined.push((conditions, bodies.remove(0)));
        } else {
            let kind = Kind::Alternation(bodies);
            joined.push((conditions, Regex { kind, span }));
        }
    }
    joined
}

/// Where an optional part is left out, its conditions are too.
fn make_optional(split: &mut Split, count: Count, span: Span) {
    let none = Conditions::default();
    match split.iter_mut().find(|(conditions, _)| *conditions == none) {
        Some((_, body)) => {
            let inner = std::mem::replace(body, Regex::empty(span));
            body.kind = Kind::Repetition(count, Box::new(inner));
        }
        None => split.push((none, Regex::empty(span))),
    }
}

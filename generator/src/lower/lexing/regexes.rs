//! Tries a rule on a short text, before there is a DFA.
//!
//! A rule is judged by its text alone, without `^` and trailing context. Each function returns nothing if it cannot
//! tell, as for a regex with a mistake, which a later stage reports.

use std::collections::BTreeSet;

use regex_syntax::ParserBuilder;
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use crate::lower::lexicon::{Lexicon, Rule};

/// Bounds the bytes of a regex with its `%pattern`s written out, and those of an example.
const LONGEST: usize = 10_000;
/// Bounds the work of one match.
const MOST_STEPS: usize = 100_000;

/// Whether a rule matches all of `text`.
pub fn matches(lexicon: &Lexicon, rule: &Rule, text: &str) -> Option<bool> {
    if let Some(literal) = rule.literal() {
        return Some(is_same_text(lexicon, &literal, text));
    }
    let mut matcher = Matcher { text, steps: 0 };
    let ends = matcher.ends(&parse(lexicon, rule)?, &Offsets::from([0]))?;
    Some(ends.contains(&text.len()))
}

/// Whether a literal matches a text.
pub fn is_same_text(lexicon: &Lexicon, literal: &str, text: &str) -> bool {
    literal == text || lexicon.case_insensitive && literal.eq_ignore_ascii_case(text)
}

/// A text that a rule matches.
pub fn example(lexicon: &Lexicon, rule: &Rule) -> Option<String> {
    rule.literal()
        .or_else(|| example_of(&parse(lexicon, rule)?))
}

fn parse(lexicon: &Lexicon, rule: &Rule) -> Option<Hir> {
    let mut regex = rule.pattern.text.clone();
    let mut written = 0;
    while let Some(start) = regex.find("(?&") {
        let end = start + regex[start..].find(')')?;
        let name = &regex[start + "(?&".len()..end];
        let pattern = lexicon
            .patterns
            .iter()
            .find(|known| known.name.text == name)?;
        let group = format!("(?-x:{})", pattern.regex.text);
        written += group.len();
        if written > LONGEST {
            return None;
        }
        regex.replace_range(start..=end, &group);
    }
    let parse = |regex: &str| {
        ParserBuilder::new()
            .utf8(false)
            .unicode(!lexicon.reads_bytes)
            .build()
            .parse(regex)
            .ok()
    };
    parse(&regex).or_else(|| {
        let context = regex.rfind("(?=").max(regex.rfind("(?!"))?;
        // A context that does not end the regex belongs to one of several branches.
        let as_group = regex[context..].replacen(['=', '!'], ":", 1);
        match ast::parse::Parser::new().parse(&as_group) {
            Ok(Ast::Group(_)) => parse(&regex[..context]),
            _ => None,
        }
    })
}

/// The parser of regexes bounds the depth of this recursion, and of that in `Matcher`.
fn example_of(hir: &Hir) -> Option<String> {
    let text = match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => String::new(),
        HirKind::Literal(literal) => String::from_utf8(literal.0.to_vec()).ok()?,
        HirKind::Class(Class::Unicode(class)) => {
            // Of the two cases of a letter, names mostly have the lower.
            let mut starts = class.iter().map(|range| range.start());
            let first = class.iter().next()?.start();
            starts
                .find(char::is_ascii_lowercase)
                .unwrap_or(first)
                .to_string()
        }
        HirKind::Class(Class::Bytes(class)) => {
            String::from_utf8(vec![class.iter().next()?.start()]).ok()?
        }
        HirKind::Capture(capture) => example_of(&capture.sub)?,
        HirKind::Alternation(choices) => example_of(choices.first()?)?,
        HirKind::Concat(parts) => parts.iter().map(example_of).collect::<Option<String>>()?,
        HirKind::Repetition(repetition) => {
            let part = example_of(&repetition.sub)?;
            let count = repetition.min as usize;
            if part.len().saturating_mul(count) > LONGEST {
                return None;
            }
            part.repeat(count)
        }
    };
    Some(text)
}

type Offsets = BTreeSet<usize>;

struct Matcher<'a> {
    text: &'a str,
    steps: usize,
}

impl Matcher<'_> {
    /// Where a match of `hir` can end, if it begins at one of `starts`.
    fn ends(&mut self, hir: &Hir, starts: &Offsets) -> Option<Offsets> {
        self.steps += 1 + starts.len();
        if self.steps > MOST_STEPS {
            return None;
        }
        let mut ends = Offsets::new();
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => ends.clone_from(starts),
            HirKind::Literal(_) | HirKind::Class(_) => {
                for &start in starts {
                    ends.extend(self.length_at(hir, start).map(|length| start + length));
                }
            }
            HirKind::Capture(capture) => ends = self.ends(&capture.sub, starts)?,
            HirKind::Repetition(repetition) => ends = self.repeat(repetition, starts)?,
            HirKind::Alternation(choices) => {
                for choice in choices {
                    ends.extend(self.ends(choice, starts)?);
                }
            }
            HirKind::Concat(parts) => {
                ends.clone_from(starts);
                for part in parts {
                    ends = self.ends(part, &ends)?;
                }
            }
        }
        Some(ends)
    }

    fn repeat(&mut self, repetition: &Repetition, starts: &Offsets) -> Option<Offsets> {
        let mut latest = starts.clone();
        for _ in 0..repetition.min {
            latest = self.ends(&repetition.sub, &latest)?;
        }
        let mut ends = latest.clone();
        for _ in repetition.min..repetition.max.unwrap_or(u32::MAX) {
            latest = self.ends(&repetition.sub, &latest)?;
            latest.retain(|&end| ends.insert(end));
            if latest.is_empty() {
                break;
            }
        }
        Some(ends)
    }

    /// The length of the match of a literal or a class at `start`.
    fn length_at(&self, hir: &Hir, start: usize) -> Option<usize> {
        let rest = &self.text.as_bytes()[start..];
        match hir.kind() {
            HirKind::Literal(literal) => rest.starts_with(&literal.0).then_some(literal.0.len()),
            HirKind::Class(Class::Bytes(class)) => {
                let byte = rest.first()?;
                let is_member = class
                    .iter()
                    .any(|range| (range.start()..=range.end()).contains(byte));
                is_member.then_some(1)
            }
            HirKind::Class(Class::Unicode(class)) => {
                let next = self.text.get(start..)?.chars().next()?;
                let is_member = class
                    .iter()
                    .any(|range| (range.start()..=range.end()).contains(&next));
                is_member.then_some(next.len_utf8())
            }
            _ => None,
        }
    }
}

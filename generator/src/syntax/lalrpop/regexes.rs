//! The few things that a port has to know about a regex.

use regex_automata::Input;
use regex_automata::dfa::{Automaton as _, dense};
use regex_syntax::hir::{Hir, HirKind, Repetition};

/// No more bytes than this are spent on the automaton of one regex.
const LARGEST: usize = 8 << 20;

pub struct Matcher(dense::DFA<Vec<u32>>);

impl Matcher {
    /// One that finds the regex anywhere in a text. There is none if the regex is wrong or too large.
    pub fn anywhere(regex: &str) -> Option<Matcher> {
        let config = dense::Config::new()
            .unicode_word_boundary(true)
            .dfa_size_limit(Some(LARGEST))
            .determinize_size_limit(Some(LARGEST));
        dense::Builder::new()
            .configure(config)
            .build(regex)
            .ok()
            .map(Matcher)
    }

    /// One for which the regex must match all of a text.
    pub fn whole(regex: &str) -> Option<Matcher> {
        let parsed = regex_syntax::parse(regex).ok()?;
        Matcher::anywhere(&format!("^(?:{parsed})$"))
    }

    pub fn matches(&self, text: &str) -> bool {
        matches!(self.0.try_search_fwd(&Input::new(text)), Ok(Some(_)))
    }
}

/// If a regex matches the empty text, as `\s*` does, one that matches all else that it does.
pub fn without_empty_match(regex: &str) -> Option<String> {
    let parsed = regex_syntax::parse(regex).ok()?;
    if !matches_empty(&parsed) || !parsed.properties().look_set().is_empty() {
        return None;
    }
    let wanted = nonempty(&parsed);
    // Mostly it is enough to change the last `*`, which keeps the regex as its author wrote it.
    if let Some(star) = regex.rfind('*') {
        let changed = format!("{}+{}", &regex[..star], &regex[star + 1..]);
        if regex_syntax::parse(&changed).is_ok_and(|other| other == wanted) {
            return Some(changed);
        }
    }
    Some(escape_invisible(&wanted.to_string()))
}

fn matches_empty(regex: &Hir) -> bool {
    regex.properties().minimum_len() == Some(0)
}

/// The parser of regexes limits how deep this goes.
fn nonempty(regex: &Hir) -> Hir {
    if !matches_empty(regex) {
        return regex.clone();
    }
    match regex.kind() {
        HirKind::Capture(group) => nonempty(&group.sub),
        HirKind::Alternation(choices) => Hir::alternation(choices.iter().map(nonempty).collect()),
        HirKind::Repetition(repetition) => Hir::repetition(Repetition {
            min: 1,
            ..repetition.with(nonempty(&repetition.sub))
        }),
        // Some part is the first that matches anything.
        HirKind::Concat(parts) => {
            let mut choices = Vec::new();
            for (index, first) in parts.iter().enumerate() {
                let mut rest = vec![nonempty(first)];
                rest.extend_from_slice(&parts[index + 1..]);
                choices.push(Hir::concat(rest));
            }
            Hir::alternation(choices)
        }
        _ => Hir::fail(),
    }
}

/// A regex for one text.
pub fn of_literal(text: &str) -> String {
    escape_invisible(&regex_syntax::escape(text))
}

fn escape_invisible(regex: &str) -> String {
    let mut escaped = String::new();
    for character in regex.chars() {
        if character == ' ' || character.is_ascii_graphic() || character.is_alphanumeric() {
            escaped.push(character);
        } else if character == '\0' {
            escaped += r"\x00";
        } else {
            escaped.extend(character.escape_default());
        }
    }
    escaped
}

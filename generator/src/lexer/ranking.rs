//! Decides among the rules that match the same text.
//!
//! Of those with no condition, a literal wins over a regex, and then the first declared. A rule with a condition is
//! more specific, and so is tried before that winner. But a regex never takes the text of a plain literal token:
//! `[a-z]+(?=\()` comes before `[a-z]+`, and not before `"if"`.

use super::dfa::Candidate;
use crate::grammar::Grammar;
use crate::lower::lexicon::{Lexicon, Trigger};
use crate::support::order::Order;

pub struct Ranking<'a> {
    lexicon: &'a Lexicon,
    /// The index of a rule that gives way to any other that matches as much.
    pub last_resort: Option<usize>,
}

impl<'a> Ranking<'a> {
    pub fn new(grammar: &Grammar, lexicon: &'a Lexicon) -> Self {
        Ranking {
            lexicon,
            last_resort: last_resort(grammar, lexicon),
        }
    }

    /// Those of some candidates that get a turn, best first. Only the last can be without a condition.
    pub fn order(&self, matching: &[&Candidate]) -> Vec<Candidate> {
        let rules = &self.lexicon.rules;
        let plain = matching
            .iter()
            .filter(|candidate| !candidate.has_condition());
        let winner = plain.min_by_key(|candidate| {
            let index = candidate.rule;
            (
                Some(index) == self.last_resort,
                !rules[index].is_literal,
                index,
            )
        });
        let is_keyword = winner.is_some_and(|winner| {
            let rule = &rules[winner.rule];
            rule.is_literal && rule.token.is_some() && Some(winner.rule) != self.last_resort
        });

        let mut order = Vec::new();
        for &candidate in matching {
            if candidate.has_condition() && (rules[candidate.rule].is_literal || !is_keyword) {
                order.push(candidate.clone());
            }
        }
        order.order_by_key(|candidate| (!rules[candidate.rule].is_literal, candidate.rule));
        if let Some(&winner) = winner {
            // There is no need to check a condition if the same rule wins without it.
            while order.last().is_some_and(|last| last.rule == winner.rule) {
                order.pop();
            }
            order.push(winner.clone());
        }
        order
    }
}

/// The alias of the `%eof` token takes no text from another rule, unless the lexer has to give that token in mid-input
/// and has no other rule for it.
fn last_resort(grammar: &Grammar, lexicon: &Lexicon) -> Option<usize> {
    let rules = &lexicon.rules;
    let alias = rules.iter().position(|rule| rule.is_alias_of_eof)?;
    let has_other_rule = rules.iter().any(|rule| {
        rule.token == grammar.eof && rule.trigger == Trigger::Match && !rule.is_alias_of_eof
    });
    (grammar.eof_is_marker || has_other_rule).then_some(alias)
}

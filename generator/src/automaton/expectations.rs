//! Counts conflicts as Bison does, for the `%expect`s and `%expect-rr`s of a `.y` file.
//!
//! Bison counts the two kinds apart, for the whole grammar and for single productions. It also has
//! one terminal where we have two, the `%eof` token and the end of the input, and it accepts by
//! shifting that terminal.

use super::precedence::{self, Standing};
use super::settled::Automaton;
use super::skeleton::StateId;
use crate::grammar::{Grammar, ProductionId, bits};
use crate::support::hash::Map;
use crate::support::source::Span;
use crate::syntax::tree::Count;

/// How many conflicts of one kind the grammar or a production has, and how many it should have.
pub struct Tally {
    /// As in "shift/reduce conflict".
    pub noun: &'static str,
    /// The directive that expects them.
    pub keyword: &'static str,
    pub is_of_production: bool,
    pub found: usize,
    /// If only the other kind has a directive, none of this kind are expected.
    pub stated: Option<Count>,
    /// The directive for this kind, or else that for the other.
    pub span: Span,
}

impl Tally {
    pub fn expected(&self) -> usize {
        self.stated.map_or(0, |count| count.conflicts)
    }

    pub fn is_met(&self) -> bool {
        self.found == self.expected()
    }
}

#[derive(Clone, Copy, Default)]
struct Found {
    shift_reduce: usize,
    reduce_reduce: usize,
}

/// The tallies of a `.y` file that has any `%expect` or `%expect-rr`, even one with no effect.
pub fn tallies(grammar: &Grammar, automaton: &Automaton) -> Option<Vec<Tally>> {
    let expectations = &grammar.bison.as_ref()?.expectations;
    if expectations.is_empty() {
        return None;
    }
    let counts = count(grammar, automaton);
    let mut tallies = Vec::new();
    for expectation in expectations {
        // A production that is useless has been dropped, and what it expects with it.
        let (Some(found), Some(either)) = (counts.get(&expectation.production), expectation.span())
        else {
            continue;
        };
        let tally = |noun, keyword, found, stated: Option<Count>| Tally {
            noun,
            keyword,
            is_of_production: expectation.production.is_some(),
            found,
            stated,
            span: stated.map_or(either, |count| count.span),
        };
        tallies.push(tally(
            "shift/reduce conflict",
            "%expect",
            found.shift_reduce,
            expectation.shift_reduce,
        ));
        tallies.push(tally(
            "reduce/reduce conflict",
            "%expect-rr",
            found.reduce_reduce,
            expectation.reduce_reduce,
        ));
    }
    Some(tallies)
}

/// The conflicts of each production by its place, and under no place those of the whole grammar.
fn count(grammar: &Grammar, automaton: &Automaton) -> Map<Option<Span>, Found> {
    let mut counts: Map<Option<Span>, Found> = Map::default();
    counts.insert(None, Found::default());
    for production in grammar.productions.iter() {
        counts.insert(Some(production.span), Found::default());
    }
    for Standing { shifts, reductions } in standings(grammar, automaton) {
        if reductions.is_empty() {
            continue;
        }
        // Each production is in conflict with all the others, but the grammar counts those once.
        let places = reductions.iter().map(|&id| grammar.productions[id].span);
        for place in places.map(Some).chain([None]) {
            let found = counts.entry(place).or_default();
            found.shift_reduce += usize::from(shifts);
            found.reduce_reduce += reductions.len() - 1;
        }
    }
    counts
}

/// What precedence leaves of the actions on each token that may have a conflict.
fn standings(grammar: &Grammar, automaton: &Automaton) -> Vec<Standing> {
    let mut standings = Vec::new();
    for (_, choice) in automaton.conflicts() {
        let token = choice.token;
        if token != grammar.end() && Some(token) != grammar.eof {
            let standing = precedence::standing(grammar, token, choice.shifts, &choice.reductions);
            standings.push(standing);
        }
    }
    let reachable = automaton.reachable(grammar);
    for state in automaton.states.ids() {
        if reachable[state] || grammar.counts_unreachable_states() {
            standings.push(at_the_end(grammar, automaton, state));
        }
    }
    standings
}

/// What a state can do at the end of the input.
fn at_the_end(grammar: &Grammar, automaton: &Automaton, state: StateId) -> Standing {
    let token = grammar.eof.unwrap_or(grammar.end());
    let mut shifts = automaton.states[state].shift(token).is_some();
    let mut reductions: Vec<ProductionId> = Vec::new();
    for &production in &automaton.core(state).reductions {
        let lookahead = automaton.lookahead(grammar, state, grammar.last_item(production));
        if grammar.is_start(production) {
            shifts = true;
        } else if bits::terminals(lookahead).any(|next| next == token || next == grammar.end()) {
            reductions.push(production);
        }
    }
    precedence::standing(grammar, token, shifts, &reductions)
}

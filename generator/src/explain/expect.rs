//! Compares the conflicts of an automaton with the grammar's `%expect`.

use crate::automaton::expectations::{self, Tally};
use crate::automaton::{self, Automaton};
use crate::grammar::Grammar;
use crate::options::Construction;

/// How many conflicts there are, as the `%expect` of a `.mly` file counts them.
pub fn count(automaton: &Automaton) -> usize {
    automaton.conflicts().map(|(_, choice)| choice.open).sum()
}

/// How many of them `%glr` does not cover.
pub fn count_unforked(automaton: &Automaton) -> usize {
    let conflicts = automaton.unforked_conflicts();
    conflicts.map(|(_, choice)| choice.open).sum()
}

/// Whether there are more or fewer conflicts than `%expect` says, which may count the forks or leave them out. Without
/// it, only forks are expected.
pub fn is_unexpected(grammar: &Grammar, automaton: &Automaton, construction: Construction) -> bool {
    let Some(tallies) = expectations::tallies(grammar, automaton) else {
        let expected = grammar.expect.map_or(0, |expect| expect.conflicts);
        return count(automaton) != expected && count_unforked(automaton) != expected;
    };
    if tallies.iter().all(Tally::is_met) {
        return false;
    }
    construction != Construction::default() || !holds_for_bison(grammar)
}

/// Whether the counts of a `.y` file are right for the automaton that they were written for. The default
/// construction can have more conflicts than that one, as it may split a state that has some.
fn holds_for_bison(grammar: &Grammar) -> bool {
    if let Some(bison) = &grammar.bison
        && bison.construction != Construction::default()
        && let Ok(automaton) = automaton::build(grammar, bison.construction)
        && let Some(tallies) = expectations::tallies(grammar, &automaton)
    {
        return tallies.iter().all(Tally::is_met);
    }
    false
}

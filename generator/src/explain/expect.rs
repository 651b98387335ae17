//! Compares the conflicts of an automaton with the grammar's `%expect`.

use crate::automaton::Automaton;
use crate::grammar::Grammar;

/// How many conflicts there are, as `%expect` counts them.
pub fn count(automaton: &Automaton) -> usize {
    automaton.conflicts().map(|(_, choice)| choice.open).sum()
}

/// Whether there are more or fewer conflicts than `%expect` says. Without it, none are expected.
pub fn is_unexpected(grammar: &Grammar, automaton: &Automaton) -> bool {
    count(automaton) != grammar.expect.map_or(0, |expect| expect.conflicts)
}

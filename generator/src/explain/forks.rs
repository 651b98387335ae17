//! Tells whether an ambiguity that the parser forks on is settled, by running the parser on its example.

use super::explanation::{Explanation, Fork, Verdict};
use crate::automaton::recogniser::{Recognition, recognise};
use crate::automaton::{self, Automaton};
use crate::grammar::{self, Grammar, Symbol};
use crate::support::diagnostic::has_errors;

pub fn find_unsettled(grammar: &Grammar, automaton: &Automaton, explanations: &mut [Explanation]) {
    if !automaton.has_forks || can_loop(grammar, automaton) {
        return;
    }
    for explanation in explanations {
        if explanation.fork.is_none() || explanation.verdict != Verdict::Ambiguous {
            continue;
        }
        let sentence = &explanation.readings[0].sentence;
        let mut starts = grammar.starts.iter();
        let root = sentence.root(grammar);
        if let Some(start) =
            starts.position(|start| Some(Symbol::Nonterminal(start.symbol)) == root)
            && recognise(grammar, automaton, start, &sentence.tokens()) == Recognition::Ambiguous
        {
            explanation.fork = Some(Fork::Unsettled);
        }
    }
}

fn can_loop(grammar: &Grammar, automaton: &Automaton) -> bool {
    let mut defects = Vec::new();
    grammar::check(grammar, &mut defects);
    automaton::endless::check(grammar, automaton, &mut defects);
    has_errors(&defects)
}

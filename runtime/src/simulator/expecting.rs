//! What a stack can go on with: the exact list of tokens, and a summary of it for people.
//!
//! A token is shifted in some state, after the reductions that it calls for. The rules that start in that state can
//! really come there. The state is the same in every automaton of a grammar, since those differ only in states that
//! shift nothing and in what they reduce on a wrong token.

use alloc::vec::Vec;

use super::questions::Simulator;
use super::stacks::StackId;
use crate::automaton::machine::{Automaton, Terminal};
use crate::summary::Summary;

#[derive(Clone, Default)]
pub struct Expectation {
    /// The exact list, in order.
    pub tokens: Vec<Terminal>,
    /// There is none for an automaton with no vocabulary.
    pub summary: Option<Summary>,
}

impl<A: Automaton> Simulator<'_, A> {
    /// It counts no trials, and takes about as long as to try each token once.
    pub(crate) fn expectation(&mut self, stack: StackId) -> Expectation {
        let automaton = self.automaton();
        let mut tokens = Vec::new();
        let mut states = Vec::new();
        for token in 0..automaton.token_count() {
            if automaton.is_marker(token) {
                continue;
            }
            if let Some(state) = self.shifting_state(stack, token) {
                tokens.push(token);
                states.push(state);
            }
        }
        let vocabulary = automaton.vocabulary();
        if vocabulary.tokens.is_empty() {
            let summary = None;
            return Expectation { tokens, summary };
        }

        states.sort_unstable();
        states.dedup();
        let mut rules = Vec::new();
        for state in states {
            rules.extend(vocabulary.rules_starting_in(state));
        }
        let trials = self.trials;
        let can_end = self.refusal(stack, automaton.end_terminal()).is_none();
        self.trials = trials;
        let summary = Some(Summary::new(vocabulary, &tokens, rules, can_end));
        Expectation { tokens, summary }
    }
}

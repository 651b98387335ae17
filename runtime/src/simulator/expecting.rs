//! What a stack can go on with: the exact list of tokens, and a summary of it for people.
//!
//! A token is shifted in some state, after the reductions that it calls for. The rules that start in that state can
//! really come there. The state is the same in every automaton of a grammar, since those differ only in states that
//! shift nothing and in what they reduce on a wrong token.

use alloc::vec::Vec;

use super::questions::Simulator;
use super::stacks::StackId;
use crate::automaton::machine::{Automaton, State, Terminal};
use crate::summary::Summary;

#[derive(Clone, Default)]
pub struct Expectation {
    /// The exact list, in order.
    pub tokens: Vec<Terminal>,
    /// There is none for an automaton with no vocabulary.
    pub summary: Option<Summary>,
}

impl<A: Automaton> Simulator<'_, A> {
    /// The state in which a stack shifts a token, if the token belongs in its `expected` list.
    fn expecting_state(&mut self, stack: StackId, token: Terminal) -> Option<State> {
        if self.automaton().is_marker(token) {
            return None;
        }
        self.shifting_state(stack, token)
    }

    /// The tokens that a stack can go on with, in order, and the state that shifts each.
    fn expected_shifts(&mut self, stack: StackId) -> (Vec<Terminal>, Vec<State>) {
        let mut tokens = Vec::new();
        let mut states = Vec::new();
        for token in 0..self.automaton().token_count() {
            if let Some(state) = self.expecting_state(stack, token) {
                tokens.push(token);
                states.push(state);
            }
        }
        (tokens, states)
    }

    /// Whether a token belongs in the `expected` list of the parser's stack.
    pub(crate) fn expects(&mut self, token: Terminal) -> bool {
        self.expecting_state(self.whole_stack(), token).is_some()
    }

    /// The tokens that the parser's stack can go on with, in order. Unlike `expectation`, it needs no vocabulary, so a
    /// program that asks for no more leaves that out.
    pub(crate) fn expected(&mut self) -> Vec<Terminal> {
        self.expected_of(self.whole_stack())
    }

    /// The same for any stack.
    pub(super) fn expected_of(&mut self, stack: StackId) -> Vec<Terminal> {
        let (tokens, _) = self.expected_shifts(stack);
        tokens
    }

    /// It counts no trials, and takes about as long as to try each token once.
    pub(crate) fn expectation(&mut self, stack: StackId) -> Expectation {
        let automaton = self.automaton();
        let (tokens, mut states) = self.expected_shifts(stack);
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

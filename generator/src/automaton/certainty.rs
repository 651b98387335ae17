//! Finds the tokens that a state is sure to take, whatever lies under it on the stack.
//!
//! In `a * b`, with `+` next, the parser reduces and then shifts the `+` in every context. With `)` next it also
//! reduces, but only the stack can tell whether a bracket is open. A parser that must run no action on a wrong token
//! need look at its stack only in the second case.
//!
//! A token is sure if the state shifts it, or reduces on it and every goto that can follow is sure of it. The sets
//! start with all tokens that have an action, and shrink until that holds.

use super::settled::Automaton;
use super::skeleton::StateId;
use crate::grammar::bits::{self, TerminalSet};
use crate::grammar::{Grammar, ProductionId};
use crate::support::ids::IdVec;
use crate::support::order::Order;

/// A reduction that can lead to some state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Origin {
    state: StateId,
    production: ProductionId,
}

pub fn always_taken(grammar: &Grammar, automaton: &Automaton) -> IdVec<StateId, TerminalSet> {
    let mut sure = IdVec::default();
    for (state, actions) in automaton.actions.entries() {
        let mut tokens = grammar.no_terminals();
        for (token, _) in automaton.shifts(state) {
            tokens.insert(token);
        }
        for (_, lookaheads) in &actions.reductions {
            bits::union(tokens.words_mut(), lookaheads.words());
        }
        sure.push(tokens);
    }

    let origins = origins(grammar, automaton);
    let mut work: Vec<StateId> = automaton.states.ids().collect();
    while let Some(target) = work.pop() {
        for origin in &origins[target] {
            let reductions = &automaton.actions[origin.state].reductions;
            let Some((_, lookaheads)) = reductions
                .iter()
                .find(|(production, _)| *production == origin.production)
            else {
                continue;
            };
            let mut doubtful = lookaheads.clone();
            bits::subtract(doubtful.words_mut(), sure[target].words());
            if bits::overlap(sure[origin.state].words(), doubtful.words()) {
                bits::subtract(sure[origin.state].words_mut(), doubtful.words());
                work.push(origin.state);
            }
        }
    }
    sure
}

/// For each state, the reductions whose goto can lead there.
fn origins(grammar: &Grammar, automaton: &Automaton) -> IdVec<StateId, Vec<Origin>> {
    let mut origins = IdVec::filled(Vec::new(), automaton.states.len());
    for (below, transitions) in automaton.states.entries() {
        for &(rule, target) in &transitions.gotos {
            for &production in &grammar.nonterminals[rule].productions {
                let mut state = below;
                for &symbol in &grammar.productions[production].rhs {
                    state = automaton.states[state]
                        .successor(symbol)
                        .expect("the state below predicts the production");
                }
                origins[target].push(Origin { state, production });
            }
        }
    }
    for list in origins.iter_mut() {
        list.order();
        list.dedup();
    }
    origins
}

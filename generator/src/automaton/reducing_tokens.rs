//! The tokens on which each state reduces, in a parse of each start symbol.
//!
//! LALRPOP builds an automaton for each start symbol, with no default reductions. Its recovery sets out from where that
//! automaton stops, which may be some reductions after a wrong token came in sight. Here all start symbols share their
//! states, and so `%lalrpop_recovery` needs the lookaheads that each would have alone.

use super::lookaheads::Lookaheads;
use super::skeleton::{Skeleton, StateId};
use crate::grammar::bits::{self, TerminalSet};
use crate::grammar::{Grammar, TerminalId};
use crate::support::hash::Map;
use crate::support::ids::{Id, IdVec};

pub struct ReducingTokens {
    /// No two are equal.
    pub sets: Vec<TerminalSet>,
    /// For each start state, the index in `sets` of each state's.
    pub indices: Vec<IdVec<StateId, u32>>,
}

impl ReducingTokens {
    pub fn new(grammar: &Grammar, skeleton: &Skeleton) -> ReducingTokens {
        let mut sets = Vec::new();
        let mut known: Map<Vec<u64>, u32> = Map::default();
        let mut indices = Vec::new();
        for start in Skeleton::starts(grammar) {
            let lookaheads = Lookaheads::within(grammar, skeleton, &reached_from(skeleton, start));
            let mut row = IdVec::default();
            for state in skeleton.states.ids() {
                let mut set = grammar.no_terminals();
                for &production in &skeleton.core(state).reductions {
                    let item = grammar.last_item(production);
                    bits::union(
                        set.words_mut(),
                        lookaheads.of_item(grammar, skeleton, state, item),
                    );
                }
                row.push(*known.entry(set.words().to_vec()).or_insert_with(|| {
                    sets.push(set);
                    sets.len() as u32 - 1
                }));
            }
            indices.push(row);
        }
        ReducingTokens { sets, indices }
    }

    pub fn contains(&self, start: StateId, state: StateId, terminal: TerminalId) -> bool {
        self.sets[self.indices[start.index()][state] as usize].contains(terminal)
    }
}

fn reached_from(skeleton: &Skeleton, start: StateId) -> IdVec<StateId, bool> {
    let mut reached = IdVec::filled(false, skeleton.states.len());
    reached[start] = true;
    let mut work = vec![start];
    while let Some(id) = work.pop() {
        let state = &skeleton.states[id];
        for index in 0..state.degree() {
            let target = state.target(index);
            if !reached[target] {
                reached[target] = true;
                work.push(target);
            }
        }
    }
    reached
}

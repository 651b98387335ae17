//! The canonical LR(1) automaton (Knuth, 1965): a copy of an LR(0) state for each way of giving
//! lookaheads to its kernel items.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use super::flow::Flows;
use super::size::{Size, TooLarge};
use super::skeleton::{Skeleton, StateId};
use crate::grammar::Grammar;
use crate::grammar::bits::BitMatrix;
use crate::support::hash::Map;
use crate::support::ids::{Id, IdVec};

/// A state of the LR(0) automaton, with the lookaheads of its kernel items.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Context {
    original: StateId,
    lookaheads: BitMatrix,
}

pub fn split(grammar: &Grammar, lr0: &Skeleton) -> Result<Skeleton, TooLarge> {
    let flows = Flows::new(grammar, lr0);
    // The contexts that have a number and no state yet, in the order of their numbers.
    let mut waiting = VecDeque::new();
    for original in Skeleton::starts(grammar) {
        waiting.push_back(Context {
            original,
            lookaheads: flows.initial(),
        });
    }
    // No transition leads to a start state, so those need not be here.
    let mut numbers: Map<Context, StateId> = Map::default();
    let mut state_count = waiting.len();
    let mut states = IdVec::default();
    let mut size = Size::default();
    while let Some(Context {
        original,
        lookaheads,
    }) = waiting.pop_front()
    {
        let mut state = lr0.states[original].clone();
        for index in 0..state.degree() {
            let target = state.target(index);
            let next = Context {
                original: target,
                lookaheads: flows.successor(original, &lookaheads, target),
            };
            let number = match numbers.entry(next) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => {
                    waiting.push_back(new.key().clone());
                    state_count += 1;
                    *new.insert(StateId::new(state_count - 1))
                }
            };
            state.set_target(index, number);
        }
        size.add(grammar, lr0.core(original), &state, state_count)?;
        states.push(state);
    }
    Ok(Skeleton {
        cores: lr0.cores.clone(),
        states,
    })
}

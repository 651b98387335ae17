//! The canonical LR(1) automaton (Knuth, 1965): a copy of an LR(0) state for each way of giving
//! lookaheads to its kernel items.

use std::collections::VecDeque;

use super::flow::Flows;
use super::skeleton::{Skeleton, StateId};
use super::{Size, TooLarge};
use crate::grammar::Grammar;
use crate::grammar::bits::BitMatrix;
use crate::support::hash::Map;
use crate::support::ids::{Id, IdVec};

pub fn split(grammar: &Grammar, lr0: &Skeleton) -> Result<Skeleton, TooLarge> {
    let flows = Flows::new(grammar, lr0);
    let mut waiting: VecDeque<(StateId, BitMatrix)> = Skeleton::starts(grammar)
        .map(|start| (start, flows.initial()))
        .collect();
    let mut known: Map<(StateId, BitMatrix), StateId> = Map::default();
    let (mut states, mut size) = (IdVec::default(), Size::default());
    while let Some((original, lookaheads)) = waiting.pop_front() {
        let mut state = lr0.states[original].clone();
        for index in 0..state.degree() {
            let target = state.target(index);
            let next = StateId::new(grammar.starts.len() + known.len());
            let copy = known
                .entry((target, flows.successor(original, &lookaheads, target)))
                .or_insert_with_key(|key| {
                    waiting.push_back(key.clone());
                    next
                });
            state.set_target(index, *copy);
        }
        size.add(
            grammar,
            lr0.core(original),
            &state,
            grammar.starts.len() + known.len(),
        )?;
        states.push(state);
    }
    Ok(Skeleton {
        cores: lr0.cores.clone(),
        states,
    })
}

//! Merges the states, and then the classes of bytes, that cannot be told apart.
//!
//! This is Moore's refinement with a worklist: when a block splits, only the blocks that lead into the parts
//! that got new numbers are looked at again.

use std::collections::VecDeque;

use super::{DEAD, Dfa, DfaState, DfaStateId};
use crate::grammar::graph::Graph;
use crate::support::hash::group;
use crate::support::ids::{Id, IdVec};

pub fn minimise(dfa: &Dfa) -> Dfa {
    let mut edges = Vec::new();
    for (id, state) in dfa.states.entries() {
        edges.extend(
            state
                .next
                .chunk_by(|left, right| left == right)
                .filter(|run| run[0] != DEAD)
                .map(|run| (run[0].0, id.0)),
        );
    }
    let predecessors = Graph::new(dfa.states.len(), &edges);

    let mut blocks: Vec<Vec<DfaStateId>> =
        group(dfa.states.entries().map(|(id, state)| (state.rule, id)))
            .into_iter()
            .map(|(_, members)| members)
            .collect();
    let mut block_of = vec![0; dfa.states.len()];
    blocks.iter().enumerate().for_each(|(block, members)| {
        members
            .iter()
            .for_each(|member| block_of[member.index()] = block)
    });
    let (mut work, mut waiting): (VecDeque<usize>, _) =
        ((0..blocks.len()).collect(), vec![true; dfa.states.len()]);
    waiting[blocks.len()..].fill(false);
    while let Some(block) = work.pop_front() {
        waiting[block] = false;
        let signature = |&member: &DfaStateId| {
            (
                dfa.states[member]
                    .next
                    .iter()
                    .map(|next| block_of[next.index()] as u32)
                    .collect::<Vec<_>>(),
                member,
            )
        };
        // The first part keeps its number, so the dead state stays in block 0.
        let mut parts = group(blocks[block].iter().map(signature))
            .into_iter()
            .map(|(_, members)| members);
        blocks[block] = parts.next().unwrap_or_default();
        let first_new = blocks.len();
        for part in parts {
            part.iter()
                .for_each(|member| block_of[member.index()] = blocks.len());
            blocks.push(part);
        }
        for &before in blocks[first_new..]
            .iter()
            .flatten()
            .flat_map(|member| predecessors.successors(member.index()))
        {
            let affected = block_of[before as usize];
            work.extend((!std::mem::replace(&mut waiting[affected], true)).then_some(affected));
        }
    }

    let merged = |state: DfaStateId| DfaStateId::new(block_of[state.index()]);
    let column = |class: usize| {
        blocks
            .iter()
            .map(|members| merged(dfa.states[members[0]].next[class]))
            .collect::<Vec<_>>()
    };
    let columns = group((0..dfa.states[DEAD].next.len()).map(|class| (column(class), class)));
    let classes = dfa.classes.map(|old| {
        columns
            .iter()
            .position(|(_, members)| members.contains(&usize::from(old)))
            .unwrap_or(0) as u8
    });
    let state = |(block, members): (usize, &Vec<DfaStateId>)| DfaState {
        next: columns.iter().map(|(targets, _)| targets[block]).collect(),
        rule: dfa.states[members[0]].rule,
    };
    let states: IdVec<DfaStateId, DfaState> = blocks.iter().enumerate().map(state).collect();
    Dfa {
        classes,
        states,
        starts: dfa.starts.iter().map(|&start| merged(start)).collect(),
    }
}

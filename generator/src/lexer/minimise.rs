//! Merges the states, and then the classes and runs, that cannot be told apart.
//!
//! This is Moore's refinement with a worklist. The states begin in one *block* for each winning rule or choice, and a
//! block splits if its members lead to different blocks. Then only the blocks that lead into the parts that got new
//! numbers are looked at again. The start of a mode has a block of its own, since the runtime knows a mode by it.

use std::collections::VecDeque;

use super::dfa::{DEAD, Dfa, DfaState, DfaStateId, Run};
use crate::support::hash::group;
use crate::support::ids::{Id, IdVec};

pub fn minimise(dfa: &Dfa) -> Dfa {
    let mut partition = Partition::by_outcome(dfa);
    partition.refine(dfa);
    partition.merge(dfa)
}

struct Partition {
    /// The dead state is always in block 0.
    blocks: Vec<Vec<DfaStateId>>,
    /// The index of the block of each state.
    block_of: IdVec<DfaStateId, u32>,
}

impl Partition {
    fn by_outcome(dfa: &Dfa) -> Partition {
        let mut partition = Partition {
            blocks: Vec::new(),
            block_of: IdVec::filled(0, dfa.states.len()),
        };
        let mut modes = IdVec::filled(None, dfa.states.len());
        for (mode, &start) in dfa.starts.entries() {
            modes[start] = Some(mode);
        }
        let mut keyed = Vec::new();
        for (id, state) in dfa.states.entries() {
            keyed.push(((state.rule, state.choice, modes[id]), id));
        }
        for (_, members) in group(keyed) {
            partition.add_block(members);
        }
        partition
    }

    fn add_block(&mut self, members: Vec<DfaStateId>) {
        for &member in &members {
            self.block_of[member] = self.blocks.len() as u32;
        }
        self.blocks.push(members);
    }

    /// Splits blocks until the members of each lead to the same blocks.
    fn refine(&mut self, dfa: &Dfa) {
        let predecessors = dfa.predecessors();
        let mut work: VecDeque<usize> = (0..self.blocks.len()).collect();
        // There can be no more blocks than states.
        let mut queued = vec![false; dfa.states.len()];
        queued[..self.blocks.len()].fill(true);
        while let Some(block) = work.pop_front() {
            queued[block] = false;
            let first_new = self.blocks.len();
            self.split(dfa, block);
            for moved in self.blocks[first_new..].iter().flatten() {
                for &before in predecessors.successors(moved.index()) {
                    let affected = self.block_of[DfaStateId(before)] as usize;
                    if !queued[affected] {
                        queued[affected] = true;
                        work.push_back(affected);
                    }
                }
            }
        }
    }

    /// Splits a block by where its members lead. The part with its first member keeps its number.
    fn split(&mut self, dfa: &Dfa, block: usize) {
        let mut keyed = Vec::new();
        for &member in &self.blocks[block] {
            let next = dfa.states[member].next.iter();
            let targets: Vec<u32> = next.map(|&target| self.block_of[target]).collect();
            keyed.push((targets, member));
        }
        for (index, (_, members)) in group(keyed).into_iter().enumerate() {
            if index == 0 {
                self.blocks[block] = members;
            } else {
                self.add_block(members);
            }
        }
    }

    /// Makes a state of each block, and one class of the classes that every block treats alike.
    fn merge(&self, dfa: &Dfa) -> Dfa {
        let merged = |state: DfaStateId| DfaStateId(self.block_of[state]);
        let old_class_count = dfa.class_count();
        // A column has the target of each block on one class.
        let mut columns = Vec::new();
        for class in 0..old_class_count {
            let mut column = Vec::new();
            for members in &self.blocks {
                column.push(merged(dfa.states[members[0]].next[class]));
            }
            columns.push((column, class));
        }
        let distinct_columns = group(columns);

        let mut new_class = vec![0; old_class_count];
        for (new, (_, old_classes)) in distinct_columns.iter().enumerate() {
            for &old in old_classes {
                new_class[old] = new as u32;
            }
        }
        let mut states: IdVec<DfaStateId, DfaState> = IdVec::default();
        for (block, members) in self.blocks.iter().enumerate() {
            let next = distinct_columns.iter().map(|(column, _)| column[block]);
            states.push(DfaState {
                next: next.collect(),
                ..dfa.states[members[0]]
            });
        }
        let mut choices = dfa.choices.clone();
        for candidate in choices.iter_mut().flatten() {
            if let Some(context) = &mut candidate.context {
                context.start = merged(context.start);
            }
        }
        let mut runs = merge_runs(&dfa.runs, &new_class);
        // If nothing matches a character beyond ASCII, its first byte is enough to tell.
        if let [only] = &runs[..]
            && states
                .iter()
                .all(|state| state.next[only.class as usize] == DEAD)
        {
            runs.clear();
        }
        Dfa {
            // The classes of bytes come first, and merging makes no number larger.
            classes: dfa.classes.map(|old| new_class[usize::from(old)] as u8),
            runs,
            states,
            starts: dfa.starts.iter().map(|&start| merged(start)).collect(),
            choices,
        }
    }
}

fn merge_runs(runs: &[Run], new_class: &[u32]) -> Vec<Run> {
    let mut merged: Vec<Run> = Vec::new();
    for run in runs {
        let class = new_class[run.class as usize];
        if merged.last().is_none_or(|last| last.class != class) {
            merged.push(Run { class, ..*run });
        }
    }
    merged
}

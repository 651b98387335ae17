//! Finds changes to the input that let the parser go on: CPCT+, from Diekmann and Tratt, "Don't Panic! Better,
//! Fewer, Syntax Errors for LR Parsers" (2020), with a budget in steps where they have one in time.
//!
//! Inserting or deleting a token costs 1. A repair is complete once three tokens in a row are shifted or the
//! input is accepted. Of the cheapest ones, the winner is the one after which the parser gets furthest.

use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::Terminal;
use super::trials::{Base, Machine, Outcome, StackId, Trials};

/// How many moves of the automaton the search for one repair may make.
const BUDGET: usize = 300_000;
const SHIFTS: u8 = 3;
/// How far ahead repairs are compared.
const HORIZON: usize = 250;
/// How deep the fallback looks into the stack before the end of the input.
const DISCARDS: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Edit {
    Insert(Terminal),
    Delete,
    /// Take the next token as it is.
    Shift,
    /// Pop the top of the stack.
    Discard,
}

#[derive(Clone, Copy)]
struct Node {
    stack: StackId,
    /// How many tokens of the input are used up, and how many were shifted last in a row.
    at: usize,
    shifts: u8,
    origin: Option<(usize, Edit)>,
}

type Input<'a> = &'a mut dyn FnMut(usize) -> Terminal;

/// `input` gives the terminals from the wrong one on. After the edits, the next token is sure to be taken.
pub fn plan_repair(machine: &impl Machine, stack: &Base, input: Input<'_>) -> Option<Vec<Edit>> {
    let mut trials = Trials::new(machine, stack);
    cheapest(&mut trials, input).or_else(|| fall_back(&mut trials, input))
}

fn edits(nodes: &[Node], last: usize) -> Vec<Edit> {
    let mut edits: Vec<Edit> =
        core::iter::successors(nodes[last].origin, |&(index, _)| nodes[index].origin)
            .map(|(_, edit)| edit)
            .collect();
    edits.reverse();
    edits
}

fn cheapest<M: Machine>(trials: &mut Trials<'_, M>, input: Input<'_>) -> Option<Vec<Edit>> {
    let mut nodes = vec![Node {
        stack: trials.whole(),
        at: 0,
        shifts: 0,
        origin: None,
    }];
    let (mut seen, mut level) = (BTreeSet::new(), 0);
    // The nodes of one cost lie in a row, from `level` on.
    while level < nodes.len() && trials.steps < BUDGET {
        let mut complete = Vec::new();
        let mut index = level;
        while let Some(&node) = nodes.get(index) {
            match trials.feed(node.stack, input(node.at)) {
                Outcome::Shifted(_) if node.shifts + 1 == SHIFTS => complete.push(index),
                Outcome::Accepted => complete.push(index),
                Outcome::Shifted(stack) if seen.insert((stack, node.at + 1, node.shifts + 1)) => {
                    nodes.push(Node {
                        stack,
                        at: node.at + 1,
                        shifts: node.shifts + 1,
                        origin: Some((index, Edit::Shift)),
                    });
                }
                _ => {}
            }
            index += 1;
        }
        let furthest = |&index: &usize| {
            Reverse(
                trials.reach(
                    nodes[index].stack,
                    input,
                    nodes[index].at,
                    HORIZON.saturating_sub(nodes[index].at),
                ) + nodes[index].at,
            )
        };
        if let Some(best) = complete.into_iter().take(100).min_by_key(furthest) {
            let mut edits = edits(&nodes, best);
            edits.truncate(edits.len() - usize::from(nodes[best].shifts));
            return Some(edits);
        }

        for index in core::mem::replace(&mut level, nodes.len())..level {
            let node = nodes[index];
            let mut add = |stack, at, edit| {
                nodes.extend(seen.insert((stack, at, 0)).then_some(Node {
                    stack,
                    at,
                    shifts: 0,
                    origin: Some((index, edit)),
                }))
            };
            // To insert after a deletion is the same as before it.
            if !matches!(node.origin, Some((_, Edit::Delete))) && trials.steps < BUDGET {
                insertions(trials, node.stack, &mut |stack, terminal| {
                    add(stack, node.at, Edit::Insert(terminal))
                });
            }
            if input(node.at) != trials.end() {
                add(node.stack, node.at + 1, Edit::Delete);
            }
        }
    }
    None
}

fn insertions<M: Machine>(
    trials: &mut Trials<'_, M>,
    stack: StackId,
    found: &mut dyn FnMut(StackId, Terminal),
) {
    let machine = trials.machine;
    for terminal in (0..machine.tokens())
        .filter(|&terminal| machine.can_insert(terminal) && machine.eof() != Some(terminal))
    {
        if let Outcome::Shifted(next) = trials.feed(stack, terminal) {
            found(next, terminal);
        }
    }
}

/// Deletes tokens and pops states until the parser can go on, and at the end of the input, closes what is open.
fn fall_back<M: Machine>(trials: &mut Trials<'_, M>, input: Input<'_>) -> Option<Vec<Edit>> {
    let (whole, mut deleted) = (trials.whole(), 0);
    let plan = |popped: usize, deleted: usize| {
        [vec![Edit::Discard; popped], vec![Edit::Delete; deleted]].concat()
    };
    while input(deleted) != trials.end() {
        let goes_on = |&popped: &usize| {
            trials.reach(whole - popped, input, deleted, SHIFTS.into()) == SHIFTS.into()
        };
        if let Some(popped) = (0..=whole.min(DISCARDS).min(2 * deleted)).find(goes_on) {
            return Some(plan(popped, deleted));
        }
        deleted += 1;
    }
    // Settled conflicts can leave a stack that nothing completes. The last try is from an empty one.
    let mut tries = [0, 1, 2, 4, 8]
        .into_iter()
        .filter(|&popped| popped < whole)
        .chain([whole]);
    tries.find_map(|popped| Some([plan(popped, deleted), close(trials, whole - popped)?].concat()))
}

/// Insertions that lead to acceptance, found one layer of the stack at a time, nearest first.
fn close<M: Machine>(trials: &mut Trials<'_, M>, mut stack: StackId) -> Option<Vec<Edit>> {
    let mut all = Vec::new();
    'layers: loop {
        let (floor, limit) = (trials.heights(stack).0, trials.steps + BUDGET / 5);
        let mut nodes = vec![Node {
            stack,
            at: 0,
            shifts: 0,
            origin: None,
        }];
        let (mut queue, mut seen) = (BinaryHeap::from([Reverse((0, 0))]), BTreeSet::new());
        while let Some(Reverse((_, index))) = queue.pop().filter(|_| trials.steps < limit) {
            let Node {
                stack: here,
                at: length,
                ..
            } = nodes[index];
            let accepts = trials.feed(here, trials.end()) == Outcome::Accepted;
            if accepts || trials.heights(here).0 < floor {
                all.extend(edits(&nodes, index));
                stack = here;
                if accepts {
                    return Some(all);
                }
                continue 'layers;
            }
            let first_new = nodes.len();
            insertions(trials, here, &mut |stack, terminal| {
                nodes.extend(seen.insert(stack).then_some(Node {
                    stack,
                    at: length + 1,
                    shifts: 0,
                    origin: Some((index, Edit::Insert(terminal))),
                }));
            });
            for (index, node) in nodes.iter().enumerate().skip(first_new) {
                let ((shared, own), distance) = (
                    trials.heights(node.stack),
                    trials.machine.distance(trials.top(node.stack)) as usize,
                );
                queue.push(Reverse((
                    node.at + 2 * distance + if shared < floor { 0 } else { 2 + own },
                    index,
                )));
            }
        }
        return None;
    }
}

//! What is done about an error that has no good repair: to delete tokens and pop symbols until the parser can go on,
//! and at the end of the input, to close what is open.

use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::plan::Edit;
use crate::automaton::machine::{Automaton, Terminal};
use crate::simulator::questions::{Outcome, Simulator};
use crate::simulator::stacks::StackId;
use crate::source::upcoming::{Place, Presence, Upcoming};

/// How many tokens may be tried to close one layer of the stack at the end of the input.
const TRIALS_FOR_A_LAYER: usize = 20_000;
/// How many may be tried there while symbols are discarded one at a time.
const TRIALS_FOR_DISCARDS: usize = 200_000;

/// How many shifts in a row show that the parser can go on.
const SHIFTS: usize = 3;
/// How deep it looks into the stack before the end of the input.
const DISCARDS: u32 = 12;

/// A stack that some insertions lead to.
struct Node {
    stack: StackId,
    /// The index of the node before this one, and the token between them.
    origin: Option<(usize, Terminal)>,
}

/// Searches for insertions after which a stack accepts or has less of the parser's stack. Gives them with that stack.
fn close_layer<A: Automaton>(
    simulator: &mut Simulator<'_, A>,
    stack: StackId,
) -> Option<(Vec<Edit>, StackId)> {
    let automaton = simulator.automaton();
    // The top state does not count. Any token makes it one of the stack's own, even a token that closes nothing.
    let root = simulator.heights(stack);
    let mut floor = root.shared;
    if root.own == 0 {
        floor -= 1;
    }
    let limit = simulator.trials + TRIALS_FOR_A_LAYER;
    let mut nodes = vec![Node {
        stack,
        origin: None,
    }];
    let mut seen = BTreeSet::new();
    // Each entry has a guess at the whole cost, the index of a node, and its number of insertions.
    let mut queue = BinaryHeap::from([Reverse((0, 0, 0))]);
    while simulator.trials < limit {
        let Reverse((_, index, insertions)) = queue.pop()?;
        let stack = nodes[index].stack;
        if simulator.heights(stack).shared < floor || accepts(simulator, stack) {
            return Some((insertions_to(&nodes, index), stack));
        }
        for terminal in 0..automaton.token_count() {
            if !simulator.may_insert(terminal) {
                continue;
            }
            let Outcome::Shifted(stack) = simulator.feed(stack, terminal) else {
                continue;
            };
            if !seen.insert(stack) {
                continue;
            }
            let heights = simulator.heights(stack);
            let mut guess = insertions + 1;
            if heights.shared >= floor {
                guess += 2 * automaton.distance(simulator.top(stack)) + 2 + heights.own;
            }
            queue.push(Reverse((guess, nodes.len(), insertions + 1)));
            let origin = Some((index, terminal));
            nodes.push(Node { stack, origin });
        }
    }
    None
}

fn insertions_to(nodes: &[Node], mut index: usize) -> Vec<Edit> {
    let mut edits = Vec::new();
    while let Some((parent, terminal)) = nodes[index].origin {
        edits.push(Edit::Insert(terminal));
        index = parent;
    }
    edits.reverse();
    edits
}

fn accepts<A: Automaton>(simulator: &mut Simulator<'_, A>, stack: StackId) -> bool {
    simulator.feed(stack, simulator.automaton().end_terminal()) == Outcome::Accepted
}

/// Where the input goes on if the token at a place is deleted, unless it ends there.
fn without_next<A: Automaton>(
    simulator: &mut Simulator<'_, A>,
    upcoming: &mut dyn Upcoming,
    stack: StackId,
    place: Place,
) -> Option<Place> {
    let (terminal, after) = simulator.read_ahead(stack, upcoming, place);
    if terminal == simulator.automaton().end_terminal() {
        return None;
    }
    Some(upcoming.after_repair(after, terminal, Presence::Removed))
}

/// `upcoming` starts with the wrong token. The parser must not be within a fork, as this has to pop.
pub(crate) fn skip_damage<A: Automaton>(
    simulator: &mut Simulator<'_, A>,
    upcoming: &mut dyn Upcoming,
) -> Option<Vec<Edit>> {
    let plan = |popped: u32, deleted: usize| {
        let mut edits = vec![Edit::Discard; popped as usize];
        edits.resize(edits.len() + deleted, Edit::Delete);
        edits
    };
    let whole = simulator.whole_stack();
    let height = simulator.heights(whole).shared;
    let symbols = height - 1;
    let mut deleted = 0;
    let mut place = Place::FIRST;
    // Each token that is deleted allows two more states to be popped.
    let mut most_popped = 0;
    while let Some(next) = without_next(simulator, upcoming, whole, place) {
        for popped in 0..=most_popped {
            let stack = StackId::real(height - popped);
            if simulator.reach(stack, upcoming, place, SHIFTS) == SHIFTS {
                return Some(plan(popped, deleted));
            }
            if popped < most_popped {
                let symbol = simulator.automaton().accessing_symbol(simulator.top(stack));
                place = upcoming.after_repair(place, symbol, Presence::Removed);
            }
        }
        deleted += 1;
        place = upcoming.forget_all_but(next);
        most_popped = (most_popped + 2).min(DISCARDS).min(symbols);
    }
    let (popped, insertions) = discard_and_close(simulator, height)?;
    let mut edits = plan(popped, deleted);
    edits.extend(insertions);
    Some(edits)
}

/// The fewest symbols to pop from the parser's stack, which has `height` states, so that the rest can be closed, and
/// the insertions that close it. A stack cannot be closed if it needs a token with a value, or if settled conflicts
/// have left nothing that completes it.
///
/// It pops one symbol at a time while its budget lasts. Then it doubles its step, and in the end halves the last one.
fn discard_and_close<A: Automaton>(
    simulator: &mut Simulator<'_, A>,
    height: u32,
) -> Option<(u32, Vec<Edit>)> {
    let symbols = height - 1;
    let limit = simulator.trials + TRIALS_FOR_DISCARDS;
    // Every try with fewer symbols than this has failed.
    let mut fewest = 0;
    let mut popped = 0;
    let mut step = 1_u32;
    let mut insertions = loop {
        if let Some(insertions) = close_all(simulator, StackId::real(height - popped)) {
            break insertions;
        }
        if popped == symbols {
            return None;
        }
        if simulator.trials > limit {
            step = step.saturating_mul(2);
        }
        fewest = popped + 1;
        // A step leaves half of the stack, since the part that can be closed may be a few symbols at its bottom.
        popped += step.min((symbols - popped).div_ceil(2));
    };
    while fewest < popped {
        let middle = fewest + (popped - fewest) / 2;
        if let Some(found) = close_all(simulator, StackId::real(height - middle)) {
            popped = middle;
            insertions = found;
        } else {
            fewest = middle + 1;
        }
    }
    Some((popped, insertions))
}

/// Insertions that lead to acceptance, found one layer of the stack at a time, nearest first.
fn close_all<A: Automaton>(
    simulator: &mut Simulator<'_, A>,
    mut stack: StackId,
) -> Option<Vec<Edit>> {
    let mut insertions = Vec::new();
    while !accepts(simulator, stack) {
        stack = simulator.forget_all_but(stack);
        let (edits, closed) = close_layer(simulator, stack)?;
        insertions.extend(edits);
        stack = closed;
    }
    Some(insertions)
}

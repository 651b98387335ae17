//! Finds changes to the input that let the parser go on: CPCT+, from Diekmann and Tratt, "Don't Panic! Better,
//! Fewer, Syntax Errors for LR Parsers" (2020), with a budget in trials where they have one in time.
//!
//! Inserting or deleting a token costs 1. A repair is complete once three tokens in a row are shifted or the
//! input is accepted. Of the cheapest ones, the winner is the one after which the parser gets furthest.
//!
//! In `a = (1 + 2; b = 3;` the first `;` is wrong. At cost 1 the search has "insert `)`", "insert `+`" and
//! "delete `;`". Only the first goes on to shift `;`, `b` and `=`, so it is the repair.

use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::questions::{Outcome, Simulator};
use super::stacks::StackId;
use crate::automaton::machine::{Automaton, Terminal};
use crate::source::upcoming::{Place, Presence, Upcoming};

/// How many tokens the search for one repair may try.
const TRIALS_FOR_ONE: usize = 100_000;
/// How many the searches of one parse may try together, before each is held to `FEWEST_TRIALS`.
const TRIALS_FOR_ALL: usize = 5_000_000;
const FEWEST_TRIALS: usize = 500;
/// After this many repairs that are held so, the input is taken for noise, and the rest of it is not read.
const HASTY_REPAIRS: usize = 1_000;
/// How many tokens may be tried to close one layer of the stack at the end of the input.
const TRIALS_FOR_A_LAYER: usize = 20_000;
/// How many may be tried there while symbols are discarded one at a time.
const TRIALS_FOR_DISCARDS: usize = 200_000;

/// How many shifts in a row complete a repair.
const SHIFTS: usize = 3;
/// How many complete repairs are compared, and how far ahead.
const COMPARED: usize = 100;
const HORIZON: usize = 250;
/// How deep the fallback looks into the stack before the end of the input.
const DISCARDS: u32 = 12;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Edit {
    Insert(Terminal),
    Delete,
    /// Take the next token as it is.
    Shift,
    /// Pop the top of the stack.
    Discard,
}

/// What is left of the work that the repairs of one parse may take.
pub(crate) struct Allowance {
    trials: usize,
    hasty_repairs: usize,
}

impl Allowance {
    pub(crate) fn new() -> Allowance {
        Allowance {
            trials: TRIALS_FOR_ALL,
            hasty_repairs: HASTY_REPAIRS,
        }
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.hasty_repairs == 0
    }

    pub(crate) fn has_trials(&self) -> bool {
        self.trials > 0
    }

    pub(crate) fn spend(&mut self, trials: usize) {
        if self.trials == 0 {
            self.hasty_repairs = self.hasty_repairs.saturating_sub(1);
        }
        self.trials = self.trials.saturating_sub(trials);
    }
}

/// `upcoming` starts with the wrong token. After the edits, the next token is taken. Within a fork there is no
/// fallback, as that has to pop.
pub(crate) fn plan_repair<A: Automaton>(
    simulator: &mut Simulator<'_, A>,
    upcoming: &mut dyn Upcoming,
    allowance: &mut Allowance,
) -> Option<Vec<Edit>> {
    let budget = allowance.trials.clamp(FEWEST_TRIALS, TRIALS_FOR_ONE);
    let whole = simulator.forget_all_but(simulator.whole_stack());
    let edits = Search::new(simulator, upcoming, whole).cheapest_repair(budget);
    allowance.spend(simulator.trials);
    if whole.is_forked() {
        return edits;
    }
    edits.or_else(|| skip_damage(simulator, upcoming))
}

/// Where some edits have brought the parser.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Configuration {
    stack: StackId,
    place: Place,
    /// How many tokens were shifted last, in a row.
    shifts: usize,
}

#[derive(Clone, Copy)]
struct Node {
    configuration: Configuration,
    /// The index of the node before this one, and the edit between them.
    origin: Option<(usize, Edit)>,
}

/// A tree of edits, in which each configuration appears once.
struct Search<'s, 'a, A> {
    simulator: &'s mut Simulator<'a, A>,
    upcoming: &'s mut dyn Upcoming,
    nodes: Vec<Node>,
    seen: BTreeSet<Configuration>,
}

impl<'s, 'a, A: Automaton> Search<'s, 'a, A> {
    fn new(
        simulator: &'s mut Simulator<'a, A>,
        upcoming: &'s mut dyn Upcoming,
        stack: StackId,
    ) -> Self {
        let configuration = Configuration {
            stack,
            place: Place::FIRST,
            shifts: 0,
        };
        Search {
            simulator,
            upcoming,
            nodes: vec![Node {
                configuration,
                origin: None,
            }],
            seen: BTreeSet::new(),
        }
    }

    fn add(&mut self, parent: usize, edit: Edit, stack: StackId, place: Place) {
        let shifts = if edit == Edit::Shift {
            self.nodes[parent].configuration.shifts + 1
        } else {
            0
        };
        let configuration = Configuration {
            stack,
            place,
            shifts,
        };
        if self.seen.insert(configuration) {
            self.nodes.push(Node {
                configuration,
                origin: Some((parent, edit)),
            });
        }
    }

    /// The edits that lead to a node.
    fn edits(&self, mut index: usize) -> Vec<Edit> {
        let mut edits = Vec::new();
        while let Some((parent, edit)) = self.nodes[index].origin {
            edits.push(edit);
            index = parent;
        }
        edits.reverse();
        edits
    }

    fn cheapest_repair(&mut self, budget: usize) -> Option<Vec<Edit>> {
        // The nodes of one cost lie in a row, from this index on.
        let mut first = 0;
        while first < self.nodes.len() && self.simulator.trials < budget {
            let complete = self.add_shifts(first);
            if let Some(best) = self.furthest(&complete) {
                let mut edits = self.edits(best);
                edits.truncate(edits.len() - self.nodes[best].configuration.shifts);
                return Some(edits);
            }
            let end = self.nodes.len();
            self.add_changes(first..end, budget);
            first = end;
        }
        None
    }

    /// Follows the nodes from `first` on through the input, which costs nothing. Gives those that are complete.
    fn add_shifts(&mut self, first: usize) -> Vec<usize> {
        let mut complete = Vec::new();
        let mut index = first;
        while index < self.nodes.len() {
            let Configuration {
                stack,
                place,
                shifts,
            } = self.nodes[index].configuration;
            let (terminal, after) = self.simulator.read(stack, self.upcoming, place);
            match self.simulator.feed(stack, terminal) {
                Outcome::Accepted => complete.push(index),
                Outcome::Shifted(_) if shifts + 1 == SHIFTS => complete.push(index),
                Outcome::Shifted(stack) => self.add(index, Edit::Shift, stack, after),
                Outcome::Refused => {}
            }
            index += 1;
        }
        complete
    }

    /// The first of the nodes from which the parser gets furthest.
    fn furthest(&mut self, candidates: &[usize]) -> Option<usize> {
        if let [only] = *candidates {
            return Some(only);
        }
        candidates
            .iter()
            .copied()
            .take(COMPARED)
            .min_by_key(|&index| {
                let Configuration { stack, place, .. } = self.nodes[index].configuration;
                let distance = self.upcoming.distance(place);
                let most = HORIZON.saturating_sub(distance);
                Reverse(distance + self.simulator.reach(stack, self.upcoming, place, most))
            })
    }

    /// Adds the nodes that cost one more than `parents`.
    fn add_changes(&mut self, parents: Range<usize>, budget: usize) {
        for parent in parents {
            let Configuration { stack, place, .. } = self.nodes[parent].configuration;
            // To insert after a deletion is the same as before it.
            let follows_deletion = matches!(self.nodes[parent].origin, Some((_, Edit::Delete)));
            if !follows_deletion && self.simulator.trials < budget {
                self.add_insertions(parent);
            }
            if let Some(after) = without_next(self.simulator, self.upcoming, stack, place) {
                self.add(parent, Edit::Delete, stack, after);
            }
        }
    }

    fn add_insertions(&mut self, parent: usize) {
        let automaton = self.simulator.automaton();
        let Configuration { stack, place, .. } = self.nodes[parent].configuration;
        for terminal in 0..automaton.token_count() {
            let can_insert = self.simulator.inserts_any || automaton.can_insert(terminal);
            if !can_insert || automaton.is_marker(terminal) {
                continue;
            }
            if let Outcome::Shifted(stack) = self.simulator.feed(stack, terminal) {
                let place = self
                    .upcoming
                    .after_repair(place, terminal, Presence::Inserted);
                self.add(parent, Edit::Insert(terminal), stack, place);
            }
        }
    }

    /// Searches, by insertions alone, for a node that accepts or has less of the parser's stack than the root.
    fn close_layer(&mut self) -> Option<usize> {
        let automaton = self.simulator.automaton();
        // The top state does not count. Any token makes it one of the stack's own, even a token that closes nothing.
        let root = self.simulator.heights(self.nodes[0].configuration.stack);
        let mut floor = root.shared;
        if root.own == 0 {
            floor -= 1;
        }
        let limit = self.simulator.trials + TRIALS_FOR_A_LAYER;
        // Each entry has a guess at the whole cost, the index of a node, and its number of insertions.
        let mut queue = BinaryHeap::from([Reverse((0, 0, 0))]);
        while self.simulator.trials < limit {
            let Reverse((_, index, insertions)) = queue.pop()?;
            let stack = self.nodes[index].configuration.stack;
            if self.simulator.heights(stack).shared < floor || accepts(self.simulator, stack) {
                return Some(index);
            }
            let first_child = self.nodes.len();
            self.add_insertions(index);
            for child in first_child..self.nodes.len() {
                let stack = self.nodes[child].configuration.stack;
                let heights = self.simulator.heights(stack);
                let mut guess = insertions + 1;
                if heights.shared >= floor {
                    guess += 2 * automaton.distance(self.simulator.top(stack)) + 2 + heights.own;
                }
                queue.push(Reverse((guess, child, insertions + 1)));
            }
        }
        None
    }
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
    let (terminal, after) = simulator.read(stack, upcoming, place);
    if terminal == simulator.automaton().end_terminal() {
        return None;
    }
    Some(upcoming.after_repair(after, terminal, Presence::Removed))
}

/// The fallback: deletes tokens and pops states until the parser can go on, and at the end of the input, closes what
/// is open.
fn skip_damage<A: Automaton>(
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
    let mut nothing = Ended(simulator.automaton().end_terminal());
    while !accepts(simulator, stack) {
        stack = simulator.forget_all_but(stack);
        let mut search = Search::new(simulator, &mut nothing, stack);
        let closed = search.close_layer()?;
        insertions.extend(search.edits(closed));
        stack = search.nodes[closed].configuration.stack;
    }
    Some(insertions)
}

/// An input that has nothing left but its end.
struct Ended(Terminal);

impl Upcoming for Ended {
    fn read(
        &mut self,
        place: Place,
        _takes: &mut dyn FnMut(Terminal) -> bool,
    ) -> (Terminal, Place) {
        (self.0, place)
    }

    fn distance(&self, _place: Place) -> usize {
        0
    }
}

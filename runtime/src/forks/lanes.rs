//! The short way through a fork: a few plain stacks, each with a list of its moves.
//!
//! Most forks have two stacks, of which one dies within a few tokens. They need no graph. The lanes give up as soon as
//! anything else happens: many stacks, much work, two stacks that are equal, an error, or a question to the simulator.
//! The graph then goes over the same terminals, so nothing but the time depends on which of the two has done the work.

use alloc::vec::Vec;

use crate::automaton::machine::{Action, Automaton, Production, State, Terminal};
use crate::states::{Frame, States};

const MOST_LANES: usize = 4;
/// How many actions all lanes of a fork may take.
const MOST_ACTIONS: u32 = 2_000;

/// The move that shifts the next token. Any other is a production to reduce.
pub(crate) const SHIFT: Production = Production::MAX;

#[derive(Clone, Default)]
pub(crate) struct Lane {
    /// How many states of the parser's stack lie under its own.
    pub shared: u32,
    pub states: Vec<State>,
    pub moves: Vec<Production>,
    /// The index of the action that it starts with, if it has just been split off.
    branch: u32,
}

enum Fate {
    Shifted,
    Died,
    GaveUp,
}

#[derive(Clone, Default)]
pub(crate) struct Lanes {
    lanes: [Lane; MOST_LANES],
    /// How many of them are in use.
    count: usize,
    actions: u32,
    /// The depth of the frame in which the fork began.
    pub depth: u32,
    /// What they have taken.
    pub terminals: Vec<Terminal>,
}

impl Lanes {
    #[inline(always)]
    pub(crate) fn open(&mut self, here: Frame) {
        let lane = &mut self.lanes[0];
        lane.shared = here.depth;
        lane.states.clear();
        lane.states.push(here.state);
        lane.moves.clear();
        lane.branch = 0;
        self.count = 1;
        self.actions = 0;
        self.depth = here.depth;
    }

    #[inline(always)]
    pub(crate) fn close(&mut self) {
        self.count = 0;
        self.terminals.clear();
    }

    #[inline(always)]
    pub(crate) fn are_open(&self) -> bool {
        self.count > 0
    }

    /// The only lane, if just one is left.
    #[inline(always)]
    pub(crate) fn winner(&self) -> Option<&Lane> {
        (self.count == 1).then_some(&self.lanes[0])
    }

    /// Gives a terminal to every lane. If this is false they have given up, and only `terminals` is of any use.
    #[inline(never)]
    pub(crate) fn step(
        &mut self,
        automaton: impl Automaton,
        real: &States,
        terminal: Terminal,
    ) -> bool {
        let mut index = 0;
        while index < self.count {
            match self.advance(automaton, real, terminal, index) {
                Fate::Shifted if self.repeats_another(index) => return false,
                Fate::Shifted => index += 1,
                Fate::Died => {
                    self.count -= 1;
                    if index < self.count {
                        self.lanes.swap(index, self.count);
                    }
                }
                Fate::GaveUp => return false,
            }
        }
        if self.count == 0 {
            return false;
        }
        self.terminals.push(terminal);
        true
    }

    #[inline(always)]
    fn advance(
        &mut self,
        automaton: impl Automaton,
        real: &States,
        terminal: Terminal,
        index: usize,
    ) -> Fate {
        let mut number = core::mem::take(&mut self.lanes[index].branch);
        let Some(mut state) = self.lanes[index].states.pop() else {
            return Fate::GaveUp;
        };
        // The state under the top, once a reduction has uncovered it.
        let mut under_top = None;
        while self.actions < MOST_ACTIONS {
            self.actions += 1;
            let branch = automaton.branch(state, terminal, number);
            if !branch.is_last && !self.split(index, state, number + 1) {
                break;
            }
            number = 0;
            let lane = &mut self.lanes[index];
            let production = match branch.action {
                Action::Reduce(production) => production,
                Action::Shift(target) => {
                    lane.states.extend_from_slice(&[state, target]);
                    lane.moves.push(SHIFT);
                    return Fate::Shifted;
                }
                Action::Fail => return Fate::Died,
                Action::Accept => break,
            };
            if !automaton.is_rename(production) {
                lane.moves.push(production);
            }
            let (symbol, length) = automaton.production(production);
            let uncovered = match under_top {
                Some(known) if length == 1 => known,
                _ => lane.pop(state, length, real),
            };
            under_top = Some(uncovered);
            state = automaton.exact_goto(uncovered, symbol);
        }
        Fate::GaveUp
    }

    /// Adds a copy of a lane that has `top` on it, and takes the action at the index `branch`, if there is room.
    #[inline(never)]
    fn split(&mut self, index: usize, top: State, branch: u32) -> bool {
        let (used, free) = self.lanes.split_at_mut(self.count);
        let Some(copy) = free.first_mut() else {
            return false;
        };
        copy.shared = used[index].shared;
        copy.states.clone_from(&used[index].states);
        copy.states.push(top);
        copy.moves.clone_from(&used[index].moves);
        copy.branch = branch;
        self.count += 1;
        true
    }

    /// Whether a lane has the same stack as one before it, which means that the input is ambiguous.
    #[inline(always)]
    fn repeats_another(&self, index: usize) -> bool {
        let lane = &self.lanes[index];
        let height = |lane: &Lane| lane.shared as usize + lane.states.len();
        self.lanes[..index].iter().any(|other| {
            // What only one of them has as its own is taken to be equal, which at worst gives up too soon.
            let mut pairs = lane.states.iter().rev().zip(other.states.iter().rev());
            height(other) == height(lane) && pairs.all(|(ours, theirs)| ours == theirs)
        })
    }
}

impl Lane {
    /// Pops `length` states, of which the first is `top` and is not in `states`. It gives the one that is uncovered.
    #[inline(always)]
    #[allow(clippy::cast_possible_truncation)]
    fn pop(&mut self, top: State, length: u32, real: &States) -> State {
        if length == 0 {
            self.states.push(top);
            return top;
        }
        let own = (length - 1).min(self.states.len() as u32);
        self.states.truncate(self.states.len() - own as usize);
        self.shared -= length - 1 - own;
        match self.states.last() {
            Some(&state) => state,
            None => real.get(self.shared - 1),
        }
    }
}

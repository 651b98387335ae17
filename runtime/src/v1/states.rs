//! The stack of states, kept so that it can always be put back as it was after the last shift.
//!
//! A wrong token can set off reductions before it is refused, and an exact list of expected tokens
//! needs the stack from before them. So a reduction writes nothing here: the state that it leads to
//! lives in a [`Frame`] until it shifts. Only an empty reduction has to store its state early, and
//! it notes what it overwrote.

use alloc::vec;
use alloc::vec::Vec;

use super::{Nonterminal, State, broken};

/// A state and its place on the stack.
#[derive(Clone, Copy)]
pub struct Frame {
    pub(super) depth: u32,
    pub(super) state: State,
}

impl Frame {
    /// The frame of `state`, entered from this one.
    #[inline(always)]
    #[must_use]
    pub fn goto(self, state: State) -> Frame {
        Frame { depth: self.depth + 1, state }
    }

    /// The outcome of reducing the top `length` symbols to `symbol`.
    #[inline(always)]
    #[must_use]
    pub fn reduce(self, length: u32, symbol: Nonterminal) -> Exit {
        Exit { depth: self.depth - length, symbol }
    }
}

/// What was reduced, and the frame that takes it.
#[derive(Clone, Copy)]
pub struct Exit {
    pub(super) depth: u32,
    pub symbol: Nonterminal,
}

impl Exit {
    /// Lands nowhere, and so returns through every state function to the table engine.
    pub(super) const STOP: Exit = Exit { depth: u32::MAX, symbol: 0 };

    #[inline(always)]
    #[must_use]
    pub fn lands(self, frame: Frame) -> bool {
        self.depth == frame.depth
    }

    #[inline(always)]
    pub(super) fn stops(self) -> bool {
        self.depth == u32::MAX
    }
}

/// How many states `reserve` leaves room for. State functions go fewer levels than this between two
/// calls of `has_room`, and so never need to grow the stack.
const ROOM: usize = 32;

pub(super) struct States {
    /// By depth. What lies above the current frame is stale.
    states: Vec<State>,
    /// The depth after the last shift.
    shifted: u32,
    /// What empty reductions have overwritten since the last shift, oldest first.
    overwritten: Vec<Frame>,
}

impl States {
    pub(super) fn new(start: State) -> States {
        States { states: vec![start; 4 * ROOM], shifted: 0, overwritten: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn frame(&self, depth: u32) -> Frame {
        Frame { depth, state: self.states[depth as usize] }
    }

    #[inline(always)]
    pub(super) fn has_room(&self, frame: Frame) -> bool {
        frame.depth as usize + ROOM < self.states.len()
    }

    #[inline(always)]
    pub(super) fn reserve(&mut self, frame: Frame) {
        if !self.has_room(frame) {
            self.grow();
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        let length = 2 * self.states.len();
        assert!(u32::try_from(length).is_ok(), "the parser's stack has no room for more than 2^31 states");
        self.states.resize(length, 0);
    }

    #[inline(always)]
    pub(super) fn shift(&mut self, below: Frame, state: State, has_empty: bool) -> Frame {
        let (here, depth) = (below.goto(state), below.depth as usize);
        let Some([lower, upper]) = self.states.get_mut(depth..depth + 2) else { broken() };
        (*lower, *upper) = (below.state, state);
        self.shifted = here.depth;
        if has_empty {
            self.overwritten.clear();
        }
        here
    }

    /// Stores a frame that is about to reduce an empty production.
    #[inline]
    pub(super) fn keep(&mut self, frame: Frame) {
        let slot = &mut self.states[frame.depth as usize];
        if *slot != frame.state && frame.depth <= self.shifted {
            self.overwritten.push(Frame { depth: frame.depth, state: *slot });
        }
        *slot = frame.state;
    }

    /// Calls `look` on the stack as it was after the last shift.
    pub(super) fn after_last_shift<R>(&mut self, look: impl FnOnce(&[State]) -> R) -> R {
        for old in self.overwritten.iter_mut().rev() {
            core::mem::swap(&mut old.state, &mut self.states[old.depth as usize]);
        }
        let result = look(&self.states[..=self.shifted as usize]);
        for new in &mut self.overwritten {
            core::mem::swap(&mut new.state, &mut self.states[new.depth as usize]);
        }
        result
    }
}

//! The stack of states, kept so that it can always be put back as it was after the last shift.
//!
//! A wrong token can set off reductions before it is refused, and an exact list of expected tokens
//! needs the stack from before them. So a reduction writes nothing here: the state that it leads to
//! lives in a [`Frame`] until it shifts. Only an empty reduction has to store its state early, and
//! it notes what it overwrote.

use alloc::vec;
use alloc::vec::Vec;

use super::{Nonterminal, State};

/// A state and its place on the stack.
#[derive(Clone, Copy)]
pub struct Frame {
    pub(super) depth: usize,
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
    pub fn reduce(self, length: usize, symbol: Nonterminal) -> Exit {
        Exit { depth: self.depth - length, symbol }
    }
}

/// What was reduced, and the frame that takes it.
#[derive(Clone, Copy)]
pub struct Exit {
    pub(super) depth: usize,
    pub symbol: Nonterminal,
}

impl Exit {
    /// Lands nowhere, and so returns through every state function to the table engine.
    pub(super) const STOP: Exit = Exit { depth: usize::MAX, symbol: 0 };

    #[inline(always)]
    #[must_use]
    pub fn lands(self, frame: Frame) -> bool {
        self.depth == frame.depth
    }

    #[inline(always)]
    pub(super) fn stops(self) -> bool {
        self.depth == usize::MAX
    }
}

pub(super) struct States {
    /// By depth. What lies above the current frame is stale.
    states: Vec<State>,
    /// The depth after the last shift.
    shifted: usize,
    /// What empty reductions have overwritten since the last shift, oldest first.
    overwritten: Vec<Frame>,
}

impl States {
    pub(super) fn new(start: State) -> States {
        States { states: vec![start; 64], shifted: 0, overwritten: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn frame(&self, depth: usize) -> Frame {
        Frame { depth, state: self.states[depth] }
    }

    #[inline(always)]
    pub(super) fn shift(&mut self, below: Frame, state: State, has_empty: bool) -> Frame {
        let here = below.goto(state);
        if let Some([lower, upper]) = self.states.get_mut(below.depth..below.depth + 2) {
            (*lower, *upper) = (below.state, state);
        } else {
            self.grow(below);
            self.states[here.depth] = state;
        }
        self.shifted = here.depth;
        if has_empty {
            self.overwritten.clear();
        }
        here
    }

    /// Stores a frame that is about to reduce an empty production.
    #[inline]
    pub(super) fn keep(&mut self, frame: Frame) {
        match self.states.get_mut(frame.depth) {
            Some(slot) if *slot == frame.state => {}
            Some(slot) => {
                self.overwritten.push(Frame { depth: frame.depth, state: *slot });
                *slot = frame.state;
            }
            None => self.grow(frame),
        }
    }

    /// Stores `frame`, with room above it.
    #[cold]
    #[inline(never)]
    fn grow(&mut self, frame: Frame) {
        self.states.resize(2 * frame.depth + 2, 0);
        self.states[frame.depth] = frame.state;
    }

    /// Calls `look` on the stack as it was after the last shift.
    pub(super) fn after_last_shift<R>(&mut self, look: impl FnOnce(&[State]) -> R) -> R {
        for old in self.overwritten.iter_mut().rev() {
            core::mem::swap(&mut old.state, &mut self.states[old.depth]);
        }
        let result = look(&self.states[..=self.shifted]);
        for new in &mut self.overwritten {
            core::mem::swap(&mut new.state, &mut self.states[new.depth]);
        }
        result
    }
}

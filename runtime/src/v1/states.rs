//! The stack of states, kept so that it can always be put back as it was after the last shift.
//!
//! A wrong token can set off reductions before it is refused, and an exact list of expected tokens
//! needs the stack from before them. So a reduction writes nothing here: the state that it leads to
//! lives in a [`Frame`] until it shifts. Only an empty reduction has to store its state early, and
//! it notes what it overwrote.
//!
//! The states near the top are in a window of a fixed size, where a shift needs no check of its bounds.

use alloc::vec::Vec;

use super::{Nonterminal, State};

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
        Frame {
            depth: self.depth + 1,
            state,
        }
    }

    /// The outcome of reducing the top `length` symbols to `symbol`.
    #[inline(always)]
    #[must_use]
    pub fn reduce(self, length: u32, symbol: Nonterminal) -> Exit {
        Exit {
            depth: self.depth - length,
            symbol,
        }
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
    pub(super) const STOP: Exit = Exit {
        depth: u32::MAX,
        symbol: 0,
    };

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
/// calls of `has_room`, and so never need to move the window.
const ROOM: u32 = 32;
const WINDOW: u32 = 256;

pub(super) struct States {
    /// The states from the depth `floor` up, each at its depth modulo the size. What lies above the current
    /// frame is stale.
    window: [State; WINDOW as usize],
    floor: u32,
    /// All states by depth, but stale where the window has them.
    all: Vec<State>,
    /// The depth after the last shift.
    shifted: u32,
    /// What empty reductions have overwritten since the last shift, oldest first.
    overwritten: Vec<Frame>,
}

impl States {
    #[inline]
    pub(super) fn new(start: State) -> States {
        States {
            window: [start; WINDOW as usize],
            floor: 0,
            all: Vec::new(),
            shifted: 0,
            overwritten: Vec::new(),
        }
    }

    #[inline(always)]
    fn slot(&mut self, depth: u32) -> &mut State {
        &mut self.window[(depth % WINDOW) as usize]
    }

    #[inline(always)]
    pub(super) fn frame(&mut self, depth: u32) -> Frame {
        if depth < self.floor {
            self.centre(depth);
        }
        Frame {
            depth,
            state: *self.slot(depth),
        }
    }

    #[inline(always)]
    pub(super) fn has_room(&self, frame: Frame) -> bool {
        frame.depth - self.floor < WINDOW - ROOM
    }

    #[inline(always)]
    pub(super) fn reserve(&mut self, frame: Frame) {
        if !self.has_room(frame) {
            self.centre(frame.depth);
        }
    }

    /// Moves the window so that `depth` is well within it.
    #[cold]
    #[inline(never)]
    fn centre(&mut self, depth: u32) {
        assert!(
            depth < 1 << 31,
            "the parser's stack has no room for more than 2^31 states"
        );
        self.save();
        self.floor = depth.saturating_sub(WINDOW / 4);
        let (floor, split) = (self.floor as usize, (self.floor % WINDOW) as usize);
        self.all
            .resize(self.all.len().max(floor + self.window.len()), 0);
        let (upper, lower) = self.window.split_at_mut(split);
        lower.copy_from_slice(&self.all[floor..][..lower.len()]);
        upper.copy_from_slice(&self.all[floor + lower.len()..][..split]);
    }

    /// Brings `all` up to date.
    fn save(&mut self) {
        let (floor, split) = (self.floor as usize, (self.floor % WINDOW) as usize);
        self.all
            .resize(self.all.len().max(floor + self.window.len()), 0);
        let (upper, lower) = self.window.split_at(split);
        self.all[floor..][..lower.len()].copy_from_slice(lower);
        self.all[floor + lower.len()..][..split].copy_from_slice(upper);
    }

    /// Stores a frame that is about to shift.
    #[inline(always)]
    pub(super) fn store(&mut self, frame: Frame) {
        *self.slot(frame.depth) = frame.state;
    }

    /// `below` must have been stored.
    #[inline(always)]
    pub(super) fn shift(&mut self, below: Frame, state: State, has_empty: bool) -> Frame {
        let here = below.goto(state);
        self.store(here);
        self.shifted = here.depth;
        if has_empty {
            self.overwritten.clear();
        }
        here
    }

    /// Stores a frame that is about to reduce an empty production.
    #[inline]
    pub(super) fn keep(&mut self, frame: Frame) {
        let old = core::mem::replace(self.slot(frame.depth), frame.state);
        if old != frame.state && frame.depth <= self.shifted {
            self.overwritten.push(Frame {
                depth: frame.depth,
                state: old,
            });
        }
    }

    /// Calls `look` on the stack as it was after the last shift.
    pub(super) fn after_last_shift<R>(&mut self, look: impl FnOnce(&[State]) -> R) -> R {
        self.save();
        for old in self.overwritten.iter_mut().rev() {
            core::mem::swap(&mut old.state, &mut self.all[old.depth as usize]);
        }
        let result = look(&self.all[..=self.shifted as usize]);
        for new in &mut self.overwritten {
            core::mem::swap(&mut new.state, &mut self.all[new.depth as usize]);
        }
        result
    }
}

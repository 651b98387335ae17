//! The stack of states, kept so that it can always be put back as it was after the last shift.
//!
//! A wrong token can set off reductions before it is refused, and the simulator needs the stack from before them.
//! So a reduction writes nothing here: the state that it leads to lives in a [`Frame`] until it shifts. Only an
//! empty reduction has to record its state early, and it notes what it overwrote.
//!
//! The states near the top are in a window of a fixed size, where a shift needs no check of its bounds.

use alloc::vec::Vec;

use crate::automaton::machine::{Nonterminal, State};

/// A state and its place on the stack. All frames under the current one are recorded in the stack.
#[derive(Clone, Copy)]
pub struct Frame {
    pub(crate) depth: u32,
    pub(crate) state: State,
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

/// What was reduced, and the depth of the frame whose goto takes it.
#[derive(Clone, Copy)]
pub struct Exit {
    pub(crate) depth: u32,
    pub symbol: Nonterminal,
}

impl Exit {
    /// This is for no frame, and so returns through every state function to the table loop.
    pub(crate) const STOP: Exit = Exit {
        depth: u32::MAX,
        symbol: 0,
    };

    #[inline(always)]
    #[must_use]
    pub fn returns_to(self, frame: Frame) -> bool {
        self.depth == frame.depth
    }

    #[inline(always)]
    pub(crate) fn is_stop(self) -> bool {
        self.depth == u32::MAX
    }
}

/// How many states `reserve` leaves room for. State functions go fewer levels than this between two
/// calls of `has_room`, and so never need to move the window.
const ROOM: u32 = 32;
pub(crate) const WINDOW: u32 = 256;

/// No depth reaches this, so the simulator can number its own stacks from here.
pub(crate) const DEPTH_LIMIT: u32 = 1 << 31;

#[derive(Clone)]
pub(crate) struct States {
    /// The states from the depth `floor` up, each at its depth modulo the size. What lies above the current
    /// frame is stale.
    window: [State; WINDOW as usize],
    pub floor: u32,
    /// All states by depth, but stale where the window has them.
    all: Vec<State>,
    /// The depth after the last shift.
    shifted: u32,
    /// What empty reductions have overwritten since the last shift, oldest first.
    overwritten: Vec<Frame>,
    /// No state under this depth has changed since `take_unchanged_depth`.
    unchanged: u32,
}

impl States {
    #[inline]
    pub(crate) fn new(start: State) -> States {
        States {
            window: [start; WINDOW as usize],
            floor: 0,
            all: Vec::new(),
            shifted: 0,
            overwritten: Vec::new(),
            unchanged: 0,
        }
    }

    #[inline(always)]
    fn is_in_window(&self, depth: u32) -> bool {
        depth.wrapping_sub(self.floor) < WINDOW
    }

    #[inline(always)]
    fn slot(&mut self, depth: u32) -> &mut State {
        debug_assert!(self.is_in_window(depth), "no room was reserved");
        &mut self.window[(depth % WINDOW) as usize]
    }

    /// The recorded frame at a depth that reductions have come down to.
    #[inline(always)]
    pub(crate) fn frame(&mut self, depth: u32) -> Frame {
        if depth < self.floor {
            self.move_window(depth);
        }
        Frame {
            depth,
            state: *self.slot(depth),
        }
    }

    /// The recorded state at any depth. The window stays where it is.
    #[inline(always)]
    pub(crate) fn get(&self, depth: u32) -> State {
        if self.is_in_window(depth) {
            self.window[(depth % WINDOW) as usize]
        } else {
            self.all[depth as usize]
        }
    }

    /// Writes a state at any depth, and returns the one that was there.
    fn replace(&mut self, depth: u32, state: State) -> State {
        self.unchanged = self.unchanged.min(depth);
        let slot = if self.is_in_window(depth) {
            self.slot(depth)
        } else {
            &mut self.all[depth as usize]
        };
        core::mem::replace(slot, state)
    }

    #[inline(always)]
    pub(crate) fn has_room(&self, frame: Frame) -> bool {
        frame.depth.wrapping_sub(self.floor) < WINDOW - ROOM
    }

    #[inline(always)]
    pub(crate) fn reserve(&mut self, frame: Frame) {
        if !self.has_room(frame) {
            self.move_window(frame.depth);
        }
    }

    /// Moves the window so that `depth` is well within it.
    #[cold]
    #[inline(never)]
    pub(crate) fn move_window(&mut self, depth: u32) {
        assert!(
            depth < DEPTH_LIMIT - 2 * WINDOW,
            "the parser's stack has no room for 2^31 states"
        );
        let (lower, upper) = self.window_parts();
        lower.stored.copy_from_slice(lower.in_window);
        upper.stored.copy_from_slice(upper.in_window);

        self.floor = depth.saturating_sub(WINDOW / 4);
        self.unchanged = self.unchanged.min(self.floor);
        let (lower, upper) = self.window_parts();
        lower.in_window.copy_from_slice(lower.stored);
        upper.in_window.copy_from_slice(upper.stored);
    }

    /// The window wraps round, so it has the lower of its states at its end, and the upper ones at its start.
    fn window_parts(&mut self) -> (WindowPart<'_>, WindowPart<'_>) {
        let floor = self.floor as usize;
        let ceiling = floor + self.window.len();
        if self.all.len() < ceiling {
            self.all.resize(ceiling, 0);
        }
        let (upper, lower) = self.window.split_at_mut((self.floor % WINDOW) as usize);
        let (stored_lower, stored_upper) = self.all[floor..ceiling].split_at_mut(lower.len());
        (
            WindowPart {
                in_window: lower,
                stored: stored_lower,
            },
            WindowPart {
                in_window: upper,
                stored: stored_upper,
            },
        )
    }

    /// Records a frame that is about to shift.
    #[inline(always)]
    pub(crate) fn record(&mut self, frame: Frame) {
        *self.slot(frame.depth) = frame.state;
    }

    /// Pushes the state of a token. `has_empty` says whether the grammar has an empty production.
    #[inline(always)]
    pub(crate) fn shift(&mut self, below: Frame, state: State, has_empty: bool) -> Frame {
        debug_assert_eq!(
            self.get(below.depth),
            below.state,
            "the frame under a shift is not recorded"
        );
        let here = below.goto(state);
        self.record(here);
        self.shifted = here.depth;
        if has_empty {
            self.overwritten.clear();
        }
        here
    }

    /// Records a frame that is about to reduce an empty production, in a way that can be undone.
    #[inline]
    pub(crate) fn record_before_empty(&mut self, frame: Frame) {
        let old = core::mem::replace(self.slot(frame.depth), frame.state);
        if old != frame.state && frame.depth <= self.shifted {
            self.overwritten.push(Frame {
                depth: frame.depth,
                state: old,
            });
        }
    }

    /// The frame after the last shift or `commit`. Nothing may have been overwritten since.
    pub(crate) fn top(&self) -> Frame {
        Frame {
            depth: self.shifted,
            state: self.get(self.shifted),
        }
    }

    /// Makes `frame` the top for good, as if it had just been shifted.
    #[inline]
    pub(crate) fn commit(&mut self, frame: Frame) {
        self.reserve(frame);
        self.record(frame);
        self.shifted = frame.depth;
        self.overwritten.clear();
    }

    /// Puts the stack back as it was after the last shift.
    pub(crate) fn rewind(&mut self) {
        while let Some(old) = self.overwritten.pop() {
            _ = self.replace(old.depth, old.state);
        }
    }

    /// Calls `look` with the stack as it was after the last shift, and then puts it back as it is now.
    #[inline]
    pub(crate) fn as_after_last_shift<R>(&mut self, look: impl FnOnce(&mut States) -> R) -> R {
        if self.overwritten.is_empty() {
            return look(self);
        }
        let mut overwritten = core::mem::take(&mut self.overwritten);
        for old in overwritten.iter_mut().rev() {
            old.state = self.replace(old.depth, old.state);
        }
        let result = look(self);
        for new in &mut overwritten {
            new.state = self.replace(new.depth, new.state);
        }
        self.overwritten = overwritten;
        result
    }

    /// A depth under which no state has changed since the last call. The fast path writes only to the window, so
    /// this costs it nothing.
    pub(crate) fn take_unchanged_depth(&mut self) -> u32 {
        core::mem::replace(&mut self.unchanged, self.floor)
    }
}

/// Some states of the window, and their place among all states.
struct WindowPart<'a> {
    in_window: &'a mut [State],
    stored: &'a mut [State],
}

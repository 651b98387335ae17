//! Where each symbol on the parser's stack starts.
//!
//! An ambiguous phrase can begin long before the fork that shows it to be so. A sink's cells have only the positions
//! that its actions use, so the sink of a parser that can fork has these too. They are kept as the states are, in a
//! window that a shift writes with no check.

use alloc::vec::Vec;

use crate::states::WINDOW;

/// No symbol is waiting for a token.
const NONE: u32 = u32::MAX;

#[derive(Clone)]
pub struct Starts<Location> {
    /// Those from the depth `floor` up, each at its depth modulo the size.
    window: [Location; WINDOW as usize],
    floor: u32,
    /// All by depth, but stale where the window has them.
    all: Vec<Location>,
    /// From this depth up, the symbols have no token yet.
    first_empty: u32,
}

impl<Location: Default> Default for Starts<Location> {
    fn default() -> Self {
        Starts {
            window: core::array::from_fn(|_| Location::default()),
            floor: 0,
            all: Vec::new(),
            first_empty: NONE,
        }
    }
}

impl<Location: Clone + Default> Starts<Location> {
    /// Notes a token at a depth within the window. `has_empty` says whether the grammar has an empty production.
    #[inline(always)]
    pub(crate) fn shift(&mut self, depth: u32, start: &Location, has_empty: bool) {
        self.window[(depth % WINDOW) as usize].clone_from(start);
        if has_empty {
            self.first_empty = NONE;
        }
    }

    /// Notes an empty symbol at a depth within the window. If it turns out to begin a phrase, that starts at `next`.
    #[inline(always)]
    pub(crate) fn reduce_empty(&mut self, depth: u32, next: &Location) {
        self.window[(depth % WINDOW) as usize].clone_from(next);
        self.begin(depth);
    }

    /// Notes that a replay begins a symbol at a depth.
    #[inline(always)]
    pub(crate) fn begin(&mut self, depth: u32) {
        self.first_empty = self.first_empty.min(depth);
    }

    /// Notes that a replay has come to a token within the symbol at the depth `top`.
    #[inline(always)]
    pub(crate) fn extend(&mut self, top: u32, start: &Location) {
        for depth in core::mem::replace(&mut self.first_empty, NONE)..top + 1 {
            self.slot(depth).clone_from(start);
        }
    }

    /// The start of the symbols from a depth up, unless they have no token.
    pub(crate) fn get(&mut self, depth: u32) -> Option<Location> {
        (depth < self.first_empty).then(|| self.slot(depth).clone())
    }

    #[inline]
    fn slot(&mut self, depth: u32) -> &mut Location {
        if depth.wrapping_sub(self.floor) < WINDOW {
            return &mut self.window[(depth % WINDOW) as usize];
        }
        if self.all.len() <= depth as usize {
            self.all.resize(depth as usize + 1, Location::default());
        }
        &mut self.all[depth as usize]
    }

    /// Puts the window where that of the states is.
    #[inline(always)]
    pub(crate) fn follow(&mut self, floor: u32) {
        if floor != self.floor {
            self.exchange();
            self.floor = floor;
            self.exchange();
        }
    }

    /// Swaps what is in the window with what `all` has at those depths.
    #[cold]
    #[inline(never)]
    fn exchange(&mut self) {
        let ceiling = self.floor + WINDOW;
        if self.all.len() < ceiling as usize {
            self.all.resize(ceiling as usize, Location::default());
        }
        for depth in self.floor..ceiling {
            let slot = &mut self.window[(depth % WINDOW) as usize];
            core::mem::swap(slot, &mut self.all[depth as usize]);
        }
    }
}

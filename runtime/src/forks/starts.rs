//! Where each symbol on the parser's stack starts.
//!
//! An ambiguous phrase can begin long before the fork that shows it to be so. The sink has only the positions that its
//! actions use, so a parser that can fork keeps these itself.

use alloc::vec::Vec;

/// No symbol is waiting for a token.
const NONE: u32 = u32::MAX;

#[derive(Clone)]
pub(crate) struct Starts<Location> {
    by_depth: Vec<Location>,
    /// From this depth up, the symbols have no token yet. They will start with the next.
    first_empty: u32,
}

impl<Location: Clone> Starts<Location> {
    #[inline]
    pub(crate) fn new() -> Self {
        Starts {
            by_depth: Vec::new(),
            first_empty: NONE,
        }
    }

    /// The start of the first token at a depth or above it, unless there is none.
    pub(crate) fn get(&self, depth: u32) -> Option<&Location> {
        self.by_depth
            .get(depth as usize)
            .filter(|_| depth < self.first_empty)
    }

    /// Notes that a symbol begins at a depth, and has no token yet.
    #[inline(always)]
    pub(crate) fn begin(&mut self, depth: u32) {
        self.first_empty = self.first_empty.min(depth);
    }

    /// Notes a token that is a symbol of its own at a depth.
    #[inline(always)]
    pub(crate) fn shift(&mut self, depth: u32, start: &Location) {
        match self.by_depth.get_mut(depth as usize) {
            Some(slot) if self.first_empty == NONE => slot.clone_from(start),
            _ => {
                self.begin(depth);
                self.fill(depth, start);
            }
        }
    }

    /// Notes a token within the symbol at a depth.
    #[inline(always)]
    pub(crate) fn extend(&mut self, depth: u32, start: &Location) {
        if self.first_empty != NONE {
            self.fill(depth, start);
        }
    }

    #[inline(never)]
    fn fill(&mut self, top: u32, start: &Location) {
        if self.by_depth.len() <= top as usize {
            self.by_depth.resize(2 * top as usize + 16, start.clone());
        }
        for depth in core::mem::replace(&mut self.first_empty, NONE)..top + 1 {
            self.by_depth[depth as usize].clone_from(start);
        }
    }
}

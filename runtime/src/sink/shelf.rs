//! Where cells wait while `%merge` is evaluated, which may need each of them more than once.

use alloc::vec::Vec;

use super::values::{Stack, take};
use crate::broken::broken;

/// The waiting cells of one type.
pub struct Shelf<T> {
    slots: Vec<Option<T>>,
    /// How many of the slots are filled.
    filled: usize,
}

impl<T> Default for Shelf<T> {
    #[inline]
    fn default() -> Self {
        Shelf {
            slots: Vec::new(),
            filled: 0,
        }
    }
}

impl<T> Shelf<T> {
    /// Moves the top of a stack here, and gives its slot.
    pub fn put(&mut self, stack: &mut Stack<T>) -> usize {
        if self.filled == 0 {
            self.slots.clear();
        }
        self.filled += 1;
        self.slots.push(Some(stack.pop()));
        self.slots.len() - 1
    }

    /// Pushes the cell in a slot onto a stack. It is cloned unless this is its last use.
    pub fn fetch(&mut self, stack: &mut Stack<T>, slot: usize, is_last: bool)
    where
        T: Clone,
    {
        if is_last {
            self.filled -= 1;
            return stack.push(take(&mut self.slots[slot]));
        }
        match &self.slots[slot] {
            Some(cell) => stack.push(cell.clone()),
            None => broken(),
        }
    }
}

/// Calls the closure of a `%merge`. Being an argument here gives its own arguments their types.
#[inline(always)]
pub fn merge<T>(first: T, second: T, combine: impl FnOnce(T, T) -> T) -> T {
    combine(first, second)
}

//! Semantic values: one stack for each type, so that no value carries a tag.

use alloc::vec::Vec;

use crate::broken::broken;

/// The values of one type.
#[derive(Clone)]
pub struct Stack<T> {
    items: Vec<T>,
    /// A value on its way from a reduction to the state function that takes it.
    result: Option<T>,
    /// What state functions gave up as they returned to the table loop, topmost first.
    spilled: Vec<T>,
}

impl<T> Default for Stack<T> {
    #[inline]
    fn default() -> Self {
        Stack {
            items: Vec::new(),
            result: None,
            spilled: Vec::new(),
        }
    }
}

impl<T> Stack<T> {
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        self.items.push(value);
    }

    #[inline(always)]
    pub fn pop(&mut self) -> T {
        match self.items.pop() {
            Some(value) => value,
            None => broken(),
        }
    }

    /// Hands the result of a reduction to the next state function.
    #[inline(always)]
    pub fn set_result(&mut self, value: T) {
        debug_assert!(self.result.is_none(), "the last result was never taken");
        // The slot is empty. Forgetting it saves a test and a call to drop at every reduction.
        core::mem::forget(self.result.replace(value));
    }

    /// Takes what `set_result` left.
    #[inline(always)]
    pub fn take_result(&mut self) -> T {
        take(&mut self.result)
    }

    /// Passes the top value from the table loop to a state function.
    #[inline]
    pub fn top_to_result(&mut self) {
        let value = self.pop();
        self.set_result(value);
    }

    /// Passes a result, if there is one, from a state function to the table loop.
    #[inline]
    pub fn result_to_top(&mut self) {
        if let Some(value) = self.result.take() {
            self.items.push(value);
        }
    }

    /// Saves a value of a state function that returns without having reduced it.
    #[cold]
    #[inline(never)]
    pub fn spill(&mut self, value: T) {
        self.spilled.push(value);
    }

    /// As `spill`, for a value that was lent out and may have been taken.
    #[inline(always)]
    pub fn spill_lent(&mut self, value: Option<T>) {
        if let Some(value) = value {
            self.spill(value);
        }
    }

    /// Puts spilled values where the table loop expects them.
    pub fn restore_spilled(&mut self) {
        debug_assert!(
            self.result.is_none(),
            "a state function has returned without taking its value"
        );
        self.spilled.reverse();
        self.items.append(&mut self.spilled);
    }

    /// The value of the start symbol, whether a state function or the table loop made it.
    #[inline]
    pub fn finish(&mut self) -> T {
        match self.result.take() {
            Some(value) => value,
            None => self.pop(),
        }
    }
}

/// Takes a value that the automaton knows to be there.
#[inline(always)]
pub fn take<T>(slot: &mut Option<T>) -> T {
    match slot.take() {
        Some(value) => value,
        None => broken(),
    }
}

/// Runs an action that has a `return` in it.
#[inline(always)]
pub fn run<T>(action: impl FnOnce() -> T) -> T {
    action()
}

/// The largest of some sizes.
#[must_use]
pub const fn largest(sizes: &[usize]) -> usize {
    let mut largest = 0;
    let mut index = 0;
    while index < sizes.len() {
        if sizes[index] > largest {
            largest = sizes[index];
        }
        index += 1;
    }
    largest
}

/// A list of one item, with room for the next few.
#[inline]
pub fn list<T>(item: T) -> Vec<T> {
    let mut items = Vec::with_capacity(if size_of::<T>() <= 256 { 4 } else { 1 });
    items.push(item);
    items
}

/// The standard library's `flatten`.
pub fn flatten<List>(lists: impl IntoIterator<Item = List>) -> List
where
    List: IntoIterator + FromIterator<List::Item>,
{
    lists.into_iter().flatten().collect()
}

/// An empty stack, or the empty list of `loption`.
#[inline]
#[must_use]
pub fn empty<T: Default>() -> T {
    T::default()
}

/// Turns round a library list that was built backwards.
#[inline]
#[must_use]
pub fn reversed<T>(mut items: Vec<T>) -> Vec<T> {
    items.reverse();
    items
}

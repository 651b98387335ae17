//! The values of the grammars in `variants`. They own memory, and each thread counts how many it has.

use std::cell::{Cell, RefCell};

use crate::random::digest;

thread_local! {
    static ALIVE: Cell<isize> = const { Cell::new(0) };
    /// An action fails if its value is a multiple of this.
    static FAILING: Cell<Option<usize>> = const { Cell::new(None) };
    static ACTIONS: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
}

#[derive(Debug, PartialEq)]
pub struct Owned(Box<usize>);

impl Owned {
    pub fn new(number: usize) -> Owned {
        ALIVE.set(ALIVE.get() + 1);
        Owned(Box::new(number))
    }

    pub fn number(&self) -> usize {
        *self.0
    }
}

impl Clone for Owned {
    fn clone(&self) -> Owned {
        Owned::new(self.number())
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

/// What an action does.
pub fn combine<const N: usize>(
    production: usize,
    values: [Owned; N],
    numbers: &[usize],
) -> Result<Owned, usize> {
    let mut parts = values.map(|value| value.number()).to_vec();
    parts.extend(numbers);
    let number = digest(production, &parts);
    ACTIONS.with_borrow_mut(|actions| actions.push(number));
    match FAILING.get() {
        Some(divisor) if number.is_multiple_of(divisor) => Err(number),
        _ => Ok(Owned::new(number)),
    }
}

/// How many values have been made and not dropped.
pub fn alive() -> isize {
    ALIVE.get()
}

/// Makes about one action in `divisor` fail, or none.
pub fn set_failing(divisor: Option<usize>) {
    FAILING.set(divisor);
}

/// The values of the actions that have run since the last call, in order.
pub fn take_actions() -> Vec<usize> {
    ACTIONS.take()
}

//! Remembers where long chains of reductions end.
//!
//! After `a ^ b ^ c ^ ...` with a right-associative `^`, a `)` reduces all the way down the stack before it is taken
//! or refused. To ask about it after every token would take quadratic time. So a walk that has gone far notes where
//! it came to, and the next one jumps there as soon as it meets the path of the first.
//!
//! A shortcut holds for as long as the states under its start stay as they are. The fast path does not say when it
//! pops, so this module keeps a copy of those states, and compares the part that can have changed.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::automaton::machine::{State, Terminal};
use crate::states::States;

/// A state on top of the lowest `height` states of the parser's stack, where a goto has led.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Landing {
    pub height: u32,
    pub state: State,
}

#[derive(Clone, Default)]
pub(crate) struct Shortcuts {
    /// By start and lookahead. With no lookahead, only forced reductions are made.
    ends: BTreeMap<(Landing, Option<Terminal>), Landing>,
    /// The parser's stack as it was when the shortcuts were last known to hold.
    known_stack: Vec<State>,
}

impl Shortcuts {
    /// Forgets the shortcuts that do not hold for the lowest `height` states of the stack as it is now.
    pub(crate) fn update(&mut self, states: &mut States, height: u32) {
        let known_height = u32::try_from(self.known_stack.len()).unwrap_or(u32::MAX);
        let limit = height.min(known_height);
        let mut same = states.take_unchanged_depth().min(limit);
        while same < limit && self.known_stack[same as usize] == states.get(same) {
            same += 1;
        }
        while let Some(last) = self.ends.last_entry() {
            let (start, _) = last.key();
            if start.height <= same {
                break;
            }
            _ = last.remove();
        }
        self.known_stack.truncate(same as usize);
        for depth in same..height {
            self.known_stack.push(states.get(depth));
        }
    }

    pub(crate) fn get(&self, start: Landing, lookahead: Option<Terminal>) -> Option<Landing> {
        self.ends.get(&(start, lookahead)).copied()
    }

    pub(crate) fn insert(&mut self, start: Landing, lookahead: Option<Terminal>, end: Landing) {
        debug_assert!(
            start.height as usize <= self.known_stack.len(),
            "nothing would tell when this is out of date"
        );
        _ = self.ends.insert((start, lookahead), end);
    }
}

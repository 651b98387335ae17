//! The stacks that the simulator tries out.
//!
//! Each is some lower part of the parser's stack with a few nodes on top, and is known by a number. Nodes are made
//! once and never changed, so a search can hold thousands of stacks and compare them by their numbers.

use alloc::vec;
use alloc::vec::Vec;

use crate::automaton::machine::State;
use crate::states::{DEPTH_LIMIT, States};

/// A stack. Equal stacks that share as much with the parser's have one id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct StackId(u32);

/// From here on, an id stands for a set of stacks in the graph of a fork.
const FORKED: u32 = 3 << 30;

// GLR only.
impl StackId {
    /// The stacks of a parser that is within a fork.
    pub(crate) const LIVE: StackId = StackId(FORKED);

    /// A set of stacks that the simulator has come to.
    pub(crate) fn tried(number: usize) -> StackId {
        StackId(FORKED.saturating_add(u32::try_from(number + 1).unwrap_or(u32::MAX)))
    }

    /// What `tried` was given.
    pub(crate) fn trial_number(self) -> Option<usize> {
        self.0.checked_sub(FORKED + 1).map(|number| number as usize)
    }
}

impl StackId {
    #[inline(always)]
    pub(crate) fn is_forked(self) -> bool {
        self.0 >= FORKED
    }

    /// The lowest `height` states of the parser's stack.
    #[inline(always)]
    pub(crate) fn real(height: u32) -> StackId {
        StackId(height)
    }

    /// Whether this is a part of the parser's stack with fewer than `height` states.
    #[inline(always)]
    pub(crate) fn is_real_below(self, height: u32) -> bool {
        self.0 < height
    }

    /// The index of the node on top, if there is one.
    #[inline(always)]
    fn node(self) -> Option<usize> {
        self.0.checked_sub(DEPTH_LIMIT).map(|index| index as usize)
    }
}

/// How many states of a stack are the parser's, and how many lie on top of those.
#[derive(Clone, Copy)]
pub(crate) struct Heights {
    pub shared: u32,
    pub own: u32,
}

#[derive(Clone, Copy)]
struct Node {
    state: State,
    below: StackId,
    heights: Heights,
}

const FEWEST_SLOTS: usize = 256;

#[derive(Clone, Default)]
pub(crate) struct Stacks {
    nodes: Vec<Node>,
    /// A hash table of the nodes by their state and what is below it, with linear probing. A free slot has 0.
    slots: Vec<u32>,
}

impl Stacks {
    #[inline(always)]
    pub(crate) fn top(&self, stack: StackId, real: &States) -> State {
        match stack.node() {
            Some(index) => self.nodes[index].state,
            None => real.get(stack.0 - 1),
        }
    }

    /// The stack without its top `count` states.
    #[inline(always)]
    pub(crate) fn pop(&self, mut stack: StackId, mut count: u32) -> StackId {
        while let Some(index) = stack.node() {
            if count == 0 {
                return stack;
            }
            stack = self.nodes[index].below;
            count -= 1;
        }
        StackId(stack.0 - count)
    }

    #[inline]
    pub(crate) fn push(&mut self, below: StackId, state: State) -> StackId {
        if self.nodes.len() >= self.slots.len() / 2 {
            self.grow();
        }
        let slot = self.slot(below, state);
        if self.slots[slot] == 0 {
            let mut heights = self.heights(below);
            heights.own += 1;
            let index = u32::try_from(self.nodes.len()).unwrap_or(u32::MAX);
            self.slots[slot] = DEPTH_LIMIT.saturating_add(index);
            self.nodes.push(Node {
                state,
                below,
                heights,
            });
        }
        StackId(self.slots[slot])
    }

    /// The slot that has a node, or that is free for it.
    #[inline(always)]
    fn slot(&self, below: StackId, state: State) -> usize {
        let key = u64::from(below.0) << 32 | u64::from(state);
        let mask = self.slots.len() - 1;
        let mut slot =
            ((key ^ key >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize & mask;
        while let Some(index) = StackId(self.slots[slot]).node() {
            if self.nodes[index].below == below && self.nodes[index].state == state {
                break;
            }
            slot = (slot + 1) & mask;
        }
        slot
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![0; FEWEST_SLOTS.max(4 * self.slots.len())];
        for (id, index) in (DEPTH_LIMIT..).zip(0..self.nodes.len()) {
            let slot = self.slot(self.nodes[index].below, self.nodes[index].state);
            self.slots[slot] = id;
        }
    }

    #[inline(always)]
    pub(crate) fn heights(&self, stack: StackId) -> Heights {
        match stack.node() {
            Some(index) => self.nodes[index].heights,
            None => Heights {
                shared: stack.0,
                own: 0,
            },
        }
    }

    /// Frees every node but those of one stack, and gives the new id of that.
    pub(crate) fn forget_all_but(&mut self, mut stack: StackId) -> StackId {
        let mut own = Vec::new();
        while let Some(index) = stack.node() {
            own.push(self.nodes[index].state);
            stack = self.nodes[index].below;
        }
        self.nodes.clear();
        self.slots.truncate(FEWEST_SLOTS);
        self.slots.fill(0);
        for &state in own.iter().rev() {
            stack = self.push(stack, state);
        }
        stack
    }
}

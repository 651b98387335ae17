//! The stacks that the simulator tries out.
//!
//! Each is some lower part of the parser's stack with a few nodes on top, and is known by a number. Nodes are made
//! once and never changed, so a search can hold thousands of stacks and compare them by their numbers.

use alloc::collections::BTreeMap;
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

#[derive(Clone, Default)]
pub(crate) struct Stacks {
    nodes: Vec<Node>,
    /// The stack that a state makes on top of another.
    ids: BTreeMap<(StackId, State), StackId>,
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

    pub(crate) fn push(&mut self, below: StackId, state: State) -> StackId {
        let mut heights = self.heights(below);
        heights.own += 1;
        let nodes = &mut self.nodes;
        *self.ids.entry((below, state)).or_insert_with(|| {
            let index = u32::try_from(nodes.len()).unwrap_or(u32::MAX);
            nodes.push(Node {
                state,
                below,
                heights,
            });
            StackId(DEPTH_LIMIT.saturating_add(index))
        })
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
        self.ids.clear();
        for &state in own.iter().rev() {
            stack = self.push(stack, state);
        }
        stack
    }
}

//! The simulator's LR loop, which makes the reductions that one token calls for.

// GLR only.
use alloc::boxed::Box;
use alloc::vec::Vec;

use super::shortcuts::{Landing, Shortcuts};
use super::stacks::{StackId, Stacks};
use crate::automaton::machine::{Action, Automaton, Production, State, Terminal};
// GLR only.
use crate::forks::live::LiveStacks;
use crate::states::{Frame, States};

/// A walk looks for a shortcut each time that it passes a multiple of this height, but not within this many states
/// of its start. So the short walks of ordinary input never do.
const STRIDE: u32 = 16;

/// In a grammar that can loop, a token that sets off this many reductions at about one height is refused.
const LOOP_LIMIT: u32 = 1_000_000;

/// What the simulator keeps between questions about one parse.
#[derive(Clone, Default)]
pub(crate) struct Memory {
    pub stacks: Stacks,
    shortcuts: Shortcuts,
    /// The states of the open stack between its `below` and its `state`.
    pushed: Vec<State>,
    /// It is made at the first fork.
    // GLR only.
    pub live: Option<Box<LiveStacks>>,
}

/// A stack that is being worked on, and has no id yet. There is one at a time. A forked one is all in `below`.
#[derive(Clone, Copy)]
pub(crate) struct OpenStack {
    pub below: StackId,
    /// The state on top.
    pub state: State,
}

pub(crate) struct Walker<'a, A> {
    pub automaton: A,
    pub real: &'a mut States,
    /// How many of the states in `real` count.
    real_height: u32,
    pub memory: &'a mut Memory,
    shortcuts_are_current: bool,
}

impl<'a, A: Automaton> Walker<'a, A> {
    #[inline(always)]
    pub(crate) fn new(
        automaton: A,
        real: &'a mut States,
        real_height: u32,
        memory: &'a mut Memory,
    ) -> Self {
        Walker {
            automaton,
            real,
            real_height,
            memory,
            shortcuts_are_current: false,
        }
    }

    pub(crate) fn real_height(&self) -> u32 {
        self.real_height
    }

    #[inline(always)]
    pub(crate) fn top(&self, stack: StackId) -> State {
        self.memory.stacks.top(stack, self.real)
    }

    #[inline]
    pub(crate) fn open(&mut self, stack: StackId) -> OpenStack {
        // GLR only.
        if A::MAY_FORK && stack.is_forked() {
            return self.open_with(stack, self.memory.first_top(stack));
        }
        self.open_with(self.memory.stacks.pop(stack, 1), self.top(stack))
    }

    /// Opens the stack that has `state` on top of `below`.
    #[inline(always)]
    pub(crate) fn open_with(&mut self, below: StackId, state: State) -> OpenStack {
        self.memory.pushed.clear();
        OpenStack { below, state }
    }

    /// How many states an open stack has, or 0 if it is forked.
    #[inline(always)]
    #[allow(clippy::cast_possible_truncation)]
    pub(crate) fn height(&self, stack: OpenStack) -> u32 {
        if stack.below.is_forked() {
            return 0;
        }
        let below = self.memory.stacks.heights(stack.below);
        below.shared + below.own + self.memory.pushed.len() as u32 + 1
    }

    /// Writes the states that a stack has of its own to the real one, and gives the id of that.
    pub(crate) fn make_real(&mut self, mut stack: StackId) -> StackId {
        let heights = self.memory.stacks.heights(stack);
        let mut frames = Vec::new();
        self.real_height = heights.shared + heights.own;
        for depth in (heights.shared..self.real_height).rev() {
            frames.push(Frame {
                depth,
                state: self.top(stack),
            });
            stack = self.memory.stacks.pop(stack, 1);
        }
        while let Some(frame) = frames.pop() {
            self.real.commit(frame);
        }
        self.shortcuts_are_current = false;
        self.memory
            .stacks
            .forget_all_but(StackId::real(self.real_height))
    }

    /// Gives an open stack its id.
    pub(crate) fn close(&mut self, stack: OpenStack) -> StackId {
        // GLR only.
        if A::MAY_FORK && stack.below.is_forked() {
            return stack.below;
        }
        let mut id = stack.below;
        for &state in &self.memory.pushed {
            id = self.memory.stacks.push(id, state);
        }
        self.memory.stacks.push(id, stack.state)
    }

    /// The states of an open stack above its `below`, from the bottom.
    pub(crate) fn own_states(&self, stack: OpenStack) -> Vec<State> {
        let mut states = self.memory.pushed.clone();
        states.push(stack.state);
        states
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, stack: &mut OpenStack, state: State) {
        self.memory.pushed.push(stack.state);
        stack.state = state;
    }

    /// Makes the reductions that the lookahead calls for, and gives the action that ends them. With no lookahead it
    /// makes the forced ones, and gives `Fail`.
    #[inline(always)]
    pub(crate) fn reduce_all(
        &mut self,
        stack: &mut OpenStack,
        lookahead: Option<Terminal>,
    ) -> Action {
        let height = self.memory.stacks.heights(stack.below).shared;
        match self.reduce_down_to(stack, lookahead, height.saturating_sub(STRIDE)) {
            Some(action) => action,
            None => {
                let (action, reduced) = self.reduce_with_shortcuts(*stack, lookahead);
                *stack = reduced;
                action
            }
        }
    }

    /// As `reduce_all`, but it stops with no action once it is below `height`, rounded down to the stride.
    #[inline(always)]
    fn reduce_down_to(
        &mut self,
        stack: &mut OpenStack,
        lookahead: Option<Terminal>,
        height: u32,
    ) -> Option<Action> {
        let floor = height / STRIDE * STRIDE;
        let mut reductions = 0;
        // The state under the top, once a reduction has uncovered it.
        let mut under_top = None;
        loop {
            let action = match lookahead {
                Some(terminal) => self.automaton.action(stack.state, terminal),
                None => self
                    .automaton
                    .forced_reduction(stack.state)
                    .map_or(Action::Fail, Action::Reduce),
            };
            let Action::Reduce(production) = action else {
                return Some(action);
            };
            let (symbol, length) = self.automaton.production(production);
            let uncovered = match under_top {
                Some(state) if length == 1 => state,
                _ => self.pop(stack, length),
            };
            under_top = Some(uncovered);
            stack.state = self.automaton.goto(uncovered, symbol);
            if stack.below.is_real_below(floor) {
                return None;
            }
            if self.automaton.may_loop() {
                reductions += 1;
                if reductions == LOOP_LIMIT {
                    return Some(Action::Fail);
                }
            }
        }
    }

    /// Makes one reduction.
    // LALRPOP only.
    pub(crate) fn reduce(&mut self, stack: &mut OpenStack, production: Production) {
        let (symbol, length) = self.automaton.production(production);
        let uncovered = self.pop(stack, length);
        stack.state = self.automaton.goto(uncovered, symbol);
    }

    /// Pops some states, and gives the one that is then on top. The caller puts a new `state` on top of that.
    #[inline(always)]
    fn pop(&mut self, stack: &mut OpenStack, length: u32) -> State {
        let pushed = &mut self.memory.pushed;
        if length == 0 {
            pushed.push(stack.state);
            return stack.state;
        }
        // The top state is not among the pushed ones.
        let mut count = length - 1;
        if !pushed.is_empty() {
            while count > 0 && pushed.pop().is_some() {
                count -= 1;
            }
            if let Some(&uncovered) = pushed.last() {
                return uncovered;
            }
        }
        stack.below = self.memory.stacks.pop(stack.below, count);
        self.top(stack.below)
    }

    /// Goes on with a walk that has come far down the parser's stack.
    #[cold]
    #[inline(never)]
    fn reduce_with_shortcuts(
        &mut self,
        mut stack: OpenStack,
        lookahead: Option<Terminal>,
    ) -> (Action, OpenStack) {
        if !self.shortcuts_are_current {
            self.memory.shortcuts.update(self.real, self.real_height);
            self.shortcuts_are_current = true;
        }
        // The first, second, fourth, eighth stop and so on get a shortcut. That takes little memory, and a later walk
        // that starts lower still finds one within a distance that the parser has had to pop.
        let mut starts = Vec::new();
        let mut stops = 0_u32;
        loop {
            debug_assert!(
                self.memory.pushed.is_empty(),
                "a goto has just led here from the parser's stack"
            );
            let height = self.memory.stacks.heights(stack.below).shared;
            let mut landing = Landing {
                height,
                state: stack.state,
            };
            stops += 1;
            if stops.is_power_of_two() {
                starts.push(landing);
            }
            if let Some(end) = self.memory.shortcuts.get(landing, lookahead) {
                landing = end;
                stack = OpenStack {
                    below: StackId::real(end.height),
                    state: end.state,
                };
            }
            // The reductions that close a right-recursive list are the same for every token, which can share them.
            if lookahead.is_some() && self.automaton.forced_reduction(stack.state).is_some() {
                (_, stack) = self.reduce_with_shortcuts(stack, None);
            }
            let height = self.memory.stacks.heights(stack.below).shared;
            if let Some(action) = self.reduce_down_to(&mut stack, lookahead, height) {
                for start in starts {
                    if start != landing {
                        self.memory.shortcuts.insert(start, lookahead, landing);
                    }
                }
                return (action, stack);
            }
        }
    }
}

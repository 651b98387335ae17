//! The simulator in a grammar that can fork. A *forked* stack stands for a set of stacks in the graph.
//!
//! A stack is walked in the plain way until it comes to a fork. When a token leaves only one stack of a set, that
//! becomes a plain one again, so that a search can tell when it has seen it before.

use alloc::vec::Vec;

use super::stacks::{Heights, StackId};
use super::walk::{Memory, OpenStack, Walker};
use crate::automaton::machine::{Action, Automaton, State, Terminal};
use crate::broken::broken;
use crate::forks::graph::{Label, LinkId, NodeId};
use crate::forks::live::{LiveStacks, WORK_FOR_A_FORK};
use crate::forks::step::Stepped;

/// A single stack with more links than this stays in the graph.
const MOST_COPIED_LINKS: usize = 256;
/// So much work in the graph counts as one trial.
const WORK_IN_A_TRIAL: usize = 8;

impl Memory {
    /// Whether the parser is within a fork.
    #[inline(always)]
    pub(crate) fn is_forked(&self) -> bool {
        self.live
            .as_ref()
            .is_some_and(|live| !live.heads.is_empty())
    }

    #[inline(always)]
    pub(crate) fn live_stacks(&mut self) -> &mut LiveStacks {
        self.live.get_or_insert_with(LiveStacks::new)
    }

    /// The stacks of a forked id, and their top nodes.
    fn forked(&self, stack: StackId) -> (&LiveStacks, &[LinkId]) {
        match (&self.live, stack.trial_number()) {
            (Some(live), Some(number)) => (live, &live.tried[number]),
            (Some(live), None) => (live, &live.heads),
            (None, _) => broken(),
        }
    }

    /// The top state of the first of the stacks of a forked id.
    pub(super) fn first_top(&self, stack: StackId) -> State {
        let (live, heads) = self.forked(stack);
        live.graph[heads[0]].state
    }

    pub(super) fn first_heights(&self, stack: StackId) -> Heights {
        let (live, heads) = self.forked(stack);
        let mut heights = Heights { shared: 0, own: 0 };
        for link in live.graph.first_path(heads[0]) {
            heights.own += 1;
            if live.graph[link].below.link().is_none() {
                heights.shared = live.graph[link].below.height();
            }
        }
        heights
    }

    /// The first of the stacks of a forked id, as a plain one.
    pub(super) fn first_stack(&mut self, stack: StackId) -> StackId {
        let mut plain = StackId::real(self.first_heights(stack).shared);
        let (live, heads) = self.forked(stack);
        let path = live.graph.first_path(heads[0]);
        let states: Vec<State> = path.map(|link| live.graph[link].state).collect();
        for &state in states.iter().rev() {
            plain = self.stacks.push(plain, state);
        }
        plain
    }
}

impl<A: Automaton> Walker<'_, A> {
    /// As `reduce_all`, over all stacks. If the lookahead is taken, `stack` is of no further use, but for its
    /// `state`: one that shifts it.
    #[inline]
    pub(super) fn try_forks(
        &mut self,
        stack: &mut OpenStack,
        lookahead: Option<Terminal>,
    ) -> Action {
        let mut action = Action::Fail;
        if !stack.below.is_forked() {
            action = self.reduce_all(stack, lookahead);
        }
        match lookahead {
            Some(terminal) if action == Action::Fail => self.try_in_graph(stack, terminal),
            _ => action,
        }
    }

    /// Goes on from a stack that is forked, or that the plain walk has given up on.
    #[inline(never)]
    pub(super) fn try_in_graph(&mut self, stack: &mut OpenStack, terminal: Terminal) -> Action {
        if !stack.below.is_forked() {
            let first = self.automaton.branch(stack.state, terminal, 0).action;
            if !matches!(first, Action::Reduce(_)) {
                return first;
            }
        }
        let automaton = self.automaton;
        let mark = self.memory.live_stacks().graph.mark();
        let heads = self.heads(*stack);
        let live = self.memory.live_stacks();
        let allowance = live.allowance + WORK_FOR_A_FORK;
        let (mut stepper, _) = live.stepper(automaton, self.real, allowance);
        let mut shifted = Vec::new();
        let stepped = stepper.step(&heads, terminal, 0, &mut shifted);
        if let (Stepped::Shifted, Some(&first)) = (stepped, shifted.first()) {
            let below = live.graph[first].below;
            stack.state = match below.link() {
                Some(link) => live.graph[link].state,
                None => self.real.get(below.height() - 1),
            };
        }
        live.graph.truncate(mark);
        action_of(stepped, stack)
    }

    /// Makes the reductions for a terminal on all stacks, and shifts it where it can. The work is added to `trials`.
    #[inline(never)]
    pub(super) fn step_forks(
        &mut self,
        stack: &mut OpenStack,
        terminal: Terminal,
        trials: &mut usize,
    ) -> Action {
        let automaton = self.automaton;
        let mut copied = 0;
        if !stack.below.is_forked() {
            let action = self.reduce_all(stack, Some(terminal));
            if let Action::Shift(target) = action {
                self.push(stack, target);
            }
            if action != Action::Fail || !automaton.is_fork(stack.state, terminal) {
                return action;
            }
            copied = self.memory.stacks.heights(stack.below).own;
        }
        let allowance = self.memory.live_stacks().trial_allowance;
        let Some(left) = allowance.checked_sub(copied as usize) else {
            return Action::Fail;
        };
        let mark = self.memory.live_stacks().graph.mark();
        let heads = self.heads(*stack);
        let live = self.memory.live_stacks();
        let mut shifted = Vec::new();
        let (mut stepper, _) = live.stepper(automaton, self.real, left);
        let stepped = stepper.step(&heads, terminal, 0, &mut shifted);
        live.trial_allowance = live.scratch.allowance;
        *trials += (allowance - live.trial_allowance) / WORK_IN_A_TRIAL;
        if stepped == Stepped::Shifted {
            let id = self.id_of(shifted);
            *stack = self.open(id);
        } else {
            live.graph.truncate(mark);
        }
        action_of(stepped, stack)
    }

    /// The top nodes of an open stack in the graph. A plain one is copied there.
    fn heads(&mut self, stack: OpenStack) -> Vec<LinkId> {
        if stack.below.is_forked() {
            return self.memory.forked(stack.below).1.to_vec();
        }
        let heights = self.memory.stacks.heights(stack.below);
        let mut states = Vec::new();
        let mut rest = stack.below;
        for _ in 0..heights.own {
            states.push(self.top(rest));
            rest = self.memory.stacks.pop(rest, 1);
        }
        states.reverse();
        states.extend(self.own_states(stack));

        let graph = &mut self.memory.live_stacks().graph;
        let mut below = NodeId::real(heights.shared);
        for state in states {
            below = NodeId::of(graph.add(state, below, 0, Label::Given));
        }
        below.link().into_iter().collect()
    }

    /// The set of the stacks of two ids.
    pub(super) fn unite(&mut self, first: StackId, second: StackId) -> StackId {
        let mut heads = Vec::new();
        for stack in [first, second] {
            let open = self.open(stack);
            heads.extend(self.heads(open));
        }
        self.id_of(heads)
    }

    fn id_of(&mut self, heads: Vec<LinkId>) -> StackId {
        let live = self.memory.live_stacks();
        let graph = &live.graph;
        let is_single = heads.len() == 1
            && graph.first_path(heads[0]).enumerate().all(|(count, link)| {
                count < MOST_COPIED_LINKS && graph[link].sibling == LinkId::NONE
            });
        let id = StackId::tried(live.tried.len());
        live.tried.push(heads);
        if is_single {
            self.memory.first_stack(id)
        } else {
            id
        }
    }
}

/// A refusal leaves its state on top of `stack`, as that of a plain walk does.
fn action_of(stepped: Stepped, stack: &mut OpenStack) -> Action {
    match stepped {
        Stepped::Shifted => Action::Shift(stack.state),
        Stepped::Accepted(_) => Action::Accept,
        Stepped::Refused(state) => {
            stack.state = state;
            Action::Fail
        }
        Stepped::OverLimit => Action::Fail,
    }
}

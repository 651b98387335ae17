//! The questions that can be put to the simulator. The rule of `%eof` is here, and nowhere else.

use alloc::vec::Vec;

use super::stacks::{Heights, StackId};
use super::walk::{Memory, OpenStack, Walker};
use crate::automaton::machine::{Action, Automaton, State, Terminal};

use crate::source::upcoming::{Place, Upcoming};
use crate::states::{Frame, States};

/// What comes of giving a terminal to a stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// This is the stack after the shift and the forced reductions that follow it.
    Shifted(StackId),
    Accepted,
    Refused,
}

/// A token that a stack has taken.
#[derive(Clone, Copy)]
pub(crate) struct Shift {
    /// This is after the forced reductions that follow it.
    pub stack: StackId,
    /// How many states there were with the token on top, and after those reductions. Within a fork, both are 0.
    pub height: u32,
    pub height_after: u32,
}

/// A trial counts double for each so many states that a stack has of its own, as it may have to pop them one by one.
const STATES_IN_A_TRIAL: u32 = 64;

/// What happens if the input ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ending {
    Accepted,
    /// It is accepted once this token, that of `%eof`, is supplied.
    AcceptedAfter(Terminal),
    /// The error is found in this state.
    Refused(State),
}

/// Answers questions about one stack of the parser, and about the stacks that tokens would lead to from there.
pub(crate) struct Simulator<'a, A> {
    pub(super) walker: Walker<'a, A>,
    /// How many tokens have been tried. Budgets are counted in these, which are the same for every automaton of a
    /// grammar, whereas its reductions are not.
    pub(crate) trials: usize,
    /// Whether a repair may make up a token for which the grammar has no value.
    pub(crate) inserts_any: bool,
}

/// Whether the parser, in the frame `here`, will end by shifting or accepting a terminal that it is looking at.
#[inline]
pub(crate) fn confirm<A: Automaton>(
    automaton: A,
    states: &mut States,
    memory: &mut Memory,
    here: Frame,
    terminal: Terminal,
) -> bool {
    let mut walker = Walker::new(automaton, states, here.depth, memory);
    let mut stack = walker.open_with(StackId::real(here.depth), here.state);
    // GLR only.
    if A::MAY_FORK {
        return walker.try_forks(&mut stack, Some(terminal)) != Action::Fail;
    }
    walker.reduce_all(&mut stack, Some(terminal)) != Action::Fail
}

/// Whether a parser that is about to read a token can take this one.
#[inline(never)]
pub(crate) fn takes_next<A: Automaton>(
    automaton: A,
    states: &mut States,
    memory: &mut Memory,
    token: Terminal,
) -> bool {
    // GLR only.
    if A::MAY_FORK && memory.is_forked() {
        return Simulator::new(automaton, states, memory).takes(token);
    }
    states.as_after_last_shift(|states| {
        let top = states.top();
        automaton.always_takes(top.state, token) || confirm(automaton, states, memory, top, token)
    })
}

impl<'a, A: Automaton> Simulator<'a, A> {
    /// The stack must be as it was after the last shift.
    pub(crate) fn new(automaton: A, states: &'a mut States, memory: &'a mut Memory) -> Self {
        // GLR only.
        if let (true, Some(live)) = (A::MAY_FORK, &mut memory.live) {
            live.close_lanes(automaton, states);
            live.forget_trials();
        }
        let height = states.top().depth + 1;
        Simulator {
            walker: Walker::new(automaton, states, height, memory),
            trials: 0,
            inserts_any: false,
        }
    }

    pub(crate) fn automaton(&self) -> A {
        self.walker.automaton
    }

    /// The parser's stack, or within a fork all of its stacks.
    pub(crate) fn whole_stack(&self) -> StackId {
        // GLR only.
        if A::MAY_FORK && self.walker.memory.is_forked() {
            return StackId::LIVE;
        }
        StackId::real(self.walker.real_height())
    }

    pub(crate) fn top(&self, stack: StackId) -> State {
        // GLR only.
        if A::MAY_FORK && stack.is_forked() {
            return self.walker.memory.first_top(stack);
        }
        self.walker.top(stack)
    }

    pub(crate) fn heights(&self, stack: StackId) -> Heights {
        // GLR only.
        if A::MAY_FORK && stack.is_forked() {
            return self.walker.memory.first_heights(stack);
        }
        self.walker.memory.stacks.heights(stack)
    }

    /// Frees the memory of every stack but this one and the parser's, and gives its new id. Of a set of stacks that
    /// tokens have led to, it keeps the first.
    pub(crate) fn forget_all_but(&mut self, stack: StackId) -> StackId {
        // GLR only.
        if A::MAY_FORK && stack.is_forked() {
            if stack == StackId::LIVE {
                return stack;
            }
            let first = self.walker.memory.first_stack(stack);
            return self.forget_all_but(first);
        }
        // GLR only.
        if let (true, Some(live)) = (A::MAY_FORK, &mut self.walker.memory.live) {
            live.forget_trials();
        }
        self.walker.memory.stacks.forget_all_but(stack)
    }

    /// The one copy of the walker's loop that these questions share.
    #[inline(never)]
    fn reduce_all(&mut self, stack: &mut OpenStack, lookahead: Option<Terminal>) -> Action {
        // GLR only.
        if A::MAY_FORK {
            return self.walker.try_forks(stack, lookahead);
        }
        self.walker.reduce_all(stack, lookahead)
    }

    /// Makes the reductions for a terminal, and shifts it if it can. The end of the input gets no `%eof` token here.
    pub(super) fn step(&mut self, stack: &mut OpenStack, terminal: Terminal) -> Action {
        // GLR only.
        if A::MAY_FORK {
            return self.walker.step_forks(stack, terminal, &mut self.trials);
        }
        let action = self.reduce_all(stack, Some(terminal));
        if let Action::Shift(target) = action {
            self.walker.push(stack, target);
        }
        action
    }

    /// The `%eof` token is supplied if the input is accepted after it. Otherwise the input ends without it.
    pub(crate) fn ending(&mut self, stack: StackId) -> Ending {
        let end = self.automaton().end_terminal();
        let mut refusal_with_eof = None;
        if let Some(eof) = self.automaton().eof() {
            let mut open = self.walker.open(stack);
            if self.step(&mut open, eof) != Action::Fail
                && self.step(&mut open, end) == Action::Accept
            {
                return Ending::AcceptedAfter(eof);
            }
            refusal_with_eof = Some(open.state);
        }
        let mut open = self.walker.open(stack);
        if self.step(&mut open, end) == Action::Accept {
            Ending::Accepted
        } else {
            Ending::Refused(refusal_with_eof.unwrap_or(open.state))
        }
    }

    /// The state in which a stack refuses a terminal, if it does.
    pub(crate) fn refusal(&mut self, stack: StackId, terminal: Terminal) -> Option<State> {
        if terminal == self.automaton().end_terminal() {
            return match self.ending(stack) {
                Ending::Refused(state) => Some(state),
                Ending::Accepted | Ending::AcceptedAfter(_) => None,
            };
        }
        let mut open = self.walker.open(stack);
        match self.reduce_all(&mut open, Some(terminal)) {
            Action::Fail => Some(open.state),
            _ => None,
        }
    }

    /// The state in which a stack shifts a token, if it does. Of several stacks, the first that does so counts.
    pub(super) fn shifting_state(&mut self, stack: StackId, token: Terminal) -> Option<State> {
        let mut open = self.walker.open(stack);
        match self.reduce_all(&mut open, Some(token)) {
            Action::Fail => None,
            _ => Some(open.state),
        }
    }

    /// Whether the parser's stack takes a terminal.
    pub(crate) fn takes(&mut self, terminal: Terminal) -> bool {
        self.refusal(self.whole_stack(), terminal).is_none()
    }

    /// Whether a repair may make up a token.
    #[inline]
    pub(crate) fn may_insert(&self, terminal: Terminal) -> bool {
        let automaton = self.automaton();
        (self.inserts_any || automaton.can_insert(terminal)) && !automaton.is_marker(terminal)
    }

    /// Gives a terminal to a stack.
    pub(crate) fn feed(&mut self, stack: StackId, terminal: Terminal) -> Outcome {
        if terminal == self.automaton().end_terminal() {
            self.trials += 1;
            return self
                .refusal(stack, terminal)
                .map_or(Outcome::Accepted, |_| Outcome::Refused);
        }
        self.try_shift(stack, terminal)
            .map_or(Outcome::Refused, |shift| Outcome::Shifted(shift.stack))
    }

    /// As `feed`, for a terminal that is not the end of the input.
    pub(crate) fn try_shift(&mut self, stack: StackId, terminal: Terminal) -> Option<Shift> {
        self.trials += 1;
        if !stack.is_forked() {
            self.trials +=
                (self.walker.memory.stacks.heights(stack).own / STATES_IN_A_TRIAL) as usize;
        }
        let mut open = self.walker.open(stack);
        if self.step(&mut open, terminal) == Action::Fail {
            return None;
        }
        let height = self.walker.height(open);
        // An automaton may pass by a state that only renames. After this, all automata agree on the stack.
        if self.automaton().forced_reduction(open.state).is_some() {
            _ = self.reduce_all(&mut open, None);
        }
        Some(Shift {
            height,
            height_after: self.walker.height(open),
            stack: self.walker.close(open),
        })
    }

    /// The terminal that a stack reads at a place, and the place after it.
    pub(crate) fn read_ahead(
        &mut self,
        stack: StackId,
        upcoming: &mut dyn Upcoming,
        place: Place,
    ) -> (Terminal, Place) {
        upcoming.read(place, &mut |token| self.refusal(stack, token).is_none())
    }

    /// How many of the tokens from a place on a stack takes, up to `most`. To accept counts as all of them.
    pub(crate) fn reach(
        &mut self,
        stack: StackId,
        upcoming: &mut dyn Upcoming,
        mut place: Place,
        most: usize,
    ) -> usize {
        let mut open = self.walker.open(stack);
        for count in 0..most {
            self.trials += 1;
            let (terminal, after) =
                upcoming.read(place, &mut |token| self.is_taken_by(&mut open, token));
            if terminal == self.automaton().end_terminal() {
                return if self.is_taken_by(&mut open, terminal) {
                    most
                } else {
                    count
                };
            }
            if self.step(&mut open, terminal) == Action::Fail {
                return count;
            }
            place = after;
        }
        most
    }

    /// Whether an open stack takes a terminal. It stays as it is.
    fn is_taken_by(&mut self, open: &mut OpenStack, terminal: Terminal) -> bool {
        let stack = self.walker.close(*open);
        let is_taken = self.refusal(stack, terminal).is_none();
        *open = self.walker.open(stack);
        is_taken
    }

    /// The frames that forced reductions put on top of what they leave of the parser's stack, from the bottom.
    pub(crate) fn frames_after_forced_reductions(&mut self) -> Vec<Frame> {
        let mut open = self.walker.open(self.whole_stack());
        _ = self.reduce_all(&mut open, None);
        let depths = self.heights(open.below).shared..;
        depths
            .zip(self.walker.own_states(open))
            .map(|(depth, state)| Frame { depth, state })
            .collect()
    }
}

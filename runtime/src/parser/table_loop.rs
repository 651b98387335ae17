//! The LR loop of the fast path, which also calls the state functions and takes over from them.

use core::convert::Infallible;
use core::ops::ControlFlow::{self, Break, Continue};

use super::fast_path::{DEFERRED, Grammar, Halt, Parser, Stop};
use crate::automaton::machine::{Action, Automaton, Production, State, Terminal};
use crate::input::UNREAD;
use crate::sink::events::Item;
use crate::source::streams::Source;
use crate::states::{Exit, Frame};

impl<G: Grammar, S: Source<G>> Parser<G, S> {
    /// Whether actions wait for the next shift. Beside state functions they cannot, as those need their values.
    const DEFERS: bool = S::CONFIRMS && !Self::ASCENDS;

    /// Parses for as long as the input is valid and the source has tokens.
    #[inline]
    pub(super) fn run(&mut self) -> Halt {
        // GLR only.
        if Self::MAY_FORK && self.memory.is_forked() {
            return match self.follow_fork() {
                Break(halt) => halt,
                Continue(_) => self.run(),
            };
        }
        // GLR only.
        if Self::MAY_FORK {
            self.follow_window();
        }
        let Break(halt) = self.run_from(self.states.top());
        halt
    }

    /// As `run`, with a paused source and this as the next terminal.
    pub(super) fn run_on(&mut self, terminal: Terminal) -> Halt {
        debug_assert!(self.source.is_paused());
        self.set_lookahead(terminal);
        self.run()
    }

    /// As `run_on`, for an item or the end of the input. The end may take two turns, the first for the `%eof` token.
    pub(super) fn run_on_item(&mut self, item: Option<Item<G>>) -> Halt {
        let terminal = self.load(item);
        self.run_on(terminal)
    }

    #[inline(never)]
    fn run_from(&mut self, mut here: Frame) -> ControlFlow<Halt, Infallible> {
        let entered = if here.depth == 0 {
            self.enter(here, here.state)
        } else {
            None
        };
        if let Some(exit) = entered {
            here = self.goto_after_reduce(exit)?;
        }
        loop {
            let exit = self.shift_until_reduce(here)?;
            here = self.goto_after_reduce(exit)?;
        }
    }

    /// Takes the goto after a reduction, or takes over from the state functions.
    #[inline(always)]
    fn goto_after_reduce(&mut self, mut exit: Exit) -> ControlFlow<Halt, Frame> {
        while !(Self::ASCENDS && exit.is_stop()) {
            // GLR only.
            if Self::MAY_FORK && exit.depth < self.states.floor {
                self.move_windows(exit.depth);
            }
            let below = self.states.frame(exit.depth);
            let state = self.automaton.goto(below.state, exit.symbol);
            match self.enter(below, state) {
                Some(next) => exit = next,
                None => return Continue(below.goto(state)),
            }
        }
        match self.stop {
            Stop::Halted(halt) => Break(halt),
            Stop::Suspended(here) => {
                self.values.restore_spilled();
                Continue(here)
            }
        }
    }

    /// Shifts until there is something to reduce, and reduces it. A state function may do all of that.
    #[inline(always)]
    fn shift_until_reduce(&mut self, mut here: Frame) -> ControlFlow<Halt, Exit> {
        let production = loop {
            if let Some(production) = self.automaton.forced_reduction(here.state) {
                break production;
            }
            match self.automaton.action(here.state, self.lookahead(here)?) {
                Action::Reduce(production) => break production,
                Action::Shift(state) => {
                    self.run_deferred()?;
                    if let Some(exit) = self.enter(here, state) {
                        return Continue(exit);
                    }
                    self.push_lookahead();
                    self.reserve(here);
                    here = self.consume_lookahead(here).shift(here, state);
                }
                Action::Accept => {
                    self.run_deferred()?;
                    return Break(Halt::Accepted);
                }
                Action::Fail => {
                    // GLR only.
                    if Self::MAY_FORK {
                        here = self.begin_fork(here)?;
                        continue;
                    }
                    return Break(Halt::Refused);
                }
            }
        };
        self.reduce(here, production)
    }

    /// Makes room on the stack for what can follow a frame.
    #[inline(always)]
    fn reserve(&mut self, frame: Frame) {
        // GLR only.
        if Self::MAY_FORK && !self.states.has_room(frame) {
            self.move_windows(frame.depth);
        }
        self.states.reserve(frame);
    }

    /// The next terminal, unless it has to come from a source that is paused.
    #[inline(always)]
    fn lookahead(&mut self, here: Frame) -> ControlFlow<Halt, Terminal> {
        if self.input.terminal == UNREAD && self.source.is_paused() {
            self.states.commit(here);
            return Break(Halt::NeedsToken);
        }
        Continue(self.peek())
    }

    /// Has the sink push the cell of the lookahead. Only a paused parser is given terminals that were made up.
    #[inline(always)]
    fn push_lookahead(&mut self) {
        if self.source.is_paused() && self.input.token.is_none() {
            self.push_made_up();
        } else {
            self.values.push_token(&mut self.input);
        }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn push_made_up(&mut self) {
        match self.recovery.take() {
            Some(recovery) => self.values.push_error(recovery, &mut self.input),
            None => self.values.push_inserted(&mut self.input),
        }
    }

    #[inline(always)]
    fn reduce(&mut self, here: Frame, production: Production) -> ControlFlow<Halt, Exit> {
        let mut shape = None;
        if self.automaton.is_leap(production) {
            // Only the states change.
        } else if Self::DEFERS && self.input.terminal != UNREAD {
            self.defer(here, production)?;
        } else if !Self::DEFERS && !self.confirm(here) {
            return Break(Halt::Refused);
        } else {
            match self.values.reduce(production, &self.input.before) {
                Ok(known) => shape = known,
                Err(error) => return self.action_failed(error),
            }
        }
        let (symbol, length) = shape.unwrap_or_else(|| self.automaton.production(production));
        if self.automaton.has_empty_production() && length == 0 {
            self.reserve(here);
            self.record_before_empty(here);
        }
        Continue(here.reduce(length, symbol))
    }

    #[inline(always)]
    fn defer(&mut self, here: Frame, production: Production) -> ControlFlow<Halt> {
        if self.deferred_count == DEFERRED {
            if !self.confirm(here) {
                return Break(Halt::Refused);
            }
            self.run_deferred()?;
        }
        self.deferred[self.deferred_count % DEFERRED] = production;
        self.deferred_count += usize::from(!self.automaton.is_rename(production));
        Continue(())
    }

    /// Runs the actions that were waiting for the lookahead to be confirmed.
    #[inline(always)]
    pub(super) fn run_deferred(&mut self) -> ControlFlow<Halt> {
        if Self::DEFERS && self.deferred_count > 0 {
            self.run_actions()
        } else {
            Continue(())
        }
    }

    #[inline(never)]
    fn run_actions(&mut self) -> ControlFlow<Halt> {
        for index in 0..core::mem::take(&mut self.deferred_count) {
            if let Err(error) = self
                .values
                .reduce(self.deferred[index % DEFERRED], &self.input.before)
            {
                return self.action_failed(error);
            }
        }
        Continue(())
    }

    #[inline(always)]
    pub(super) fn action_failed<T>(&mut self, error: G::ActionError) -> ControlFlow<Halt, T> {
        _ = self.fail(error);
        Break(Halt::ActionFailed)
    }

    /// Makes a transition in a state function, if there is one for it. They read tokens as they go, so a paused
    /// source rules them out.
    #[inline(always)]
    fn enter(&mut self, below: Frame, state: State) -> Option<Exit> {
        if !Self::ASCENDS || self.source.is_paused() {
            return None;
        }
        self.reserve(below);
        G::enter(self, below, state)
    }
}

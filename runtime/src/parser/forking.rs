//! The parser within a fork. It gives each token to all stacks and keeps it, until one stack is left to replay.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::ControlFlow::{self, Break, Continue};

use super::fast_path::{Grammar, Halt, Parser};
use crate::automaton::machine::{Automaton, Terminal};
use crate::forks::graph::{LinkId, TokenIndex};
use crate::forks::kept::{Fork, Kept, KeptError};
use crate::forks::step::Stepped;
use crate::input::UNREAD;
use crate::source::streams::Source;
use crate::states::Frame;

/// How many states of each stack a sink that watches forks is shown.
const WATCHED_DEPTH: usize = 32;

impl<G: Grammar, S: Source<G>> Parser<G, S> {
    #[inline(always)]
    pub(super) fn fork(&mut self) -> &mut Fork<G> {
        self.fork.get_or_insert_with(Box::default)
    }

    /// Moves the window of states, and that of their starts with it.
    #[cold]
    #[inline(never)]
    pub(super) fn move_windows(&mut self, depth: u32) {
        self.states.move_window(depth);
        self.follow_window();
    }

    #[inline(always)]
    pub(super) fn follow_window(&mut self) {
        if let Some(starts) = self.values.starts() {
            starts.follow(self.states.floor);
        }
    }

    /// Forks in the frame `here`, on the lookahead. It gives the top of the one stack that is left in the end.
    ///
    /// If no stack takes the lookahead, nothing has changed.
    #[inline(never)]
    pub(super) fn begin_fork(&mut self, here: Frame) -> ControlFlow<Halt, Frame> {
        if !self.automaton.is_fork(here.state, self.input.terminal) {
            return Break(Halt::Refused);
        }
        let live = self.memory.live_stacks();
        live.open(here);
        if !G::WATCHES_FORKS {
            live.lanes.open(here);
        }
        let is_in_lanes = live.step_lanes(self.automaton, &self.states, self.input.terminal);
        let before = self.input.before.clone();
        let fork = self.fork();
        fork.tokens.clear();
        fork.tokens.push(Kept {
            terminal: UNREAD,
            token: None,
            start: before.clone(),
            end: before,
            was_paused: false,
        });
        if is_in_lanes {
            self.run_deferred()?;
            self.states.commit(here);
            return match self.finish_step_of_lanes()? {
                Some(top) => Continue(top),
                None => self.follow_fork(),
            };
        }
        let stepped = self.step_stacks(self.input.terminal);
        if let Stepped::Refused(_) = stepped {
            self.memory.live_stacks().close();
            return Break(Halt::Refused);
        }
        self.run_deferred()?;
        self.states.commit(here);
        match self.finish_step(stepped, Vec::new())? {
            Some(top) => Continue(top),
            None => self.follow_fork(),
        }
    }

    /// Goes on with the fork until one stack is left, and gives its top.
    #[inline(never)]
    pub(super) fn follow_fork(&mut self) -> ControlFlow<Halt, Frame> {
        loop {
            if self.input.terminal == UNREAD && self.source.is_paused() {
                return Break(Halt::NeedsToken);
            }
            let terminal = self.peek();
            let live = self.memory.live_stacks();
            let top = if live.step_lanes(self.automaton, &self.states, terminal) {
                self.finish_step_of_lanes()?
            } else {
                self.step_graph(terminal)?
            };
            if let Some(top) = top {
                return Continue(top);
            }
        }
    }

    /// Keeps the lookahead. If one lane is left, it replays that and gives its top.
    #[inline(always)]
    fn finish_step_of_lanes(&mut self) -> ControlFlow<Halt, Option<Frame>> {
        self.keep_lookahead();
        if self.memory.live_stacks().lanes.winner().is_none() {
            return Continue(None);
        }
        Continue(Some(self.replay()?))
    }

    /// Gives the lookahead to the graph. If one stack is left, it replays that and gives its top.
    #[inline(never)]
    fn step_graph(&mut self, terminal: Terminal) -> ControlFlow<Halt, Option<Frame>> {
        let mut stepped = self.step_stacks(terminal);
        let mut others = Vec::new();
        let piece = self.source.last_piece(terminal);
        if let (Some(piece), true) = (piece, self.input.token.is_some()) {
            others = self.read_otherwise(piece, &mut stepped);
        }
        self.finish_step(stepped, others)
    }

    /// Gives a terminal to all stacks.
    #[inline(always)]
    #[allow(clippy::cast_possible_truncation)]
    fn step_stacks(&mut self, terminal: Terminal) -> Stepped {
        let index = self.fork().tokens.len() as TokenIndex;
        let live = self.memory.live_stacks();
        live.undo();
        let first_new = live.graph.next_id();
        let (mut stepper, tops) = live.stepper(self.automaton, &self.states, live.allowance);
        let stepped = stepper.step(tops.heads, terminal, index, tops.shifted);
        if G::WATCHES_FORKS {
            let stacks = live.stacks_in_step(first_new, &self.states, WATCHED_DEPTH);
            self.values.watch_fork(&stacks, terminal);
        }
        stepped
    }

    /// Keeps the lookahead and its `other` readings. If one stack is left, it replays that and gives its top.
    fn finish_step(
        &mut self,
        stepped: Stepped,
        others: Vec<Kept<G::Token, G::Location>>,
    ) -> ControlFlow<Halt, Option<Frame>> {
        match stepped {
            Stepped::Shifted => {}
            Stepped::Refused(_) => return Break(Halt::Refused),
            Stepped::OverLimit => return Break(self.give_up_fork()),
            Stepped::Accepted(top) => {
                _ = self.replay_stack(top)?;
                return Break(Halt::Accepted);
            }
        }
        self.keep_lookahead();
        let tokens = &mut self.fork().tokens;
        if !others.is_empty() {
            tokens.extend(others);
        }
        let count = tokens.len();
        let live = self.memory.live_stacks();
        live.advance(count);
        match live.only_stack() {
            Some(top) => Continue(Some(self.replay_stack(top)?)),
            None => Continue(None),
        }
    }

    #[inline(always)]
    fn keep_lookahead(&mut self) {
        let input = &mut self.input;
        let kept = Kept {
            terminal: core::mem::replace(&mut input.terminal, UNREAD),
            token: input.token.take(),
            start: input.start.clone(),
            end: input.end.clone(),
            was_paused: self.source.is_paused(),
        };
        input.before.clone_from(&input.end);
        if kept.token.is_none() && Some(kept.terminal) != self.automaton.eof() {
            self.keep_made_up();
        }
        self.fork().tokens.push(kept);
    }

    #[cold]
    #[inline(never)]
    fn keep_made_up(&mut self) {
        let recovery = self.recovery.take();
        let span = self.input.error_span.clone();
        let fork = self.fork();
        fork.has_error = true;
        if recovery.is_some() {
            let index = fork.tokens.len();
            fork.errors.push(KeptError {
                index,
                recovery,
                span,
            });
        }
    }

    /// Ends the parse in a fork that has taken too much work.
    #[cold]
    fn give_up_fork(&mut self) -> Halt {
        let first = self.fork.as_ref().and_then(|fork| fork.tokens.get(1));
        let start = first.map_or(&self.input.start, |kept| &kept.start);
        let span = start.clone()..self.input.end.clone();
        self.fork().ambiguous = Some(span.clone());
        self.input.terminal = UNREAD;
        _ = self.fail(G::ambiguity(span, None));
        Halt::ActionFailed
    }

    /// Ends a paused fork with the stack that has the best chance of an `error` production, unless none has any.
    pub(super) fn keep_stack_with_error(&mut self) -> Option<Halt> {
        let live = self.memory.live_stacks();
        let path = live.stack_with_error(self.automaton, &self.states)?;
        Some(self.keep_path(path))
    }

    /// Ends a paused fork with the first of its stacks.
    pub(super) fn keep_first_stack(&mut self) -> Halt {
        let live = self.memory.live_stacks();
        let path = live.graph.first_path(live.heads[0]).collect();
        self.keep_path(path)
    }

    fn keep_path(&mut self, path: Vec<LinkId>) -> Halt {
        self.fork().path = path;
        match self.replay() {
            Break(halt) => halt,
            Continue(_) => self.run(),
        }
    }
}

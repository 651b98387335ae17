//! A parse in progress, and the steps that the table loop shares with the state functions of the `code` back end.
//!
//! The table loop can parse anything. State functions handle valid input on the native stack. On an error or deep
//! nesting they move their values to the heap and return to the loop, which calls them again when it can.
//!
//! Tables reduce on tokens that are refused a few steps later. That is harmless if the parse ends there, but an action
//! cannot be undone, and `1 + 2 ) * 3` must still be 7 once `)` is deleted. So where a parse can go on after an
//! error, no action runs on a lookahead until that is *confirmed*. The table loop defers its actions until it shifts.
//! A state function cannot do so, and asks the simulator.

// GLR only.
use alloc::boxed::Box;

use crate::automaton::machine::{Automaton, Production, State, Terminal};
// GLR only.
use crate::forks::{kept::Fork, starts::Starts};
use crate::input::{Input, UNREAD};
use crate::simulator::questions::{self, Ending, Simulator};
use crate::simulator::walk::Memory;
use crate::sink::events::{Failure, Item, Recovery, Sink};
use crate::source::streams::Source;
use crate::states::{Exit, Frame, States};

/// How many bytes of the native stack the state functions may fill before they move to the heap.
/// Counting bytes and not calls keeps the bound in debug builds, where frames are much larger.
const NATIVE_STACK: usize = 32 << 10;

/// The state functions are left unused if one of their frames may be larger than this. Optimised
/// code overlaps the temporaries that the estimate adds up.
const NATIVE_FRAME: usize = if cfg!(debug_assertions) {
    64 << 10
} else {
    512 << 10
};

/// How many actions the table loop defers before it has the simulator confirm the lookahead. The simulator
/// remembers long chains of reductions, so a wrong token costs no more than this however deep the stack is.
pub(super) const DEFERRED: usize = 32;

/// A sink with its automaton, and with its state functions if it has any.
pub trait Grammar: Sink {
    type Automaton: Automaton;

    /// An upper estimate of the frame of a state function, in bytes, or 0 if there are none.
    const FRAME: usize = 0;
    /// Whether the state functions call [`Parser::confirm`] before each action that needs it.
    const FUNCTIONS_CONFIRM: bool = true;

    /// Makes the transition from `below` to `state` in a state function, if that state has one that
    /// the table loop can call.
    #[inline(always)]
    fn enter(
        _parser: &mut Parser<Self, impl Source<Self>>,
        _below: Frame,
        _state: State,
    ) -> Option<Exit> {
        None
    }

    /// Calls `restore_spilled` on every stack of values.
    fn restore_spilled(&mut self) {}

    /// Without these, the span of an ambiguity starts no earlier than its fork.
    // GLR only.
    #[inline(always)]
    fn starts(&mut self) -> Option<&mut Starts<Self::Location>> {
        None
    }
}

/// Why the fast path has returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Halt {
    Accepted,
    /// The lookahead cannot be taken. It may be an error of the lexer.
    Refused,
    /// The error is in `action_error`.
    ActionFailed,
    /// The source is paused. Every forced reduction is made, and the stack of states is committed.
    NeedsToken,
}

/// Why the state functions have returned to the table loop.
#[derive(Clone, Copy)]
pub(super) enum Stop {
    Suspended(Frame),
    Halted(Halt),
}

/// A parse in progress.
pub struct Parser<G: Grammar, S> {
    /// The sink.
    pub values: G,
    pub input: Input<G::Token, G::Location>,
    pub(super) source: S,
    pub(super) automaton: G::Automaton,
    pub(super) states: States,
    pub(super) memory: Memory,
    pub(super) stop: Stop,
    /// Whether the lookahead is known to be taken.
    confirmed: bool,
    /// Productions that are reduced on the stack of states, and not yet in the sink.
    pub(super) deferred: [Production; DEFERRED],
    pub(super) deferred_count: usize,
    supplied_eof: bool,
    /// What the lookahead stands for, if it is an error of the lexer.
    pub(super) lexer_error: Option<Failure<G>>,
    /// What the lookahead stands for, if it is `error`.
    pub(super) recovery: Option<Recovery<G>>,
    pub(super) action_error: Option<Failure<G>>,
    /// The lowest address that state functions may reach. As much is allowed above the start, so it
    /// does not matter which way the stack grows.
    native_floor: usize,
    /// It is made at the first fork.
    // GLR only.
    pub(super) fork: Option<Box<Fork<G>>>,
}

/// Roughly where the top of the native stack is.
#[inline(always)]
fn native_position() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

impl<G: Grammar, S: Source<G>> Parser<G, S> {
    pub(super) const MAY_FORK: bool = G::Automaton::MAY_FORK;

    /// Whether there are state functions, and they are to be used.
    pub(super) const ASCENDS: bool = G::FRAME > 0
        && G::FRAME <= NATIVE_FRAME
        && S::HAS_TOKENS
        && (G::FUNCTIONS_CONFIRM || !S::CONFIRMS);

    #[inline(always)]
    pub fn new(automaton: G::Automaton, values: G, source: S, start: State) -> Self {
        Parser {
            values,
            input: Input::new(),
            source,
            automaton,
            states: States::new(start),
            memory: Memory::default(),
            stop: Stop::Halted(Halt::Refused),
            confirmed: false,
            deferred: [0; DEFERRED],
            deferred_count: 0,
            supplied_eof: false,
            lexer_error: None,
            recovery: None,
            action_error: None,
            native_floor: native_position().wrapping_sub(NATIVE_STACK),
            // GLR only.
            fork: None,
        }
    }

    /// Goes back to before the first token. The sink and the source must have done so.
    pub(super) fn restart(&mut self) {
        self.input = Input::new();
        self.states = States::new(self.states.get(0));
        self.memory = Memory::default();
        self.deferred_count = 0;
        self.supplied_eof = false;
        // GLR only.
        self.fork = None;
    }

    /// Puts a question to the simulator about the stack as it was after the last shift.
    pub(super) fn ask<R>(
        &mut self,
        question: impl FnOnce(&mut Simulator<'_, G::Automaton>) -> R,
    ) -> R {
        // In edition 2018 a closure would borrow all of `self`.
        let automaton = self.automaton;
        let memory = &mut self.memory;
        self.states
            .as_after_last_shift(|states| question(&mut Simulator::new(automaton, states, memory)))
    }

    /// The next terminal, which may have been read already.
    #[inline(always)]
    pub fn peek(&mut self) -> Terminal {
        if self.input.terminal == UNREAD {
            let terminal = self.read();
            self.set_lookahead(terminal);
        }
        self.input.terminal
    }

    /// The next terminal, which has not been read yet. Unless it is shifted at once, it must go to `set_lookahead`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read(&mut self) -> Terminal {
        if S::IS_LARGE {
            self.read_out_of_line()
        } else {
            self.read_inline()
        }
    }

    #[inline(never)]
    fn read_out_of_line(&mut self) -> Terminal {
        self.read_inline()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_inline(&mut self) -> Terminal {
        debug_assert_eq!(self.input.terminal, UNREAD, "the lookahead would be lost");
        if self.automaton.eof().is_some() && self.supplied_eof {
            return self.load(None);
        }
        let Parser {
            source,
            values,
            automaton,
            states,
            memory,
            ..
        } = self;
        let automaton = *automaton;
        let item = source.next(values, move |terminal| {
            questions::takes_next(automaton, states, memory, terminal)
        });
        self.load(item)
    }

    /// Puts an item, or the end of the input, where the sink will look for it, and gives its terminal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn load(&mut self, item: Option<Item<G>>) -> Terminal {
        if G::LOOKS_AHEAD {
            self.values.set_next(match &item {
                Some(Ok((start, ..))) => start,
                _ => &self.input.end,
            });
        }
        match item {
            Some(Ok(token)) => {
                let terminal = G::terminal(&token.1);
                self.input.set_token(token);
                terminal
            }
            Some(Err(error)) => self.load_lexer_error(error),
            None if self.automaton.eof().is_some() => self.load_eof(),
            None => self.automaton.end_terminal(),
        }
    }

    /// No state takes the unknown terminal, so the parser halts soon and finds the error here.
    #[cold]
    #[inline(never)]
    fn load_lexer_error(&mut self, error: Failure<G>) -> Terminal {
        self.lexer_error = Some(error);
        self.automaton.unknown_terminal()
    }

    /// Supplies the `%eof` token, once, if the simulator says so: the lexer may have given it already, or this start
    /// symbol may have no use for it.
    #[cold]
    #[inline(never)]
    fn load_eof(&mut self) -> Terminal {
        self.input.set_end();
        if !self.supplied_eof {
            let ending = self.ask(|simulator| simulator.ending(simulator.whole_stack()));
            if let Ending::AcceptedAfter(eof) = ending {
                self.supplied_eof = true;
                return eof;
            }
        }
        self.automaton.end_terminal()
    }

    /// Keeps what `read` gave as the lookahead.
    #[inline(always)]
    pub fn set_lookahead(&mut self, terminal: Terminal) {
        self.input.terminal = terminal;
        if S::CONFIRMS {
            self.confirmed = false;
        }
    }

    /// Whether an action may run in the frame `here`. If not, the lookahead is wrong.
    #[inline(always)]
    pub fn confirm(&mut self, here: Frame) -> bool {
        !S::CONFIRMS
            || self.confirmed
            || self.input.terminal == UNREAD
            || self.confirm_new(here, self.input.terminal)
    }

    /// As `confirm`, for what `read` has just given, which it also keeps as the lookahead.
    #[inline(always)]
    pub fn confirm_new(&mut self, here: Frame, terminal: Terminal) -> bool {
        self.input.terminal = terminal;
        if !S::CONFIRMS {
            return true;
        }
        self.confirmed = self.automaton.always_takes(here.state, terminal)
            || questions::confirm(
                self.automaton,
                &mut self.states,
                &mut self.memory,
                here,
                terminal,
            );
        self.confirmed
    }

    /// Writes the state of a goto to the stack, before a shift from it. Gotos skip that, as most are popped at once.
    #[inline(always)]
    pub fn record_state(&mut self, here: Frame) -> &mut Self {
        self.states.record(here);
        self
    }

    /// As `record_state`, where the token to be shifted has been kept as the lookahead.
    #[inline(always)]
    pub fn consume_lookahead(&mut self, here: Frame) -> &mut Self {
        self.input.terminal = UNREAD;
        self.record_state(here)
    }

    /// Goes over the token from `below` to `state`.
    #[inline(always)]
    pub fn shift(&mut self, below: Frame, state: State) -> Frame {
        if G::POSITIONS || S::CONFIRMS || Self::MAY_FORK {
            self.input.before.clone_from(&self.input.end);
        }
        // GLR only.
        if let (true, Some(starts)) = (Self::MAY_FORK, self.values.starts()) {
            let has_empty = self.automaton.has_empty_production();
            starts.shift(below.depth + 1, &self.input.start, has_empty);
        }
        self.states
            .shift(below, state, self.automaton.has_empty_production())
    }

    /// Writes a state to the stack before it reduces an empty production, whose goto starts from there.
    #[inline(always)]
    pub fn record_before_empty(&mut self, here: Frame) {
        // GLR only.
        if let (true, Some(starts)) = (Self::MAY_FORK, self.values.starts()) {
            let mut next = &self.input.start;
            if self.input.terminal == UNREAD {
                next = &self.input.before;
            }
            starts.reduce_empty(here.depth + 1, next);
        }
        self.states.record_before_empty(here);
    }

    /// Whether the state functions have to move to the heap.
    #[inline(always)]
    pub fn is_too_deep(&self, here: Frame) -> bool {
        native_position().wrapping_sub(self.native_floor) > 2 * NATIVE_STACK
            || !self.states.has_room(here)
    }

    /// Has the table loop go on from `here`, where it will find any syntax error by itself.
    #[cold]
    #[inline]
    pub fn suspend(&mut self, here: Frame) -> Exit {
        self.stop = Stop::Suspended(here);
        Exit::STOP
    }

    /// As `suspend`, on a terminal that has not been kept as the lookahead yet.
    #[cold]
    #[inline]
    pub fn suspend_on(&mut self, here: Frame, terminal: Terminal) -> Exit {
        self.set_lookahead(terminal);
        self.suspend(here)
    }

    pub fn accept(&mut self) -> Exit {
        self.stop = Stop::Halted(Halt::Accepted);
        Exit::STOP
    }

    /// Ends the parse with the error of an action.
    #[cold]
    #[inline(never)]
    pub fn fail(&mut self, error: impl Into<Failure<G>>) -> Exit {
        self.action_error = Some(error.into());
        self.stop = Stop::Halted(Halt::ActionFailed);
        Exit::STOP
    }

    /// Takes out the lookahead that was refused: an item, or nothing at the end of the input.
    pub(super) fn take_lookahead(&mut self) -> Option<Item<G>> {
        let terminal = core::mem::replace(&mut self.input.terminal, UNREAD);
        debug_assert_ne!(terminal, UNREAD, "only a token can be refused");
        if terminal == self.automaton.end_terminal() {
            // The last token may still be there, as a sink takes only those whose values it needs.
            self.input.set_end();
            return None;
        }
        match self.lexer_error.take() {
            Some(error) => Some(Err(error)),
            None => self.input.take_spanned().map(Ok),
        }
    }

    /// Puts the stack of states back as it was when the refused token was read, which is how the sink still is.
    pub(super) fn rewind(&mut self) {
        debug_assert!(S::CONFIRMS, "actions may have run on the wrong token");
        self.deferred_count = 0;
        // The refused token does not count as the last one.
        self.input.end.clone_from(&self.input.before);
        self.states.rewind();
        // GLR only.
        if Self::MAY_FORK && self.memory.is_forked() {
            return;
        }
        for frame in self.ask(|simulator| simulator.frames_after_forced_reductions()) {
            self.states.commit(frame);
        }
    }
}

//! Parses past errors, with `error` productions or with repairs.
//!
//! The fast path runs until it refuses a token. The simulator then looks ahead and makes a plan. The source is paused
//! while the fast path is given the planned tokens, and then those that were looked at. After that it runs freely again.

use alloc::vec::Vec;
use core::ops::ControlFlow::{self, Break, Continue};

use super::fast_path::{Grammar, Halt, Parser};
use super::mistakes::{Change, Mistake};
use crate::automaton::machine::{Automaton, Symbol, Terminal};
use crate::errors::{ErrorRecovery, ParseError};
use crate::input::Input;
use crate::simulator::questions::{Simulator, Upcoming};
use crate::simulator::recovery::plan_recovery;
use crate::simulator::repair::{Allowance, Edit, plan_repair};
use crate::sink::events::{Failure, Sink, Spanned};
use crate::source::streams::{Buffered, Lexemes};
use crate::states::Frame;

/// What is done about an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    ErrorProductions,
    Repair,
}

/// The outcome of a parse that goes on after errors.
pub struct Mended<G: Sink> {
    /// Whether it got to the end. The value of the start symbol is then in the sink.
    pub accepted: bool,
    pub mistakes: Vec<Mistake<G>>,
    /// Whether repair has used up its allowance, and ended the input early.
    pub stopped: bool,
}

/// How a parse ends.
#[derive(PartialEq)]
enum End {
    Accepted,
    GaveUp,
}

struct Mender<'p, G: Grammar, I> {
    parser: &'p mut Parser<G, Buffered<G, I>>,
    mistakes: Vec<Mistake<G>>,
    allowance: Allowance,
    /// Whether the next item stands for an error of the lexer that is recorded already.
    has_stand_in: bool,
    stopped: bool,
}

impl<G: Grammar<Token: Clone>, I: Lexemes<G>> Parser<G, Buffered<G, I>> {
    #[inline]
    pub fn parse_past_errors(&mut self, strategy: Strategy) -> Mended<G> {
        let mut mender = Mender {
            parser: self,
            mistakes: Vec::new(),
            allowance: Allowance::new(),
            has_stand_in: false,
            stopped: false,
        };
        let end = loop {
            if let Break(end) = mender.advance(strategy) {
                break end;
            }
        };
        Mended {
            accepted: end == End::Accepted,
            mistakes: mender.mistakes,
            stopped: mender.stopped,
        }
    }
}

impl<G: Grammar<Token: Clone>, I: Lexemes<G>> Mender<'_, G, I> {
    /// Parses one item that was read ahead, or else as many as it can, and deals with the error that stops it.
    #[inline]
    fn advance(&mut self, strategy: Strategy) -> ControlFlow<End> {
        self.parser.source.paused = self.parser.source.has_read_ahead();
        let halt = if self.parser.source.paused {
            self.run_on_next()
        } else {
            self.parser.run()
        };
        if halt != Halt::Refused {
            return self.go_on_after(halt);
        }
        let found = self.parser.take_lookahead();
        self.parser.source.put_back(found);
        self.parser.source.paused = true;
        self.parser.rewind();
        match strategy {
            Strategy::ErrorProductions => self.use_error_production(),
            Strategy::Repair => self.repair(),
        }
    }

    fn run_on_next(&mut self) -> Halt {
        let item = self.parser.source.pop_front();
        self.parser.run_on_item(item)
    }

    fn go_on_after(&mut self, halt: Halt) -> ControlFlow<End> {
        debug_assert_ne!(
            halt,
            Halt::Refused,
            "the simulator has planned a token that the fast path refuses"
        );
        match halt {
            Halt::NeedsToken => Continue(()),
            Halt::Accepted => Break(End::Accepted),
            Halt::Refused => Break(End::GaveUp),
            Halt::ActionFailed => {
                self.mistakes.push(self.parser.take_action_error());
                Break(End::GaveUp)
            }
        }
    }

    /// Records the error at the front of the input, and has a planner look past it.
    fn report_and_plan<Plan>(
        &mut self,
        planner: impl FnOnce(
            &mut Simulator<'_, G::Automaton>,
            Upcoming<'_>,
            &mut Allowance,
        ) -> Option<Plan>,
    ) -> ControlFlow<End, Plan> {
        let found = match self.parser.source.front_mut() {
            None => None,
            Some(Ok(token)) => Some(Ok(token.clone())),
            Some(Err(error)) => {
                // It cannot be copied, so another keeps its place until the plan deletes that.
                self.has_stand_in = true;
                let stand_in = ParseError::InvalidToken {
                    location: G::Location::default(),
                };
                Some(Err(core::mem::replace(error, stand_in)))
            }
        };
        self.mistakes.push(self.parser.describe(found));

        let Parser {
            automaton,
            states,
            memory,
            source,
            ..
        } = &mut *self.parser;
        let mut simulator = Simulator::new(*automaton, states, memory);
        let mut upcoming = |distance| source.peek(distance, *automaton);
        match planner(&mut simulator, &mut upcoming, &mut self.allowance) {
            Some(plan) => Continue(plan),
            None => Break(End::GaveUp),
        }
    }

    /// Takes the next item out of the input. An error of the lexer is recorded, and a token is returned.
    fn delete(&mut self) -> Option<Spanned<G>> {
        match self.parser.source.pop_front()? {
            Ok(token) => return Some(token),
            Err(_) if self.has_stand_in => self.has_stand_in = false,
            Err(error) => self.mistakes.push(self.parser.describe(Some(Err(error)))),
        }
        None
    }

    /// Pops the top of the stack, and gives its symbol.
    fn discard(&mut self, extent: &mut Input<G::Token, G::Location>) -> Symbol {
        let Parser {
            automaton,
            states,
            values,
            ..
        } = &mut *self.parser;
        let top = states.top();
        let symbol = automaton.accessing_symbol(top.state);
        let depth = top.depth - 1;
        states.commit(Frame {
            depth,
            state: states.get(depth),
        });
        values.discard(symbol, extent);
        symbol
    }

    /// Gives the parser a terminal that is not in the input.
    fn make_up(
        &mut self,
        terminal: Terminal,
        start: G::Location,
        end: G::Location,
    ) -> ControlFlow<End> {
        self.parser.input.token = None;
        self.parser.input.start = start;
        self.parser.input.end = end;
        let halt = self.parser.run_on(terminal);
        self.go_on_after(halt)
    }

    #[cold]
    fn use_error_production(&mut self) -> ControlFlow<End> {
        let first = self.mistakes.len();
        let plan =
            self.report_and_plan(|simulator, upcoming, _| plan_recovery(simulator, upcoming))?;
        let mut dropped_tokens = Vec::new();
        for _ in 0..plan.dropped {
            dropped_tokens.extend(self.delete());
        }
        let before = &self.parser.input.before;
        let error = copy_for_action::<G>(&self.mistakes[first].error, before);

        // `error` stands for the popped symbols and the dropped tokens.
        let mut extent = Input::new();
        extent.before = G::Location::clone(before);
        extent.start = dropped_tokens
            .first()
            .map_or(before, |(start, ..)| start)
            .clone();
        extent.end = dropped_tokens
            .last()
            .map_or(before, |(.., end)| end)
            .clone();
        extent.error_span = extent.token_span(!dropped_tokens.is_empty());
        for _ in 0..plan.popped {
            self.discard(&mut extent);
        }
        self.parser.input.error_span = extent.error_span;
        self.parser.input.before = extent.before;
        self.parser.recovery = Some(ErrorRecovery {
            error,
            dropped_tokens,
        });
        self.make_up(
            self.parser.automaton.error_terminal(),
            extent.start,
            extent.end,
        )
    }

    #[cold]
    fn repair(&mut self) -> ControlFlow<End> {
        let first = self.mistakes.len();
        if self.allowance.is_spent() {
            self.stopped |= self.parser.source.peek(1, self.parser.automaton)
                != self.parser.automaton.end_terminal();
            self.parser.source.cut_off();
        }
        let edits = self.report_and_plan(plan_repair)?;
        let mut changes = Vec::new();
        let outcome = edits
            .into_iter()
            .try_for_each(|edit| self.apply(edit, &mut changes));
        self.mistakes[first].repair = changes;
        outcome
    }

    fn apply(&mut self, edit: Edit, changes: &mut Vec<Change<G::Location>>) -> ControlFlow<End> {
        match edit {
            Edit::Shift => {
                let halt = self.run_on_next();
                self.go_on_after(halt)?;
            }
            Edit::Insert(terminal) => {
                let location = self.parser.input.before.clone();
                changes.push(Change::Insert(terminal, location.clone()));
                self.make_up(terminal, location.clone(), location)?;
            }
            Edit::Delete => changes.push(match self.delete() {
                Some((start, token, end)) => Change::Delete(G::terminal(&token), start..end),
                None => Change::SkipLexerError,
            }),
            Edit::Discard => changes.push(Change::Discard(self.discard(&mut Input::new()))),
        }
        Continue(())
    }
}

/// The caller gets the error itself. A user's error need not be `Clone`, so an action gets `InvalidToken` for that.
fn copy_for_action<G: Sink<Token: Clone>>(error: &Failure<G>, before: &G::Location) -> Failure<G> {
    match error {
        ParseError::UnrecognizedToken { token, expected } => ParseError::UnrecognizedToken {
            token: token.clone(),
            expected: expected.clone(),
        },
        ParseError::UnrecognizedEof { location, expected } => ParseError::UnrecognizedEof {
            location: location.clone(),
            expected: expected.clone(),
        },
        ParseError::InvalidToken { location } => ParseError::InvalidToken {
            location: location.clone(),
        },
        ParseError::ExtraToken { .. } | ParseError::User { .. } => ParseError::InvalidToken {
            location: before.clone(),
        },
    }
}

//! Carries out a plan on a paused parser: deletes items, pops symbols, and gives it tokens that are made up.

use alloc::vec::Vec;
use core::ops::Range;

use super::fast_path::{Grammar, Halt, Parser};
use super::mender::{MOST_ERRORS, Mender, Strategy};
use super::mistakes::{Change, Mistake};
use crate::automaton::machine::{Automaton, Symbol, Terminal};
use crate::errors::{ErrorRecovery, ParseError};
use crate::input::Input;
use crate::repair::plan::{Allowance, Edit};
use crate::simulator::questions::{Outcome, Simulator};
use crate::simulator::recovery::RecoveryPlan;
use crate::sink::events::{Failure, Item, Sink, Spanned};
use crate::sink::positions::TokenSpan;
use crate::source::mendable::Mendable;
use crate::source::upcoming::{Presence, Upcoming};
use crate::states::Frame;

impl<G: Grammar<Token: Clone>, S: Mendable<G>> Parser<G, S> {
    /// Takes the next item out of the input unparsed. It is read for the present stack, with `pushed` on top if given.
    pub fn take_item(&mut self, pushed: Option<Terminal>) -> Option<Item<G>> {
        let Parser {
            automaton,
            states,
            memory,
            source,
            values,
            ..
        } = self;
        let mut simulator = Simulator::new(*automaton, states, memory);
        source.take_first(values, &mut |token| {
            let mut stack = simulator.whole_stack();
            if let Some(Outcome::Shifted(above)) =
                pushed.map(|terminal| simulator.feed(stack, terminal))
            {
                stack = above;
            }
            simulator.refusal(stack, token).is_none()
        })
    }
}

impl<G: Grammar<Token: Clone>, S: Mendable<G>> Mender<'_, G, S> {
    /// Has `planner` look at the stack and at the input that is left.
    pub(super) fn plan<Plan>(
        &mut self,
        planner: impl FnOnce(
            &mut Simulator<'_, G::Automaton>,
            &mut dyn Upcoming,
            &mut Allowance,
        ) -> Plan,
    ) -> Plan {
        let Parser {
            automaton,
            states,
            memory,
            source,
            values,
            ..
        } = &mut *self.parser;
        let allowance = &mut self.allowance;
        let mut simulator = Simulator::new(*automaton, states, memory);
        simulator.inserts_any = !G::NEEDS_VALUES;
        source.look_ahead(values, *automaton, |upcoming| {
            planner(&mut simulator, upcoming, allowance)
        })
    }

    pub(super) fn run_on_next(&mut self) -> Halt {
        let item = self.parser.take_item(None);
        self.parser.run_on_item(item)
    }

    /// Takes out the next item, as `take_item` does. An error of the lexer is recorded.
    pub(super) fn delete(&mut self, pushed: Option<Terminal>) -> Option<Deleted<G>> {
        let item = match self.parser.take_item(pushed)? {
            Ok(token) => {
                let span = token.0.clone()..token.2.clone();
                self.parser.values.pass_over(G::terminal(&token.1), span);
                return Some(Deleted::Token(token));
            }
            item => item,
        };
        let mut span = None;
        if self.has_stand_in {
            self.has_stand_in = false;
        } else if self.is_scripted {
            span = self.parser.source.explain(&item).map(|detail| detail.span);
        } else if self.strategy == Strategy::Both && self.mistakes.len() >= MOST_ERRORS {
            _ = self.stopped_after.get_or_insert(self.mistakes.len());
            self.parser.source.cut_off();
            let before = &self.parser.input.before;
            return Some(Deleted::LexerError(before.clone()..before.clone()));
        } else {
            let detail = self.parser.source.explain(&item);
            self.mistakes.push(Mistake {
                detail,
                ..self.parser.describe(Some(item))
            });
        }
        let Parser {
            automaton,
            input,
            values,
            ..
        } = &mut *self.parser;
        let mistakes = &self.mistakes;
        let span = span.or_else(|| mistakes.last()?.span());
        let span = span.unwrap_or_else(|| input.before.clone()..input.before.clone());
        values.pass_over(automaton.unknown_terminal(), span.clone());
        Some(Deleted::LexerError(span))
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
    fn make_up(&mut self, terminal: Terminal, start: G::Location, end: G::Location) -> Halt {
        self.parser.values.set_next(&start);
        self.parser.input.token = None;
        self.parser.input.start = start;
        self.parser.input.end = end;
        let halt = self.parser.run_on(terminal);
        debug_assert_ne!(
            halt,
            Halt::Refused,
            "the simulator has planned a token that the fast path refuses"
        );
        halt
    }

    /// `index` is that of the mistake. `error` stands for the popped symbols and the dropped tokens. It starts out as
    /// `gap`, and grows over those.
    pub(super) fn use_error_production(
        &mut self,
        plan: &RecoveryPlan,
        index: usize,
        gap: Range<G::Location>,
    ) -> Halt {
        let error_terminal = self.parser.automaton.error_terminal();
        let before = self.parser.input.before.clone();
        let error = copy_for_action::<G>(&self.mistakes[index].error, &before);
        let mut extent = Input::new();
        extent.start = gap.start;
        extent.end = gap.end;
        extent.error_span = TokenSpan::empty(&before);
        extent.before = before;
        for popped in 0..plan.popped {
            let symbol = self.discard(&mut extent);
            if popped < plan.followed.unwrap_or(0) {
                self.parser.source.follow_repair(symbol, Presence::Removed);
            }
        }

        let mut dropped_tokens = Vec::new();
        for _ in 0..plan.dropped {
            if let Some(Deleted::Token(token)) = self.delete(Some(error_terminal)) {
                if plan.followed.is_some() {
                    let terminal = G::terminal(&token.1);
                    self.parser
                        .source
                        .follow_repair(terminal, Presence::Removed);
                }
                dropped_tokens.push(token);
            }
        }
        if let (Some((start, ..)), Some((.., end))) =
            (dropped_tokens.first(), dropped_tokens.last())
        {
            if plan.popped == 0 {
                extent.start = start.clone();
            }
            extent.end = end.clone();
            extent.error_span =
                TokenSpan::join([&extent.error_span, &TokenSpan::new(start, end, true)]);
        }
        self.parser.input.before = extent.before;
        self.parser.input.error_span = extent.error_span;
        self.parser.recovery = Some(ErrorRecovery {
            error,
            dropped_tokens,
        });
        self.make_up(error_terminal, extent.start, extent.end)
    }

    /// Makes some edits, and lists them as the repair of the mistake at `index`. Those of a script are listed already,
    /// and have no index.
    ///
    /// The plan may have had to guess what a lexer's action gives, and then one of its shifts or insertions can be
    /// refused. The plan ends there, and the next error follows.
    pub(super) fn repair(&mut self, edits: &[Edit], index: Option<usize>) -> Halt {
        for &edit in edits {
            let mut halt = Halt::NeedsToken;
            let change = match edit {
                Edit::Shift => {
                    halt = self.run_on_next();
                    None
                }
                Edit::Insert(terminal)
                    if !self.parser.ask(|simulator| simulator.takes(terminal)) =>
                {
                    break;
                }
                Edit::Insert(terminal) => {
                    let location = self.parser.input.before.clone();
                    self.parser
                        .source
                        .follow_repair(terminal, Presence::Inserted);
                    halt = self.make_up(terminal, location.clone(), location.clone());
                    Some(Change::Insert(terminal, location))
                }
                Edit::Delete => self.delete(None).map(|deleted| match deleted {
                    Deleted::Token((start, token, end)) => {
                        Change::Delete(G::terminal(&token), start..end)
                    }
                    Deleted::LexerError(span) => Change::SkipLexerError(span),
                }),
                Edit::SkipTo(offset) => {
                    let span = self.parser.source.skip_to(offset);
                    let unknown = self.parser.automaton.unknown_terminal();
                    self.parser.values.pass_over(unknown, span.clone());
                    Some(Change::Delete(unknown, span))
                }
                Edit::Discard => Some(Change::Discard(self.discard(&mut Input::new()))),
            };
            if let Some(Change::Delete(symbol, _) | Change::Discard(symbol)) = change {
                self.parser.source.follow_repair(symbol, Presence::Removed);
            }
            if let Some(index) = index {
                self.mistakes[index].repair.extend(change);
            }
            if halt != Halt::NeedsToken {
                return halt;
            }
        }
        Halt::NeedsToken
    }
}

pub(super) enum Deleted<G: Sink> {
    Token(Spanned<G>),
    LexerError(Range<G::Location>),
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

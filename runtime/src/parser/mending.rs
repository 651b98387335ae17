//! Parses past errors, with `error` productions or with repairs.
//!
//! The fast path runs until it refuses a token. The simulator then looks ahead and makes a plan. The source is paused
//! while the fast path is given the planned tokens, and then those that were looked at. After that it runs freely again.
//!
//! A source that has the text does better. At the first error it makes a script of all repairs, which may lie before
//! the places where their errors show. The parser starts again if it has to, and halts at each of them.

use alloc::vec::Vec;
use core::ops::Range;

use super::fast_path::{Grammar, Halt, Parser};
use super::mistakes::{Change, Mistake};
use super::script::{Request, Script};
use crate::automaton::machine::{Automaton, Symbol, Terminal};
use crate::detail::{Cause, Detail};
use crate::errors::{ErrorRecovery, ParseError};
use crate::input::Input;
use crate::repair::last_resort::skip_damage;
use crate::repair::plan::{Allowance, Edit};
use crate::repair::scout::Scout;
use crate::repair::search::plan_repair;
use crate::simulator::questions::{Outcome, Simulator};
use crate::simulator::recovery::{RecoveryPlan, plan_recovery};
use crate::sink::events::{Failure, Item, Sink, Spanned};
use crate::sink::positions::TokenSpan;
use crate::source::upcoming::{Mendable, Presence, Upcoming};
use crate::states::Frame;

/// With `Strategy::Both`, the input is not read past this many errors.
const MOST_ERRORS: usize = 1_000;

/// How many tokens past an error each repair for it is followed, where there is no script.
const HORIZON: usize = 1_000;

/// What is done about an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    Stop,
    ErrorProductions,
    Repair,
    /// An `error` production if one fits, and else a repair.
    Both,
}

/// The outcome of a parse that goes on after errors.
pub struct Mended<G: Sink> {
    /// Whether it got to the end. The value of the start symbol is then in the sink.
    pub accepted: bool,
    pub mistakes: Vec<Mistake<G>>,
    /// Whether there were so many that the input was ended early.
    pub stopped: bool,
}

/// Whether the source may still be asked for a script.
#[derive(Clone, Copy)]
enum Stage {
    Undiagnosed,
    /// The script of this request was hasty, and had so many mistakes. One more calls for a thorough one.
    Hasty(Request, usize),
    Done,
}

struct Mender<'p, G: Grammar, S> {
    parser: &'p mut Parser<G, S>,
    strategy: Strategy,
    mistakes: Vec<Mistake<G>>,
    allowance: Allowance,
    /// Whether the next item stands for an error of the lexer that is recorded already.
    has_stand_in: bool,
    /// Whether a search for an `error` production has come to nothing.
    has_sought_in_vain: bool,
    /// How many mistakes there were when the input was ended early. Any later ones come of that.
    stopped_after: Option<usize>,
    stage: Stage,
    /// The repairs that are yet to be made.
    script: Script<G>,
    /// Whether the edits that are being made are those of the script, which has their errors.
    is_scripted: bool,
    /// The errors of a script that the parser could not go back for. They are reported in the place of its own.
    diagnosed: Option<Vec<Mistake<G>>>,
}

impl<G: Grammar<Token: Clone>, S: Mendable<G>> Parser<G, S> {
    #[inline]
    pub fn parse_past_errors(&mut self, strategy: Strategy) -> Mended<G> {
        let mut mender = Mender {
            parser: self,
            strategy,
            mistakes: Vec::new(),
            allowance: Allowance::new(),
            has_stand_in: false,
            has_sought_in_vain: false,
            stopped_after: None,
            stage: Stage::Undiagnosed,
            script: Script::default(),
            is_scripted: false,
            diagnosed: None,
        };
        let accepted = mender.run();
        if let Some(count) = mender.stopped_after {
            mender.mistakes.truncate(count);
        }
        if let Some(diagnosed) = mender.diagnosed {
            mender.mistakes = diagnosed;
        }
        Mended {
            accepted,
            mistakes: mender.mistakes,
            stopped: mender.stopped_after.is_some(),
        }
    }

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
    /// Returns whether the input is accepted in the end.
    #[inline]
    fn run(&mut self) -> bool {
        let mut halt = Halt::NeedsToken;
        loop {
            halt = match halt {
                Halt::Accepted => return true,
                Halt::NeedsToken if self.is_at_scene() => self.play_scene(),
                Halt::NeedsToken if self.parser.source.has_read_ahead() => self.run_on_next(),
                Halt::NeedsToken => {
                    self.parser.source.set_paused(false);
                    self.parser.run()
                }
                Halt::Refused if self.parser.source.take_sprung() => {
                    _ = self.parser.take_lookahead();
                    self.parser.source.set_paused(true);
                    self.parser.rewind();
                    Halt::NeedsToken
                }
                Halt::Refused => match self.mend() {
                    Some(halt) => halt,
                    None => return false,
                },
                Halt::ActionFailed => {
                    self.report_action();
                    return false;
                }
            };
        }
    }

    fn run_on_next(&mut self) -> Halt {
        let item = self.parser.take_item(None);
        self.parser.run_on_item(item)
    }

    #[cold]
    fn report_action(&mut self) {
        let mut mistake = self.parser.take_action_error();
        if self.strategy == Strategy::Both && mistake.detail.is_none() {
            let last_end = &self.parser.input.before;
            mistake.detail = Some(Detail {
                span: last_end.clone()..last_end.clone(),
                cause: Cause::Unknown,
            });
        }
        let mistakes = self.diagnosed.as_mut().unwrap_or(&mut self.mistakes);
        mistakes.push(mistake);
    }

    /// Has the source make a script, if the mistake at `index` calls for one. Returns whether the parser is to follow it.
    fn diagnose(&mut self, index: usize) -> bool {
        let Parser {
            automaton,
            states,
            source,
            values,
            ..
        } = &mut *self.parser;
        let request = match core::mem::replace(&mut self.stage, Stage::Done) {
            Stage::Undiagnosed if index == 0 => Request {
                start: states.get(0),
                tokens_before: source.given(),
                may_be_hasty: values.can_restart(),
            },
            Stage::Hasty(request, count) if index == count => Request {
                may_be_hasty: false,
                ..request
            },
            _ => return false,
        };
        let script = source.diagnose(values, *automaton, request, &mut self.allowance);
        let Some(first) = script.scenes.front() else {
            return false;
        };
        if script.is_hasty {
            self.stage = Stage::Hasty(request, first.mistakes.len());
        }
        let is_here = index == 0 && first.tokens_before == source.given();
        if values.can_restart() && !(is_here && source.has_gone_back()) {
            values.restart();
            source.restart();
            self.parser.restart();
            self.has_stand_in = false;
        } else if !is_here {
            let mistakes = script.scenes.into_iter().flat_map(|scene| scene.mistakes);
            self.diagnosed = script.is_complete.then(|| mistakes.collect());
            return false;
        }
        self.mistakes.clear();
        self.script = script;
        self.set_trap();
        // Any forced reductions at the start are made before the first token is read or inserted.
        self.parser.source.set_paused(true);
        true
    }

    fn set_trap(&mut self) {
        let next = self.script.scenes.front();
        self.parser
            .source
            .set_trap(next.map_or(usize::MAX, |scene| scene.tokens_before));
    }

    #[inline]
    fn is_at_scene(&self) -> bool {
        let next = self.script.scenes.front();
        next.is_some_and(|scene| scene.tokens_before == self.parser.source.given())
    }

    /// Makes the next repair of the script.
    #[cold]
    fn play_scene(&mut self) -> Halt {
        let Some(scene) = self.script.scenes.pop_front() else {
            return Halt::NeedsToken;
        };
        self.set_trap();
        // GLR only.
        if Parser::<G, S>::MAY_FORK && self.parser.memory.is_forked() {
            self.parser.fork().has_error = true;
        }
        self.mistakes.extend(scene.mistakes);
        self.is_scripted = true;
        let halt = self.repair(&scene.edits, &mut Vec::new());
        self.is_scripted = false;
        halt
    }

    /// Deals with the refused token, unless there is no way to.
    #[cold]
    fn mend(&mut self) -> Option<Halt> {
        let index = self.mistakes.len();
        self.report_refusal();
        if self.strategy == Strategy::Stop {
            _ = self.delete(None);
            return None;
        }
        // The script has not foreseen this error, so the rest of it does not hold.
        self.script = Script::default();
        self.set_trap();
        let has_too_many = self.strategy == Strategy::Both && self.mistakes.len() >= MOST_ERRORS;
        if self.stopped_after.is_none() && (has_too_many || self.allowance.is_spent()) {
            self.stopped_after = Some(self.mistakes.len());
            self.parser.source.cut_off();
        }
        // GLR only.
        if Parser::<G, S>::MAY_FORK && self.parser.memory.is_forked() {
            return self.go_on_in_fork(index);
        }
        self.go_on(index)
    }

    /// As `go_on`, for all stacks of a fork. Only one stack can be popped, so the others may have to be given up.
    // GLR only.
    fn go_on_in_fork(&mut self, index: usize) -> Option<Halt> {
        self.parser.fork().has_error = true;
        let mut halt = None;
        if self.seeks_production() {
            if let Some(plan) = self.plan_recovery() {
                return Some(self.use_error_production(&plan, index));
            }
            halt = self.parser.keep_stack_with_error();
        }
        if halt.is_none() && self.strategy != Strategy::ErrorProductions {
            if let Some(halt) = self.go_on_by_repair(index) {
                return Some(halt);
            }
            halt = Some(self.parser.keep_first_stack());
        }
        match halt? {
            Halt::NeedsToken => self.go_on(index),
            halt => Some(halt),
        }
    }

    /// Makes a plan for the mistake at `index`, and carries it out.
    fn go_on(&mut self, index: usize) -> Option<Halt> {
        if self.seeks_production() {
            if let Some(plan) = self.plan_recovery() {
                return Some(self.use_error_production(&plan, index));
            }
            self.has_sought_in_vain = true;
        }
        if self.strategy == Strategy::ErrorProductions {
            return None;
        }
        if let Some(halt) = self.go_on_by_repair(index) {
            return Some(halt);
        }
        let edits = self.plan(|simulator, upcoming, _| skip_damage(simulator, upcoming))?;
        self.mistakes[index].is_guess = true;
        Some(self.repair_mistake(&edits, index))
    }

    /// Repairs the mistake at `index`, unless there is no good way to.
    fn go_on_by_repair(&mut self, index: usize) -> Option<Halt> {
        if self.diagnose(index) {
            return Some(self.parser.run());
        }
        let plan = self.plan(|simulator, upcoming, allowance| {
            plan_repair(&mut Scout::new(simulator, 0), upcoming, HORIZON, allowance)
        })?;
        self.mistakes[index].finding = plan.finding.map(|span| self.parser.source.locate(span));
        self.mistakes[index].is_guess = plan.is_guess;
        Some(self.repair_mistake(&plan.edits, index))
    }

    fn repair_mistake(&mut self, edits: &[Edit], index: usize) -> Halt {
        let mut changes = Vec::new();
        let halt = self.repair(edits, &mut changes);
        self.mistakes[index].repair = changes;

        halt
    }

    /// A search that fails may read all of the input, so that cannot be done for every error.
    fn seeks_production(&self) -> bool {
        match self.strategy {
            Strategy::Both => !self.has_sought_in_vain || self.allowance.has_trials(),
            strategy => strategy == Strategy::ErrorProductions,
        }
    }

    fn plan_recovery(&mut self) -> Option<RecoveryPlan> {
        self.plan(|simulator, upcoming, allowance| {
            let plan = plan_recovery(simulator, upcoming);
            if plan.is_none() {
                allowance.spend(simulator.trials);
            }
            plan
        })
    }

    /// Records the error, and puts the parser and its source back to just before the refused item.
    fn report_refusal(&mut self) {
        let parser = &mut *self.parser;
        let found = parser.take_lookahead();
        parser.source.set_paused(true);
        parser.rewind();
        let detail = found.as_ref().and_then(|item| parser.source.explain(item));
        let copy = match &found {
            None => None,
            Some(Ok(token)) => Some(Ok(token.clone())),
            Some(Err(_)) => {
                // It cannot be copied, so another keeps its place until the plan deletes that.
                self.has_stand_in = true;
                Some(Err(ParseError::InvalidToken {
                    location: G::Location::default(),
                }))
            }
        };
        parser.source.put_back(&mut parser.values, copy);
        self.mistakes.push(Mistake {
            detail,
            ..parser.describe(found)
        });
    }

    fn plan<Plan>(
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

    /// Takes out the next item, as `take_item` does. An error of the lexer is recorded.
    fn delete(&mut self, pushed: Option<Terminal>) -> Option<Deleted<G>> {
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

    /// `index` is that of the mistake. `error` stands for the popped symbols and the dropped tokens.
    fn use_error_production(&mut self, plan: &RecoveryPlan, index: usize) -> Halt {
        let error_terminal = self.parser.automaton.error_terminal();
        let before = self.parser.input.before.clone();
        let error = copy_for_action::<G>(&self.mistakes[index].error, &before);
        let mut extent = Input::new();
        extent.start = before.clone();
        extent.end = before.clone();
        extent.before = before;
        extent.error_span = extent.token_span(false);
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

    /// Makes some edits, and adds them to `changes`. The plan may have had to guess what a lexer's action gives, and then one of
    /// its shifts or insertions can be refused. The plan ends there, and the next error follows.
    fn repair(&mut self, edits: &[Edit], changes: &mut Vec<Change<G::Location>>) -> Halt {
        for (index, &edit) in edits.iter().enumerate() {
            let follows_deletion =
                matches!(edits[..index].last(), Some(Edit::Delete | Edit::SkipTo(_)));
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
                    // In the place of a deleted token, it belongs where that was.
                    match changes.last() {
                        Some(Change::Delete(_, span)) if follows_deletion => {
                            Some(Change::Insert(terminal, span.end.clone()))
                        }
                        _ => Some(Change::Insert(terminal, location)),
                    }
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
            changes.extend(change);
            if halt != Halt::NeedsToken {
                return halt;
            }
        }
        Halt::NeedsToken
    }
}

enum Deleted<G: Sink> {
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

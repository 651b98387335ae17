//! Parses past errors, with `error` productions or with repairs.
//!
//! The fast path runs until it refuses a token. The simulator then looks ahead and makes a plan. The source is paused
//! while the fast path is given the planned tokens, and then those that were looked at. After that it runs freely again.

use alloc::vec::Vec;

use super::fast_path::{Grammar, Halt, Parser};
use super::mender::{MOST_ERRORS, Mender, Stage, Strategy};
use super::mistakes::Mistake;
use super::script::Script;
use crate::automaton::machine::Automaton;
use crate::detail::{Cause, Confidence, Detail};
use crate::errors::ParseError;
use crate::repair::last_resort::skip_damage;
use crate::repair::plan::Allowance;
use crate::repair::scout::Scout;
use crate::repair::search::plan_repair;
use crate::simulator::recovery::{RecoveryPlan, plan_recovery};
use crate::sink::events::Sink;
use crate::source::mendable::Mendable;

/// How many tokens past an error each repair for it is followed, where there is no script.
const HORIZON: usize = 1_000;

/// The outcome of a parse that goes on after errors.
pub struct Mended<G: Sink> {
    /// Whether it got to the end. The value of the start symbol is then in the sink.
    pub accepted: bool,
    pub mistakes: Vec<Mistake<G>>,
    /// Whether there were so many that the input was ended early.
    pub stopped: bool,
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

    #[cold]
    fn report_action(&mut self) {
        let mut mistake = self.parser.take_action_error();
        if self.strategy == Strategy::Both && mistake.span().is_none() {
            let last_end = &self.parser.input.before;
            mistake.detail = Some(Detail {
                span: last_end.clone()..last_end.clone(),
                cause: Cause::Unknown,
            });
        }
        let mistakes = self.diagnosed.as_mut().unwrap_or(&mut self.mistakes);
        mistakes.push(mistake);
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
                return Some(self.recover_as_yacc(&plan, index));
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
            if let Some(halt) = self.recover(index) {
                return Some(halt);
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
        self.mistakes[index].confidence = Confidence::Guess;
        Some(self.repair(&edits, Some(index)))
    }

    /// Repairs the mistake at `index`, unless there is no good way to.
    fn go_on_by_repair(&mut self, index: usize) -> Option<Halt> {
        if self.diagnose(index) {
            return Some(self.parser.run());
        }
        let plan = self.plan(|simulator, upcoming, allowance| {
            plan_repair(&mut Scout::new(simulator, 0), upcoming, HORIZON, allowance)
        })?;
        self.mistakes[index].finding = plan.finding.located(|span| self.parser.source.locate(span));
        self.mistakes[index].confidence = plan.confidence;
        Some(self.repair(&plan.edits, Some(index)))
    }

    /// A search that fails may read all of the input, so that cannot be done for every error.
    fn seeks_production(&self) -> bool {
        match self.strategy {
            Strategy::Both => !self.has_sought_in_vain || self.allowance.has_trials(),
            strategy => strategy == Strategy::ErrorProductions,
        }
    }

    /// Goes on with an `error` production, unless none fits.
    fn recover(&mut self, index: usize) -> Option<Halt> {
        // LALRPOP only.
        if self.parser.automaton.recovers_as_lalrpop() {
            return self.recover_as_lalrpop(index);
        }
        let plan = self.plan_recovery()?;
        Some(self.recover_as_yacc(&plan, index))
    }

    fn recover_as_yacc(&mut self, plan: &RecoveryPlan, index: usize) -> Halt {
        let last_end = self.parser.input.before.clone();
        self.use_error_production(plan, index, last_end.clone()..last_end)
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
}

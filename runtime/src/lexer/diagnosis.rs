//! Finds all errors of a text with no action of the parser, and so can repair each before the place where it shows.
//!
//! The outcome is a script for the parser: what to change after how many tokens, and the errors to report for that.

use alloc::vec;

use super::lexicon::Actions;
use super::trials::Trials;
use crate::automaton::machine::Automaton;
use crate::parser::mistakes::{Change, Mistake, Refusal, parse_error};
use crate::parser::script::{Request, Scene, Script};
use crate::repair::plan::{Allowance, Edit, Fate, RepairPlan};
use crate::repair::scout::{Point, Scout};
use crate::repair::search::plan_repair;
use crate::simulator::questions::Simulator;
use crate::sink::events::Sink;
use crate::source::upcoming::{Upcoming, ends_after};

/// How many tokens past an error each repair for it is followed.
const HORIZON: usize = 30_000;
/// The same for a hasty script.
const NEAR_HORIZON: usize = 48;

/// A script ends after this many errors.
const MOST_MISTAKES: usize = 900;

pub(super) struct Doctor<'d, 't, 's, 'a, 'input, G: Sink, X: Actions<'input, G>, A> {
    pub trials: &'d mut Trials<'t, 'input, X, G>,
    pub scout: Scout<'s, 'a, A>,
}

impl<'input, G: Sink<Token: Clone>, X, A: Automaton> Doctor<'_, '_, '_, '_, 'input, G, X, A>
where
    X: Actions<'input, G, Token = G::Token, Location = G::Location, Error = G::Error> + Clone,
{
    /// There is no script if the scout does not find the first error where the parser has.
    ///
    /// It ends before an error that has no good repair, or that may be one for an `error` production.
    pub(super) fn diagnose(mut self, request: Request, allowance: &mut Allowance) -> Script<G> {
        let mut script = Script::default();
        let mut mistakes = 0;
        while self.scout.find_error(self.trials) {
            let here = self.scout.here;
            let is_astray =
                mistakes == 0 && self.trials.distance(here.place) != request.tokens_before;
            let is_for_production =
                mistakes > 0 && self.scout.simulator.can_shift_error(here.stack);
            if is_astray
                || is_for_production
                || mistakes >= MOST_MISTAKES
                || !allowance.has_trials()
            {
                return script;
            }
            if mistakes == 0 && request.may_be_hasty {
                let Some(plan) = plan_repair(&mut self.scout, self.trials, NEAR_HORIZON, allowance)
                else {
                    return script;
                };
                if plan.fate != Fate::Refused {
                    script.scenes.push_back(self.scene(&plan));
                    script.is_hasty = true;
                    return script;
                }
            }
            let Some(plan) = plan_repair(&mut self.scout, self.trials, HORIZON, allowance) else {
                return script;
            };
            let scene = self.scene(&plan);
            mistakes += scene.mistakes.len();
            script.scenes.push_back(scene);
            if plan.fate == Fate::Accepted {
                break;
            }
        }
        script.is_complete = mistakes > 0;
        script
    }

    /// Describes the error that the scout is at, and takes it through the repair.
    ///
    /// The changes are listed here, and not as the parser makes them, since a parser that cannot go back never does.
    fn scene(&mut self, plan: &RepairPlan) -> Scene<G> {
        let error_point = self.scout.here;
        let mut mistakes = vec![self.describe(&error_point)];
        mistakes[0].finding = plan.finding.located(X::locate);
        mistakes[0].confidence = plan.confidence;
        let automaton = self.scout.simulator.automaton();
        let (wrong, _) = self.scout.read(self.trials, &error_point);

        self.scout.go_back(plan.back);
        let tokens_before = self.trials.distance(self.scout.here.place);
        let mut kept_end = self.scout.here.end;
        for &edit in &plan.edits {
            let before = self.scout.here;
            let token = self.scout.apply(self.trials, edit);
            let span = X::locate(token.start..token.end);
            match edit {
                Edit::Insert(terminal) => mistakes[0].repair.push(Change::Insert(
                    terminal,
                    X::locate(kept_end..kept_end).start,
                )),
                Edit::Delete if token.terminal == automaton.unknown_terminal() => {
                    mistakes[0].repair.push(Change::SkipLexerError(span));
                    if token.start != wrong.start {
                        mistakes.push(self.describe(&before));
                    }
                }
                Edit::Delete => mistakes[0]
                    .repair
                    .push(Change::Delete(token.terminal, span)),
                Edit::SkipTo(offset) => {
                    let span = X::locate(before.end..offset);
                    mistakes[0]
                        .repair
                        .push(Change::Delete(automaton.unknown_terminal(), span));
                }
                Edit::Shift => kept_end = token.end,
                Edit::Discard => {}
            }
        }
        Scene {
            tokens_before,
            edits: plan.edits.clone(),
            mistakes,
        }
    }

    /// The error for the item at a point.
    fn describe(&mut self, point: &Point) -> Mistake<G> {
        let simulator: &mut Simulator<'_, A> = self.scout.simulator;
        let automaton = simulator.automaton();
        let (item, detail) = self.trials.item(point.place, &mut |token| {
            simulator.refusal(point.stack, token).is_none()
        });
        let refusal = Refusal::new::<G, A>(simulator, point.stack, item.as_ref());
        let last_end = X::locate(point.end..point.end).start;
        let expected = &refusal.expected.tokens;
        let is_last = || ends_after(self.trials, point.place, automaton);
        let error = parse_error::<G>(automaton, item, &last_end, expected, is_last);
        Mistake {
            detail,
            ..refusal.into_mistake(error)
        }
    }
}

//! Carries out a plan of `%lalrpop_recovery`, with the positions and the lists of expected tokens that LALRPOP gives.

use super::fast_path::{Grammar, Halt};
use super::mender::{Mender, Strategy};
use super::mistakes::labels;
use crate::automaton::machine::{Automaton, Production};
use crate::errors::ParseError;
use crate::simulator::lalrpop::{Sequel, plan_recovery};
use crate::simulator::recovery::RecoveryPlan;
use crate::source::mendable::Mendable;

impl<G: Grammar<Token: Clone>, S: Mendable<G>> Mender<'_, G, S> {
    /// Goes on after the mistake at `index`, unless no `error` production fits. An entry that can also repair is then
    /// as it was.
    pub(super) fn recover_as_lalrpop(&mut self, index: usize) -> Option<Halt> {
        let can_repair = self.strategy != Strategy::ErrorProductions;
        let plan = self.plan(|simulator, upcoming, allowance| {
            let plan = plan_recovery(simulator, upcoming, can_repair);
            if plan.sequel == Sequel::Fails {
                allowance.spend(simulator.trials);
            }
            _ = simulator.forget_all_but(simulator.whole_stack());
            plan
        });
        if can_repair && plan.sequel == Sequel::Fails {
            return None;
        }

        let last_end = self.parser.input.before.clone();
        let mut next_start = last_end.clone();
        match &mut self.mistakes[index].error {
            ParseError::UnrecognizedToken { expected, .. }
            | ParseError::UnrecognizedEof { expected, .. }
                if !can_repair =>
            {
                *expected = labels(self.parser.automaton, &plan.expected);
            }
            _ => {}
        }
        if let ParseError::UnrecognizedToken { token, .. } = &self.mistakes[index].error {
            next_start = token.0.clone();
        }

        // The symbol on top ends with the last token, unless it ends with an empty production.
        let mut top_end = last_end;
        for &production in &plan.reductions {
            if self.parser.automaton.production(production).1 == 0 {
                top_end = next_start.clone();
            }
            if let Err(error) = self.reduce_for_good(production) {
                _ = self.parser.fail(error);
                return Some(Halt::ActionFailed);
            }
        }
        match plan.sequel {
            Sequel::Resumes(popped) => {
                let end = if popped == 0 {
                    next_start
                } else {
                    top_end.clone()
                };
                let plan = RecoveryPlan {
                    popped,
                    dropped: plan.dropped,
                    followed: None,
                };
                Some(self.use_error_production(&plan, index, top_end..end))
            }
            Sequel::Unreadable if plan.dropped > 0 => {
                self.report_unreadable(plan.dropped);
                None
            }
            Sequel::Unreadable | Sequel::Fails => None,
        }
    }

    /// Makes a reduction whatever the lookahead is, in the sink and on the stack of states.
    fn reduce_for_good(&mut self, production: Production) -> Result<(), G::ActionError> {
        let parser = &mut *self.parser;
        if !parser.automaton.is_leap(production) {
            _ = parser.values.reduce(production, &parser.input.before)?;
        }
        let (symbol, length) = parser.automaton.production(production);
        let below = parser.states.frame(parser.states.top().depth - length);
        let state = parser.automaton.goto(below.state, symbol);
        parser.states.commit(below.goto(state));
        Ok(())
    }

    /// Drops some tokens, and reports the item after them, which ends the parse.
    fn report_unreadable(&mut self, dropped: usize) {
        for _ in 0..dropped {
            _ = self.delete(None);
        }
        let item = self.parser.take_item(None);
        let mistake = self.parser.describe(item);
        self.mistakes.push(mistake);
    }
}

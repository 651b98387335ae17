//! Plans how to go on with an `error` production, as yacc does.

use super::questions::{Outcome, Simulator};
use super::stacks::StackId;
use crate::automaton::machine::{Action, Automaton};
use crate::source::upcoming::{Place, Upcoming};

/// The parser pops states, shifts `error`, and drops tokens. The next token is then sure to be taken, so recovery
/// always ends.
pub(crate) struct RecoveryPlan {
    pub popped: u32,
    pub dropped: usize,
}

/// `upcoming` starts with the wrong token. Within a fork, nothing is popped.
pub(crate) fn plan_recovery<A: Automaton>(
    simulator: &mut Simulator<'_, A>,
    upcoming: &mut dyn Upcoming,
) -> Option<RecoveryPlan> {
    let automaton = simulator.automaton();
    let error = automaton.error_terminal();
    let whole = simulator.whole_stack();
    let mut height = 1;
    if !whole.is_forked() {
        height = simulator.heights(whole).shared;
    }
    let mut dropped = 0;
    let mut place = Place::FIRST;
    for popped in 0..height {
        let mut stack = whole;
        if popped > 0 {
            stack = StackId::real(height - popped);
        }
        let stack = simulator.forget_all_but(stack);
        // Only the top may reduce first, as yacc's default reductions would have had it do.
        if popped > 0
            && !matches!(
                automaton.action(simulator.top(stack), error),
                Action::Shift(_)
            )
        {
            continue;
        }
        let Outcome::Shifted(after_error) = simulator.feed(stack, error) else {
            continue;
        };
        loop {
            let (terminal, after) = simulator.read(after_error, upcoming, place);
            if simulator.refusal(after_error, terminal).is_none() {
                return Some(RecoveryPlan { popped, dropped });
            }
            // Where yacc would give up at the end of the input, a production further out may still take it.
            if terminal == automaton.end_terminal() {
                break;
            }
            dropped += 1;
            simulator.trials += 1;
            place = upcoming.forget_all_but(after);
        }
    }
    None
}

//! Plans how to go on with an `error` production, as yacc does.
//!
//! `%layout` has counted the brackets and blocks among the tokens that `error` stands for. If the text closes those
//! brackets before the parser goes on, no harm is done. Otherwise the source has to follow the plan, and go on as if
//! the text did not have these tokens. With `line: error NL`:
//!
//! ```text
//! f(a a,        The text closes this bracket, so `error` stands for both lines.
//!   b)
//! g(a           It never closes this one. Once the source has heard that it is popped, the line ends here.
//! c
//! ```

use alloc::vec::Vec;

use super::questions::{Outcome, Simulator};
use super::stacks::StackId;
use crate::automaton::machine::{Action, Automaton, Symbol};
use crate::source::upcoming::{Place, Presence, Upcoming};

/// A bracket that is still open after this many dropped tokens is taken to be unclosed.
const LONGEST_BRACKET: usize = 1_000;

/// The parser pops states, shifts `error`, and drops tokens. The next token is then sure to be taken, so recovery
/// always ends.
pub(crate) struct RecoveryPlan {
    pub popped: u32,
    pub dropped: usize,
    /// If the source is to follow the plan, it hears of this many of the popped symbols, and of each dropped token.
    /// Any further symbols are popped for a production that takes only the end of the input.
    pub followed: Option<u32>,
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
    let mut followed = None;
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
        if followed.is_none() {
            let symbols = top_symbols(simulator, height, popped);
            if let Some(dropped) = drop_as_written(simulator, upcoming, after_error, &symbols) {
                return Some(RecoveryPlan {
                    popped,
                    dropped,
                    followed: None,
                });
            }
            for symbol in symbols {
                place = upcoming.after_repair(place, symbol, Presence::Removed);
            }
            followed = Some(popped);
        }
        loop {
            let (terminal, after) = simulator.read_ahead(after_error, upcoming, place);
            if simulator.refusal(after_error, terminal).is_none() {
                return Some(RecoveryPlan {
                    popped,
                    dropped,
                    followed,
                });
            }
            // Where yacc would give up at the end of the input, a production further out may still take it.
            if terminal == automaton.end_terminal() {
                break;
            }
            dropped += 1;
            simulator.trials += 1;
            place = upcoming.after_repair(after, terminal, Presence::Removed);
            place = upcoming.forget_all_but(place);
        }
    }
    None
}

/// The top `count` symbols of the parser's stack, which has `height` states, in the order in which they are popped.
fn top_symbols<A: Automaton>(simulator: &Simulator<'_, A>, height: u32, count: u32) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for popped in 0..count {
        let state = simulator.top(StackId::real(height - popped));
        symbols.push(simulator.automaton().accessing_symbol(state));
    }
    symbols
}

/// How many tokens are dropped if the source hears nothing of the plan. There is no answer if they or the `popped`
/// symbols would leave something open in the source.
fn drop_as_written<A: Automaton>(
    simulator: &mut Simulator<'_, A>,
    upcoming: &mut dyn Upcoming,
    after_error: StackId,
    popped: &[Symbol],
) -> Option<usize> {
    let mut removed = popped.to_vec();
    let mut place = Place::FIRST;
    for dropped in 0..LONGEST_BRACKET {
        let (terminal, after) = simulator.read_ahead(after_error, upcoming, place);
        if simulator.refusal(after_error, terminal).is_none() {
            for symbol in removed {
                if upcoming.after_repair(after, symbol, Presence::Removed) != after {
                    return None;
                }
            }
            return Some(dropped);
        }
        if terminal == simulator.automaton().end_terminal() {
            return None;
        }
        removed.push(terminal);
        place = after;
    }
    None
}

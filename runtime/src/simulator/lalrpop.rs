//! Plans how to go on with an `error` production as LALRPOP does, for `%lalrpop_recovery`.
//!
//! yacc pops as little as it can, and then drops tokens. LALRPOP drops as few tokens as it can, and pops whatever that
//! takes. It also sets out from another stack, since it first makes every reduction that has the wrong token among its
//! LALR lookaheads, and then every one that has `error` there. With `term: NUM | "(" sum ")" | error`:
//!
//! ```text
//! 1 + 2 )       `)` can follow a `sum` somewhere, so all that was read is reduced to one.
//! sum )         No state takes `)` after `error`, so it is dropped.
//! error         The start state takes `error` and then the end. In yacc, this would be `1 + error`.
//! ```

use alloc::vec;
use alloc::vec::Vec;

use super::questions::Simulator;
use super::stacks::StackId;
use crate::automaton::machine::{Action, Automaton, Production, Terminal};
use crate::source::upcoming::{Place, Upcoming};

/// At most this many states are popped for a token, so that many errors on a deep stack take linear time.
const DEEPEST: u32 = 1_000;

pub(crate) struct Plan {
    /// These come first, even if the parser then cannot go on.
    pub reductions: Vec<Production>,
    /// What the parser could take after the reductions on the wrong token. Those may have ruled some tokens out.
    pub expected: Vec<Terminal>,
    pub dropped: usize,
    pub sequel: Sequel,
}

/// What follows the reductions and the dropped tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sequel {
    /// So many states are popped and `error` is shifted. The next token is then sure to be taken.
    Resumes(u32),
    /// The next item is an error of the lexer, or a token that the grammar does not know.
    Unreadable,
    /// No state can take `error` and then any of the tokens that are left.
    Fails,
}

/// `upcoming` starts with the wrong token. An item that is no token of the grammar is dropped only if `drops_any`.
pub(crate) fn plan_recovery<A: Automaton>(
    simulator: &mut Simulator<'_, A>,
    upcoming: &mut dyn Upcoming,
    drops_any: bool,
) -> Plan {
    let automaton = simulator.automaton();
    let whole = simulator.whole_stack();
    let (mut terminal, mut after) = simulator.read_ahead(whole, upcoming, Place::FIRST);
    let mut reductions = Vec::new();
    let mut stack = whole;
    if terminal != automaton.unknown_terminal() {
        stack = reduce_on(simulator, whole, terminal, &mut reductions);
    }
    let expected = simulator.expected_of(stack);
    if terminal != automaton.unknown_terminal() || drops_any {
        stack = reduce_on(
            simulator,
            stack,
            automaton.error_terminal(),
            &mut reductions,
        );
    }

    let mut is_hopeless = vec![false; automaton.unknown_terminal() as usize + 1];
    let mut dropped = 0;
    let sequel = loop {
        if terminal == automaton.unknown_terminal() && !drops_any {
            break Sequel::Unreadable;
        }
        if !is_hopeless[terminal as usize] {
            if let Some(popped) = fewest_pops(simulator, stack, terminal) {
                break Sequel::Resumes(popped);
            }
            is_hopeless[terminal as usize] = true;
        }
        if terminal == automaton.end_terminal() {
            break Sequel::Fails;
        }
        dropped += 1;
        simulator.trials += 1;
        let place = upcoming.forget_all_but(after);
        (terminal, after) = upcoming.read(place, &mut |_| true);
    };
    Plan {
        reductions,
        expected,
        dropped,
        sequel,
    }
}

/// Makes the reductions that have a terminal among their lookaheads, and adds them to `made`.
fn reduce_on<A: Automaton>(
    simulator: &mut Simulator<'_, A>,
    stack: StackId,
    terminal: Terminal,
    made: &mut Vec<Production>,
) -> StackId {
    let automaton = simulator.automaton();
    let start = simulator.top(StackId::real(1));
    let mut open = simulator.walker.open(stack);
    while let Action::Reduce(production) = automaton.action(open.state, terminal) {
        if !automaton.is_lookahead(start, open.state, terminal) {
            break;
        }
        simulator.trials += 1;
        simulator.walker.reduce(&mut open, production);
        made.push(production);
    }
    simulator.walker.close(open)
}

/// How many states have to be popped until one can take `error` and then a terminal.
fn fewest_pops<A: Automaton>(
    simulator: &mut Simulator<'_, A>,
    mut stack: StackId,
    terminal: Terminal,
) -> Option<u32> {
    let automaton = simulator.automaton();
    let heights = simulator.heights(stack);
    let mut height = heights.shared + heights.own;
    // The input ends only once.
    if terminal != automaton.end_terminal() {
        height = height.min(DEEPEST + 1);
    }
    for popped in 0..height {
        if popped > 0 {
            stack = simulator.walker.memory.stacks.pop(stack, 1);
        }
        if let Action::Shift(state) =
            automaton.action(simulator.top(stack), automaton.error_terminal())
        {
            simulator.trials += 1;
            let after_error = simulator.walker.memory.stacks.push(stack, state);
            if simulator.refusal(after_error, terminal).is_none() {
                return Some(popped);
            }
        }
    }
    None
}

//! Finds hidden left recursion that a `%glr` parser would not get out of.
//!
//! Such recursion lets a parser reduce empty productions for ever. Normally one of those reductions is in a conflict,
//! and a fork tries the way out too. But precedence, or a `%glr` that names other rules, can leave it with no fork.

use super::actions::Action;
use super::settled::Automaton;
use super::skeleton::StateId;
use crate::grammar::{self, Grammar, TerminalId};
use crate::support::diagnostic::Diagnostic;

const MOST_REDUCTIONS: usize = 1_000_000;

/// There are errors only if the parser can loop outside a fork.
pub fn check(grammar: &Grammar, automaton: &Automaton, diagnostics: &mut Vec<Diagnostic>) {
    if !grammar.is_glr {
        return;
    }
    let errors = grammar::hidden_left_recursions(grammar);
    if errors.is_empty() {
        return;
    }
    let reachable = automaton.reachable(grammar);
    let mut states = automaton.states.ids().filter(|&state| reachable[state]);
    if states.any(|state| can_loop_in(grammar, automaton, state)) {
        let note = "`%glr` allows this only where the parser forks, and here it would not";
        diagnostics.extend(errors.into_iter().map(|error| error.note(note)));
    }
}

fn can_loop_in(grammar: &Grammar, automaton: &Automaton, state: StateId) -> bool {
    let reductions = &automaton.actions[state].reductions;
    if !reductions
        .iter()
        .any(|&(id, _)| grammar.productions[id].rhs.is_empty())
    {
        return false;
    }
    // No token stands for one that the grammar does not know.
    let mut lookaheads = grammar.terminals.ids().map(Some).chain([None]);
    lookaheads.any(|lookahead| grows_for_ever(grammar, automaton, state, lookahead))
}

/// Whether the reductions from a state come back to a state that they have left under them on the stack.
fn grows_for_ever(
    grammar: &Grammar,
    automaton: &Automaton,
    start: StateId,
    lookahead: Option<TerminalId>,
) -> bool {
    let mut stack = vec![start];
    let mut state = start;
    // Only a grammar with a cycle or a huge empty derivation goes on for longer, and that has its own error.
    for _ in 0..MOST_REDUCTIONS {
        let action = match lookahead {
            Some(token) => automaton.action_or_fallback(grammar, state, token),
            None => automaton
                .fallback(grammar, state)
                .map_or(Action::Fail, Action::Reduce),
        };
        let Action::Reduce(id) = action else {
            return false;
        };
        let production = &grammar.productions[id];
        if production.rhs.len() >= stack.len() || grammar.is_start(id) {
            return false;
        }
        stack.truncate(stack.len() - production.rhs.len());
        state = automaton.states[stack[stack.len() - 1]].goto(production.lhs);
        if stack.contains(&state) {
            return true;
        }
        stack.push(state);
    }
    false
}

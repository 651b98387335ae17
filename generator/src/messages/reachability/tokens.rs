//! What `Automaton::action_or_fallback` does in a state, for whole sets of tokens at once.

use crate::automaton::{Automaton, StateId};
use crate::grammar::bits::{self, TerminalSet};
use crate::grammar::{Grammar, ProductionId};

/// A production, and the tokens on which a state reduces it.
pub struct Reduction {
    pub production: ProductionId,
    pub tokens: TerminalSet,
}

/// The terminals that can come next in an input, which are all but `error`.
pub fn possible(grammar: &Grammar) -> TerminalSet {
    let mut tokens = grammar.no_terminals();
    for terminal in grammar.terminals.ids() {
        tokens.insert(terminal);
    }
    tokens.remove(grammar.error());
    tokens
}

/// The tokens on which a state reports an error.
pub fn refused(
    grammar: &Grammar,
    automaton: &Automaton,
    state: StateId,
    possible: &TerminalSet,
) -> TerminalSet {
    let mut tokens = match automaton.fallback(grammar, state) {
        Some(_) => grammar.no_terminals(),
        None => without_action(automaton, state, possible),
    };
    for token in automaton.actions[state].forbidden() {
        tokens.insert(token);
    }
    tokens
}

/// The reductions of a state, including those that it makes for want of any other action. Accepting
/// is left out.
pub fn reductions(
    grammar: &Grammar,
    automaton: &Automaton,
    state: StateId,
    possible: &TerminalSet,
) -> Vec<Reduction> {
    let fallback = automaton.fallback(grammar, state);
    let mut reductions = Vec::new();
    for (production, mut tokens) in automaton.actions[state].reductions.iter().cloned() {
        if grammar.is_start(production) {
            continue;
        }
        if fallback == Some(production) {
            let others = without_action(automaton, state, possible);
            bits::union(tokens.words_mut(), others.words());
        }
        reductions.push(Reduction { production, tokens });
    }
    reductions
}

pub fn reductions_in_forks(
    grammar: &Grammar,
    automaton: &Automaton,
    state: StateId,
) -> Vec<Reduction> {
    let mut reductions = Vec::new();
    for (token, fork) in automaton.actions[state].forks() {
        for &production in fork.reductions.iter().filter(|&&id| !grammar.is_start(id)) {
            let mut tokens = grammar.no_terminals();
            tokens.insert(token);
            reductions.push(Reduction { production, tokens });
        }
    }
    reductions
}

/// The tokens on which a state has no action, and had none before precedence was applied.
fn without_action(automaton: &Automaton, state: StateId, possible: &TerminalSet) -> TerminalSet {
    let actions = &automaton.actions[state];
    let mut tokens = possible.clone();
    for &(token, _) in &automaton.states[state].shifts {
        tokens.remove(token);
    }
    for choice in &actions.choices {
        tokens.remove(choice.token);
    }
    for (_, reduced) in &actions.reductions {
        bits::subtract(tokens.words_mut(), reduced.words());
    }
    tokens
}

//! Finds every state in which an error can be found, with a shortest sentence for each.
//!
//! Once conflicts are settled, whether a goto can be taken depends on the token that its phrase starts
//! with and on the token after it. This is the problem of Bour and Pottier, "Faster Reachability
//! Analysis for LR(1) Parsers" (2021), who make it small by putting tokens that act alike into
//! classes. Here the classes arise on demand, as the sets of lookaheads with which a state is actually
//! reached.
//!
//! `solver` finds the words that lead to each state, shortest first, each with the tokens that can
//! come next. The first such word with a next token that the state refuses gives its sentence.

mod solver;
mod tokens;

use std::collections::BTreeMap;

use crate::automaton::recogniser::{Recognition, recognise};
use crate::automaton::{Automaton, StateId};
use crate::grammar::{Grammar, Symbol, TerminalId, bits};
use crate::support::diagnostic::Diagnostic;
use solver::{FactId, Sentence, Solver};

/// A way to an error: the word of a fact, and then a token that its state refuses.
#[derive(Clone, Copy)]
struct Failure {
    fact: FactId,
    token: TerminalId,
}

/// A shortest sentence that goes wrong in a state.
pub struct Example {
    pub state: StateId,
    pub sentence: Sentence,
    /// Whether a complete file needs an entry for the state.
    pub is_required: bool,
}

impl Example {
    /// The sentence as a file has it.
    pub fn spell(&self, grammar: &Grammar) -> String {
        let mut text = format!("{}:", grammar.starts[self.sentence.start].name.text);
        for &token in &self.sentence.tokens {
            text.push(' ');
            text += grammar.name(Symbol::Terminal(token));
        }
        text
    }
}

/// One for each state in which an error can be found. Fails if the sentences would be too long to write out.
pub fn examples(grammar: &Grammar, automaton: &Automaton) -> Result<Vec<Example>, Box<Diagnostic>> {
    let mut examples = search(grammar, automaton, false)?;
    if automaton.has_forks {
        examples.extend(search(grammar, automaton, true)?);
        examples = with_all_stacks(grammar, automaton, examples);
    }
    Ok(examples)
}

fn search(
    grammar: &Grammar,
    automaton: &Automaton,
    follows_forks: bool,
) -> Result<Vec<Example>, Box<Diagnostic>> {
    let mut solver = Solver::new(grammar, automaton, follows_forks);
    let failures = shortest_failures(grammar, automaton, &mut solver);

    let mut size = automaton.listing_size(grammar);
    for failure in failures.values() {
        size = size.saturating_add(solver.length(failure.fact));
    }
    grammar.check_output("the list of sentences", size)?;

    let mut examples = Vec::new();
    for (state, failure) in failures {
        let mut sentence = solver.sentence(failure.fact);
        if failure.token != grammar.end() {
            sentence.tokens.push(failure.token);
        }
        examples.push(Example {
            state,
            sentence,
            is_required: failure.token != grammar.end() && !only_accepts(grammar, automaton, state),
        });
    }
    Ok(examples)
}

/// The search follows one stack. Within a fork another may take the token, or be the first to refuse it.
fn with_all_stacks(
    grammar: &Grammar,
    automaton: &Automaton,
    examples: Vec<Example>,
) -> Vec<Example> {
    let mut by_state: BTreeMap<StateId, Example> = BTreeMap::new();
    for example in examples {
        let Sentence { start, tokens } = &example.sentence;
        if let Recognition::Refused { at, state } = recognise(grammar, automaton, *start, tokens)
            && at + 1 >= tokens.len()
            && by_state
                .get(&state)
                .is_none_or(|other| tokens.len() < other.sentence.tokens.len())
        {
            by_state.insert(state, Example { state, ..example });
        }
    }
    by_state.into_values().collect()
}

/// Menhir's parsers stop reading in such a state, so they never see a token too many.
fn only_accepts(grammar: &Grammar, automaton: &Automaton, state: StateId) -> bool {
    let reductions = &automaton.actions[state].reductions;
    matches!(reductions[..], [(production, _)] if grammar.is_start(production))
        && automaton.possible_shifts(state).next().is_none()
}

/// The end of the input is no token, so a failure on it counts only if the state has no other.
fn shortest_failures(
    grammar: &Grammar,
    automaton: &Automaton,
    solver: &mut Solver<'_>,
) -> BTreeMap<StateId, Failure> {
    let possible = tokens::possible(grammar);
    let mut failures: BTreeMap<StateId, Failure> = BTreeMap::new();
    while let Some(arrival) = solver.next_arrival() {
        let earlier = failures.get(&arrival.state).copied();
        if earlier.is_some_and(|earlier| earlier.token != grammar.end()) {
            continue;
        }
        let mut refused = tokens::refused(grammar, automaton, arrival.state, &possible);
        bits::intersect(refused.words_mut(), arrival.next.words());
        // The end of the input comes after all tokens in a set.
        let Some(token) = refused.iter().next() else {
            continue;
        };
        if earlier.is_none() || token != grammar.end() {
            let fact = arrival.fact;
            failures.insert(arrival.state, Failure { fact, token });
        }
    }
    failures
}

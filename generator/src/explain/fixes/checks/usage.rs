//! Looks for a production that a fix leaves unused, although no sentence is lost.
//!
//! The automaton does not always show that. If `,` is an operator and wins against the `,` of a list of arguments, the
//! states for a second argument are still there, but no input leads to them.

use super::probes::{self, Action, Extent};
use super::runs::Runs;
use crate::explain::fixes::subject::Subject;
use crate::grammar::{ProductionId, bits};
use crate::support::ids::IdVec;
use crate::support::order::Order;

/// A production is tried in this many states, before this many tokens in each.
const MOST_STATES: usize = 12;
const MOST_TOKENS: usize = 8;

/// Whether each of `productions` is in some parse, of those so far or of a sentence that is made for it.
pub fn are_used(runs: &mut Runs<'_>, productions: &[ProductionId]) -> bool {
    let subject = runs.subject;
    let Subject {
        grammar, automaton, ..
    } = subject;
    let mut unseen = productions.to_vec();
    unseen.retain(|&id| !runs.has_reduced(id) && !grammar.is_start(id));
    unseen.order();
    unseen.dedup();
    if unseen.is_empty() {
        return true;
    }
    let mut actions = Vec::new();
    for &production in &unseen {
        let item = grammar.last_item(production);
        let mut states = automaton.states.ids().collect::<Vec<_>>();
        states.retain(|&state| automaton.core(state).reductions.contains(&production));
        for state in states.into_iter().take(MOST_STATES) {
            let tokens: Vec<_> =
                bits::terminals(automaton.lookahead(grammar, state, item)).collect();
            let spread = tokens
                .iter()
                .rev()
                .step_by(tokens.len().div_ceil(MOST_TOKENS).max(1));
            actions.extend(spread.map(|&token| Action { state, item, token }));
        }
    }
    for extent in [Extent::ShortestOnly, Extent::WithVariations] {
        let probes = probes::through(subject, &actions, extent);
        runs.work += probes.work;
        for probe in &probes.sentences {
            runs.run(probe);
            if unseen.iter().all(|&id| runs.has_reduced(id)) {
                return true;
            }
        }
    }
    false
}

/// How many productions the parser could not reduce, whichever way its open conflicts went.
pub fn never_reduced(subject: Subject<'_>) -> usize {
    let automaton = subject.automaton;
    let reachable = automaton.reachable(subject.grammar);
    let mut is_reduced: IdVec<ProductionId, bool> =
        IdVec::filled(false, subject.grammar.productions.len());
    for (state, actions) in automaton.actions.entries() {
        if !reachable[state] {
            continue;
        }
        for &(production, _) in &actions.reductions {
            is_reduced[production] = true;
        }
        for &production in actions.conflicts().flat_map(|choice| &choice.reductions) {
            is_reduced[production] = true;
        }
    }
    is_reduced.iter().filter(|&&is_reduced| !is_reduced).count()
}

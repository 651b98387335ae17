//! Marks the states from which only rules can match that need the parser to take a token, or a line to start.
//!
//! Those conditions are about the start of a token, so they can be checked early. With a `%contextual` regex literal,
//! the scan of `/ b + c ...` then stops after the `/` if the parser wants an operator.

use super::dfa::{Candidate, Dfa, DfaStateId};
use crate::support::hash::{Map, group};
use crate::support::ids::{Id, IdVec};

pub fn add(dfa: &mut Dfa) {
    if !dfa.choices.iter().flatten().any(Candidate::needs_start) {
        return;
    }
    let mut is_open = dfa.leading_to(|state| {
        let mut candidates = dfa.candidates(state).iter();
        dfa.states[state].rule.is_some() || candidates.any(|candidate| !candidate.needs_start())
    });
    // No step has to be taken to be in these, so nothing would check their gates.
    for &start in dfa.starts.iter() {
        is_open[start] = true;
    }

    let mut ahead: IdVec<DfaStateId, Vec<Candidate>> = IdVec::filled(Vec::new(), dfa.states.len());
    let predecessors = dfa.predecessors();
    for (candidate, mut work) in states_by_condition(dfa) {
        while let Some(state) = work.pop() {
            let is_start = dfa.starts.contains(&state);
            if (is_open[state] && !is_start) || ahead[state].last() == Some(&candidate) {
                continue;
            }
            ahead[state].push(candidate.clone());
            for &before in predecessors.successors(state.index()) {
                work.push(DfaStateId(before));
            }
        }
    }

    let mut known: Map<Vec<Candidate>, usize> = dfa.choices.iter().cloned().zip(0..).collect();
    for (state, candidates) in ahead.entries() {
        if is_open[state] || candidates.is_empty() {
            continue;
        }
        let gate = known.entry(candidates.clone()).or_insert_with(|| {
            dfa.choices.push(candidates.clone());
            dfa.choices.len() - 1
        });
        dfa.states[state].gate = Some(*gate);
    }
}

/// Each candidate that a gate can have, with the states in which it matches.
fn states_by_condition(dfa: &Dfa) -> Vec<(Candidate, Vec<DfaStateId>)> {
    let mut pairs = Vec::new();
    for state in dfa.states.ids() {
        for candidate in dfa.candidates(state) {
            if candidate.needs_start() {
                pairs.push((candidate.clone(), state));
            }
        }
    }
    group(pairs)
}

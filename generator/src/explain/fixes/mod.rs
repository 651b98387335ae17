//! Suggests edits that remove a conflict. Each is applied to the text of the grammar, and the
//! automaton is built again, before it is offered.
//!
//! `structure`, `anonymous`, `precedence` and `operators` propose candidates, `trial` tests them, and `language`
//! looks for valid input that they would lose.

mod anonymous;
mod language;
mod operators;
mod precedence;
mod structure;
mod subject;
mod trial;

use std::collections::VecDeque;

use super::causes::Group;
use super::explanation::{Explanation, Fix, Verdict};
use crate::grammar::shortest::Shortest;
use crate::options::Options;
use subject::Candidate;
pub use subject::Subject;
use trial::Trials;

/// How many fixes an explanation offers.
const OFFERED: usize = 2;

/// Gives the explanation of each group its fixes.
pub fn find(
    subject: Subject<'_>,
    shortest: &Shortest<'_>,
    options: &Options,
    groups: &[Group<'_>],
    explanations: &mut [Explanation],
) {
    let mut trials = Trials::new(subject, shortest, options);
    let mut waiting = Vec::new();
    for (group, explanation) in groups.iter().zip(explanations.iter()) {
        waiting.push(candidates(subject, group, explanation));
    }
    // Going in rounds gets every cause its best candidate tried before any gets its worst.
    while waiting.iter().any(|candidates| !candidates.is_empty()) {
        for (index, group) in groups.iter().enumerate() {
            let explanation = &mut explanations[index];
            let Some(candidate) = waiting[index].pop_front() else {
                continue;
            };
            let wanted = if group.is_about_operators() {
                1
            } else {
                OFFERED
            };
            if count_safe(&explanation.fixes) >= wanted {
                continue;
            }
            if !trials.can_afford_one() {
                explanation.cut_short = true;
            } else if let Some(fix) = trials.attempt(candidate, group, explanation) {
                explanation.fixes.push(fix);
            }
        }
    }
    // A fix that loses input is offered only if there is no other.
    for Explanation { fixes, .. } in explanations {
        fixes.sort_by_key(Fix::loses_input);
        fixes.truncate(count_safe(fixes).max(1));
    }
}

/// What might fix a group, with the most promising first.
fn candidates(
    subject: Subject<'_>,
    group: &Group<'_>,
    explanation: &Explanation,
) -> VecDeque<Candidate> {
    let verdict = explanation.verdict;
    if verdict == Verdict::Artefact || !explanation.needs_fix() {
        return VecDeque::new();
    }
    let by_structure = structure::candidates(subject, group);
    let by_precedence = precedence::candidates(subject, group);
    // Rewriting a grammar cannot remove an ambiguity, but it may let precedence see an operator.
    if verdict == Verdict::Ambiguous && !group.is_about_operators() {
        by_precedence.into_iter().chain(by_structure).collect()
    } else {
        by_structure.into_iter().chain(by_precedence).collect()
    }
}

fn count_safe(fixes: &[Fix]) -> usize {
    fixes.iter().filter(|fix| !fix.loses_input()).count()
}

//! Finds the states that a `.messages` file has no sentence for, and tells those that it is sure to lack
//! from those that Menhir may not have.
//!
//! The default construction here is IELR, and Menhir's is Pager's. Either may split a state that the
//! other leaves whole, so a file that is complete there can have gaps here:
//!
//! - IELR splits a state where merging would change what precedence does. Pager's method merges any two
//!   that are *weakly compatible* (Pager, 1977), and then one entry serves both, and a sentence that
//!   goes wrong after them may do so sooner here.
//! - Pager's method splits states that could be merged. Merged, they take more lookaheads, and so
//!   spurious reductions can carry an error to a state that never sees one there. The sign of it is a
//!   state on the way that the file has several sentences for.

use super::checker::Checker;
use super::coverage::Coverage;
use super::reachability::Example;
use crate::automaton::StateId;
use crate::grammar::{ItemId, bits};
use crate::options::Construction;
use crate::support::hash::Map;
use crate::support::ids::IdVec;

#[derive(Default)]
pub struct Gaps {
    pub certain: Vec<Example>,
    /// An error in one of these states has no message either, but the file may be complete for Menhir.
    pub excusable: Vec<Example>,
}

pub fn find(
    checker: &Checker<'_>,
    construction: Construction,
    coverage: &Coverage,
    examples: Vec<Example>,
) -> Gaps {
    let excuses = Excuses::new(checker, coverage);
    let mut gaps = Gaps::default();
    for example in examples {
        if !example.is_required || coverage.has_sentence(example.state) {
            continue;
        }
        // The other constructions give the same automaton as Menhir's do.
        if construction == Construction::Minimal && excuses.has_one_for(&example) {
            gaps.excusable.push(example);
        } else {
            gaps.certain.push(example);
        }
    }
    gaps
}

struct Excuses<'a> {
    checker: &'a Checker<'a>,
    /// How many sentences go wrong in each state.
    sentences: IdVec<StateId, usize>,
    by_kernel: Map<&'a [ItemId], Vec<StateId>>,
}

impl<'a> Excuses<'a> {
    fn new(checker: &'a Checker<'a>, coverage: &Coverage) -> Self {
        let automaton = checker.automaton;
        let mut sentences = IdVec::filled(0, automaton.states.len());
        for claim in &coverage.claims {
            sentences[claim.refusal.state] += 1;
        }
        let mut by_kernel: Map<&[ItemId], Vec<StateId>> = Map::default();
        for state in automaton.states.ids() {
            let kernel = &automaton.core(state).kernel;
            by_kernel.entry(kernel).or_default().push(state);
        }
        Excuses {
            checker,
            sentences,
            by_kernel,
        }
    }

    fn has_one_for(&self, example: &Example) -> bool {
        let sentence = &example.sentence;
        let Ok(refusal) = self.checker.run(sentence.start, &sentence.tokens) else {
            return false;
        };
        for reduction in refusal.spurious {
            if self.sentences[reduction.state] > 1 || self.has_twin(reduction.state) {
                return true;
            }
        }
        self.has_twin(refusal.state)
    }

    /// Whether Pager's method could merge a state with another.
    fn has_twin(&self, state: StateId) -> bool {
        let kernel = &self.checker.automaton.core(state).kernel[..];
        let mut others = self.by_kernel[kernel].iter();
        others.any(|&other| other != state && self.are_weakly_compatible(kernel, state, other))
    }

    /// Whether every two items that would share a lookahead after merging share one already.
    fn are_weakly_compatible(&self, kernel: &[ItemId], left: StateId, right: StateId) -> bool {
        let Checker {
            grammar, automaton, ..
        } = self.checker;
        let share = |one: (StateId, ItemId), other: (StateId, ItemId)| {
            bits::overlap(
                automaton.lookahead(grammar, one.0, one.1),
                automaton.lookahead(grammar, other.0, other.1),
            )
        };
        for &first in kernel {
            for &second in kernel {
                if share((left, first), (right, second))
                    && !share((left, first), (left, second))
                    && !share((right, first), (right, second))
                {
                    return false;
                }
            }
        }
        true
    }
}

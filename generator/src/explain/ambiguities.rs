//! Shares the budget out among the searches for an ambiguity behind each conflict.
//!
//! Everything is searched a little before anything is searched a lot, so that hard conflicts cannot
//! starve easy ones. The conflicts of one cause are about as hard as each other, so after a few
//! failures in a row the rest of them wait for the next round.

use super::causes::{Conflict, Group, MOST_PAIRS};
use super::progress;
use super::unify::{Ambiguity, Unifier};
use crate::automaton::Automaton;
use crate::grammar::{Grammar, ItemId};
use crate::options::Options;

/// A conflict may use this many steps, or one of `SHARES` parts of the budget if that is more.
const STEPS_FOR_A_CONFLICT: usize = 50_000;
const SHARES: usize = 100;

/// One pass over all the causes.
struct Round {
    targets: Targets,
    /// A search gets the steps for a conflict divided by this.
    divisor: usize,
}

/// Which conflicts of each cause a round searches.
#[derive(Clone, Copy)]
enum Targets {
    First,
    /// All but the first, until `patience` searches in a row have failed.
    Others {
        patience: usize,
    },
}

const ROUNDS: [Round; 6] = [
    Round {
        targets: Targets::First,
        divisor: 200,
    },
    Round {
        targets: Targets::First,
        divisor: 20,
    },
    Round {
        targets: Targets::Others { patience: 30 },
        divisor: 200,
    },
    Round {
        targets: Targets::First,
        divisor: 1,
    },
    Round {
        targets: Targets::Others { patience: 8 },
        divisor: 20,
    },
    Round {
        targets: Targets::Others { patience: 2 },
        divisor: 1,
    },
];

/// What the search has found for a group.
pub struct Findings {
    /// Whether each conflict was shown to be an ambiguity.
    pub ambiguous: Vec<bool>,
    /// The first ambiguity that was found.
    pub example: Option<Example>,
}

pub struct Example {
    /// The index of the conflict in its group.
    pub conflict: usize,
    pub ambiguity: Ambiguity,
}

/// Gives the findings for each of `groups`.
pub fn search<'a>(
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    unifier: Unifier<'a>,
    options: &'a Options,
    groups: &[Group<'_>],
) -> Vec<Findings> {
    let mut searcher = Searcher {
        grammar,
        automaton,
        unifier,
        options,
        steps_left: options.budget,
    };
    let mut findings = Vec::new();
    for group in groups {
        findings.push(Findings {
            ambiguous: vec![false; group.conflicts.len()],
            example: None,
        });
    }
    let most_steps = STEPS_FOR_A_CONFLICT.max(options.budget / SHARES);
    for round in ROUNDS {
        for (group, found) in groups.iter().zip(&mut findings) {
            if !group.artefact {
                searcher.search_group(group, round.targets, most_steps / round.divisor, found);
            }
        }
    }
    findings
}

struct Searcher<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    unifier: Unifier<'a>,
    options: &'a Options,
    steps_left: usize,
}

impl Searcher<'_> {
    fn search_group(
        &mut self,
        group: &Group<'_>,
        targets: Targets,
        allowance: usize,
        found: &mut Findings,
    ) {
        let (indices, patience) = match targets {
            Targets::First => (0..1, 1),
            Targets::Others { patience } => (1..group.conflicts.len(), patience),
        };
        let mut failures = 0;
        for index in indices {
            if failures == patience {
                break;
            }
            if found.ambiguous[index] {
                continue;
            }
            let Some(ambiguity) = self.search_conflict(&group.conflicts[index], allowance) else {
                failures += 1;
                continue;
            };
            failures = 0;
            found.ambiguous[index] = true;
            if found.example.is_none() {
                found.example = Some(Example {
                    conflict: index,
                    ambiguity,
                });
            }
        }
    }

    fn search_conflict(&mut self, conflict: &Conflict<'_>, allowance: usize) -> Option<Ambiguity> {
        let allowance = allowance.min(self.steps_left);
        if allowance == 0 {
            return None;
        }
        progress::report("looking for ambiguities", self.steps_left, self.options);
        let pairs = self.rival_items(conflict);
        let mut unspent = allowance;
        let found =
            self.unifier
                .search(conflict.state, conflict.choice.token, &pairs, &mut unspent);
        self.steps_left -= allowance - unspent;
        found
    }

    /// Pairs each finished item with the finished ones before it, and with those that shift.
    fn rival_items(&self, conflict: &Conflict<'_>) -> Vec<[ItemId; 2]> {
        let shifting = conflict.shifting(self.grammar, self.automaton);
        let finished = conflict.finished(self.grammar);
        let mut pairs = Vec::new();
        for (index, &item) in finished.iter().enumerate() {
            for &rival in finished[..index].iter().chain(&shifting) {
                if pairs.len() == MOST_PAIRS {
                    return pairs;
                }
                pairs.push([rival, item]);
            }
        }
        pairs
    }
}

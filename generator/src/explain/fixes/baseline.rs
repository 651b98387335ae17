//! Compares the choices of an edited grammar with those that the grammar had to begin with.

use std::mem::discriminant;

use super::draft::Draft;
use super::subject::Subject;
use crate::automaton::Choice;
use crate::automaton::precedence::Outcome;
use crate::explain::causes::{Conflict, Group};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::support::hash::Map;
use crate::support::order::Order;
use crate::support::source::Span;

/// What identifies a choice across edits.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Signature {
    /// The end of the input has none, as a new token would change its number.
    token: Option<TerminalId>,
    /// In order.
    productions: Vec<Source>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Source {
    /// Where a production of the user's started before the edits.
    Own {
        start: Span,
        is_empty: bool,
    },
    Library {
        rule: String,
        is_empty: bool,
    },
}

impl Signature {
    fn of(draft: &Draft<'_>, choice: &Choice) -> Signature {
        let grammar = draft.subject().grammar;
        let mut productions = Vec::new();
        for &id in &choice.reductions {
            let production = &grammar.productions[id];
            let is_empty = production.rhs.is_empty();
            productions.push(if production.is_library() {
                let name = &grammar.nonterminals[production.lhs].name;
                let rule = name.split('#').next().unwrap_or_default().to_string();
                Source::Library { rule, is_empty }
            } else {
                let start = draft.start_in_original(production.span);
                Source::Own { start, is_empty }
            });
        }
        productions.order();
        productions.dedup();
        Signature {
            token: (choice.token != grammar.end()).then_some(choice.token),
            productions,
        }
    }
}

/// The variants of one production can differ in precedence, so a settled choice also goes by their last tokens.
fn last_token(grammar: &Grammar, choice: &Choice) -> Option<Symbol> {
    let rhs = grammar.productions[choice.reductions[0]].rhs.iter();
    rhs.copied()
        .rfind(|symbol| matches!(symbol, Symbol::Terminal(_)))
}

/// What was known of an open conflict.
#[derive(Default)]
struct Known {
    /// The indices of the groups that have it, as far as they are explained.
    groups: Vec<usize>,
    forks: bool,
}

pub struct Baseline {
    open: Map<Signature, Known>,
    settled: Map<(Signature, Option<Symbol>), Outcome>,
}

/// How far a draft has got with one group.
#[derive(Default)]
pub struct Review<'a> {
    /// The open conflicts that are new, or that were to go.
    pub left: Vec<Conflict<'a>>,
    /// As `left`, for those that the parser forks on, and for other conflicts that have become forks. Each has the
    /// index of its group, unless it is new.
    pub forks: Vec<(Conflict<'a>, Option<usize>)>,
    /// Whether a conflict whose group is not explained has become a fork.
    pub forks_on_unexplained: bool,
    /// The choices that precedence settles, and did not before.
    pub newly_settled: Vec<Conflict<'a>>,
    /// Those that it settled before too.
    pub decided: Vec<Conflict<'a>>,
    /// The indices of the groups that still have a conflict with no fork.
    pub unfixed_groups: Vec<usize>,
}

impl<'a> Review<'a> {
    /// That of the original grammar, for the group at `index`.
    pub fn at_first(subject: Subject<'a>, group: &Group<'a>, index: usize) -> Review<'a> {
        let mut review = Review {
            decided: subject.settled(),
            ..Review::default()
        };
        if group.forks {
            review.forks = group
                .conflicts
                .iter()
                .map(|&each| (each, Some(index)))
                .collect();
        } else {
            review.left = group.conflicts.clone();
        }
        review
    }
}

impl Baseline {
    pub fn new(subject: Subject<'_>, groups: &[Group<'_>]) -> Baseline {
        let original = Draft::original(subject);
        let mut open: Map<Signature, Known> = Map::default();
        for Conflict { choice, .. } in subject.conflicts() {
            open.entry(Signature::of(&original, choice))
                .or_default()
                .forks = choice.fork.is_some();
        }
        for (index, group) in groups.iter().enumerate() {
            for conflict in &group.conflicts {
                let known = open
                    .entry(Signature::of(&original, conflict.choice))
                    .or_default();
                if known.groups.last() != Some(&index) {
                    known.groups.push(index);
                }
            }
        }
        let mut settled = Map::default();
        for Conflict { choice, .. } in subject.settled() {
            let key = (
                Signature::of(&original, choice),
                last_token(subject.grammar, choice),
            );
            settled.insert(key, choice.outcome);
        }
        Baseline { open, settled }
    }

    /// Gives nothing if the draft overturns what the user's own precedence had settled.
    pub fn review<'a>(&self, draft: &'a Draft<'_>, group: usize) -> Option<Review<'a>> {
        let subject = draft.subject();
        let mut review = Review::default();
        for conflict in subject.settled() {
            let choice = conflict.choice;
            let key = (
                Signature::of(draft, choice),
                last_token(subject.grammar, choice),
            );
            match self.settled.get(&key) {
                None => review.newly_settled.push(conflict),
                Some(before) if discriminant(before) == discriminant(&choice.outcome) => {
                    review.decided.push(conflict)
                }
                Some(_) => return None,
            }
        }
        for conflict in subject.conflicts() {
            let known = self.open.get(&Signature::of(draft, conflict.choice));
            let is_target = known.is_some_and(|known| known.groups.contains(&group));
            match (known, conflict.choice.fork.is_some()) {
                (None, false) => review.left.push(conflict),
                (None, true) => review.forks.push((conflict, None)),
                (Some(_), false) if is_target => review.left.push(conflict),
                (Some(_), true) if is_target => review.forks.push((conflict, Some(group))),
                (Some(known), false) => review.unfixed_groups.extend(&known.groups),
                (Some(known), true) if !known.forks => {
                    review.forks_on_unexplained |= known.groups.is_empty();
                    review.forks.push((conflict, known.groups.first().copied()));
                }
                (Some(_), true) => {}
            }
        }
        review.unfixed_groups.order();
        review.unfixed_groups.dedup();
        Some(review)
    }
}

//! Follows a plan to a draft that is rid of a cause's conflicts.

use super::baseline::{Baseline, Review};
use super::draft::{Builder, Draft};
use super::plans::{Method, Plan, Ranked};
use super::proposer::{Next, Proposer};
use super::steps::forking::{self, Ranks};
use super::subject::{Subject, distinct};
use crate::explain::causes::{Conflict, Group};
use crate::explain::explanation::{Explanation, Verdict};
use crate::explain::operators::Families;
use crate::support::hash::group;

/// A plan is given up after this many steps.
const MOST_STEPS: usize = 7;
/// It is given up after this many that only put reductions off, since no number may be enough.
const MOST_POSTPONEMENTS: usize = 4;

/// The attempt at one cause.
pub struct Trial<'a, 't> {
    pub subject: Subject<'a>,
    pub groups: &'t [Group<'a>],
    pub explanations: &'t [Explanation],
    pub baseline: &'t Baseline,
    /// The index of the cause's group.
    pub group: usize,
}

/// Why a plan has come to nothing.
#[derive(PartialEq)]
pub enum Failure {
    NoUse,
    /// `%glr` would also cover conflicts that are better fixed first.
    Waits,
}

impl<'a> Trial<'a, '_> {
    pub fn follow(&self, plan: Plan, builder: &mut Builder<'_>) -> Result<Draft<'a>, Failure> {
        let draft = self.rewrite_and_rank(plan, builder).ok_or(Failure::NoUse)?;
        match plan.method {
            Method::Fork(ranked) => self.fork(draft, ranked, builder),
            _ => Ok(draft),
        }
    }

    /// Takes all the steps of a plan but those for `%glr`.
    fn rewrite_and_rank(&self, plan: Plan, builder: &mut Builder<'_>) -> Option<Draft<'a>> {
        let mut draft = Draft::original(self.subject);
        let limit = match plan.method {
            Method::UseLibrary | Method::Postpone => MOST_POSTPONEMENTS,
            _ => MOST_STEPS,
        };
        loop {
            let subject = draft.subject();
            let families = &Families::new(subject.grammar);
            let proposer = Proposer {
                subject,
                families,
                plan,
            };
            let mut next = Next::Done;
            if draft.steps.is_empty() {
                next = proposer.opening(&self.groups[self.group].conflicts);
            }
            if matches!(next, Next::Done) {
                next = proposer.next(&self.review(&draft)?);
            }
            match next {
                Next::Step(step) if draft.steps.len() < limit => {
                    draft = builder.extend(&draft, step)?
                }
                Next::Step(_) | Next::Stuck => return None,
                Next::Done => break,
            }
        }
        Some(draft)
    }

    pub fn review<'d>(&self, draft: &'d Draft<'a>) -> Option<Review<'d>> {
        if draft.steps.is_empty() {
            return Some(Review::at_first(
                self.subject,
                &self.groups[self.group],
                self.group,
            ));
        }
        self.baseline.review(draft, self.group)
    }

    /// Whether a draft takes its author nearer to a grammar with no conflict.
    pub fn is_progress(&self, draft: &Draft<'_>, review: &Review<'_>) -> bool {
        if 2 * review.left.len() >= self.groups[self.group].conflicts.len() {
            return false;
        }
        // The `op` of `e op e` will have to be inlined, and a level or a fork for its reduction is then in the way.
        let grammar = draft.subject().grammar;
        let families = Families::new(grammar);
        let forks = review.forks.iter().map(|(conflict, _)| conflict);
        for conflict in review.newly_settled.iter().chain(forks) {
            let mut reduced = conflict.choice.reductions.iter();
            if reduced.any(|&id| families.is_infix_rule(grammar.productions[id].lhs)) {
                return false;
            }
        }
        true
    }

    fn fork(
        &self,
        draft: Draft<'a>,
        ranked: Ranked,
        builder: &mut Builder<'_>,
    ) -> Result<Draft<'a>, Failure> {
        let draft = self
            .declare_forks(draft, ranked, builder)
            .ok_or(Failure::NoUse)?;
        let review = self.review(&draft).ok_or(Failure::NoUse)?;
        let subject = draft.subject();
        let families = Families::new(subject.grammar);
        let has_better_fix = |group: usize| {
            let mut fixes = self.explanations[group].fixes.iter();
            group != self.group && fixes.any(|fix| fix.is_safe() && !fix.forks())
        };
        let mut may_fork = review.left.is_empty() && !review.forks.is_empty();
        for &(conflict, group) in &review.forks {
            if review.forks_on_unexplained || group.is_some_and(has_better_fix) {
                return Err(Failure::Waits);
            }
            may_fork &= forking::may_fork(subject, &families, conflict);
        }
        if !may_fork {
            return Err(Failure::NoUse);
        }

        let forks: Vec<Conflict<'_>> = review.forks.iter().map(|&(conflict, _)| conflict).collect();
        let ranks = match ranked {
            Ranked::None if self.ambiguous_groups(&review).is_empty() => return Ok(draft),
            Ranked::None => Ranks::new(),
            Ranked::Operators => forking::rank_operators(subject, &families, &forks),
            _ => self.rank_groups(subject, &review, ranked),
        };
        let step = forking::write_ranks(subject, &families, &ranks, &forks);
        step.and_then(|step| builder.extend(&draft, step))
            .ok_or(Failure::NoUse)
    }

    fn declare_forks(
        &self,
        draft: Draft<'a>,
        ranked: Ranked,
        builder: &mut Builder<'_>,
    ) -> Option<Draft<'a>> {
        let subject = draft.subject();
        let left = self.review(&draft)?.left;
        if ranked == Ranked::None && self.explanations[self.group].verdict == Verdict::Ambiguous {
            return None;
        }
        if left.is_empty() {
            return Some(draft);
        }
        let families = Families::new(subject.grammar);
        if builder.known_errors > 0
            || !left
                .iter()
                .all(|&each| forking::may_fork(subject, &families, each))
        {
            return None;
        }
        builder.extend(&draft, forking::fork(subject, &families, &left)?)
    }

    /// The groups that have become forks, and have an example with two trees.
    pub fn ambiguous_groups(&self, review: &Review<'_>) -> Vec<usize> {
        let mut groups = distinct(review.forks.iter().filter_map(|&(_, group)| group));
        groups.retain(|&group| self.explanations[group].verdict == Verdict::Ambiguous);
        groups
    }

    fn rank_groups(&self, subject: Subject<'_>, review: &Review<'_>, ranked: Ranked) -> Ranks {
        let ambiguous = self.ambiguous_groups(review);
        let mut all = Ranks::new();
        for (group, conflicts) in group(
            review
                .forks
                .iter()
                .map(|&(conflict, group)| (group, conflict)),
        ) {
            let example = group.filter(|group| ambiguous.contains(group));
            if example.is_none() && matches!(ranked, Ranked::Tops | Ranked::AmbiguousActions) {
                continue;
            }
            // The examples have the productions of the original grammar.
            let example =
                example.filter(|_| subject.grammar.has_productions_of(self.subject.grammar));
            let example = example.map(|group| &self.explanations[group]);
            let top = example
                .filter(|_| ranked == Ranked::Tops)
                .and_then(|each| forking::rank_top(subject.grammar, each));
            let favourite = example.map(|each| {
                let reading = &each.readings[forking::winning_reading(subject.grammar, each)];
                subject.grammar.items[reading.item].production
            });
            for (production, rank) in top.unwrap_or_else(|| {
                forking::rank_actions(
                    subject,
                    &conflicts,
                    favourite,
                    ranked == Ranked::InnerActions,
                )
            }) {
                let highest = all.entry(production).or_default();
                *highest = rank.max(*highest);
            }
        }
        all
    }
}

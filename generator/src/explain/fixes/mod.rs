//! Suggests edits that remove the conflicts of a cause.
//!
//! A fix is made of `steps`, each of which edits a copy of the text. After each, the automaton is built again (`draft`)
//! and compared with the first (`baseline`), and the `proposer` chooses the next step from what is left. So
//! `stmt: "if" e "then" stmt preceded("else", stmt)?` first gets an `ioption`, and then the levels that have become
//! possible. `plans` has the orders of steps that are worth a `trial`.
//!
//! A draft that is rid of the conflicts goes to the `judge`, whose `checks` look for a sentence that it loses.

mod baseline;
mod checks;
mod draft;
mod expecting;
mod judge;
mod plans;
mod proposer;
mod steps;
mod subject;
mod text;
mod trial;

use std::collections::VecDeque;

use super::causes::Group;
use super::explanation::{Explanation, Verdict};
use super::fix::{Fix, Remedy};
use crate::options::Options;
use crate::support::order::Order;
use baseline::Baseline;
use draft::Builder;
use judge::Judge;
use plans::{Method, Plan};
pub use subject::Subject;
#[cfg(feature = "cli")]
pub use text::edits;
use trial::{Failure, Trial};

/// How many safe fixes an explanation offers.
const OFFERED: usize = 2;
/// The searches get the budget once for every so many causes.
const CAUSES_IN_A_BUDGET: usize = 16;

/// Gives the explanation of each group its fixes.
pub fn find<'a>(
    subject: Subject<'a>,
    options: &Options,
    groups: &[Group<'a>],
    explanations: &mut [Explanation],
) {
    let wants_fix = |each: &Explanation| each.verdict != Verdict::Artefact && each.needs_fix();
    if !explanations.iter().any(wants_fix) {
        return;
    }
    let mut deterministic = Vec::new();
    let mut forking = Vec::new();
    for (group, explanation) in groups.iter().zip(explanations.iter()) {
        let wanted = |plans| {
            if wants_fix(explanation) {
                plans
            } else {
                VecDeque::new()
            }
        };
        deterministic.push(wanted(plans::deterministic(group, explanation)));
        forking.push(wanted(plans::forking(group, explanation)));
    }
    let portion = options.budget;
    let portions = groups.len().div_ceil(CAUSES_IN_A_BUDGET);
    let options = &Options {
        budget: options.budget.saturating_mul(portions),
        ..options.clone()
    };
    let mut search = Search {
        subject,
        groups,
        baseline: Baseline::new(subject, groups),
        builder: Builder::new(subject, options, portion.saturating_add(portion / 2)),
        judge: Judge::new(options.budget),
        explanations,
    };
    // A fork keeps the states, so it is much cheaper to try. The other plans must leave some of the budget for it.
    search.try_in_rounds(&mut deterministic, 1, portion.min(options.budget / 3 * 2));
    search.try_in_rounds(&mut forking, 1, options.budget);
    search.try_in_rounds(&mut deterministic, 1, portion / 2);

    let mut others = Vec::new();
    for explanation in search.explanations.iter() {
        let reads_on = |fix: &Fix| fix.is_safe() && fix.remedies == [Remedy::PreferShift];
        let has_choice = explanation.fixes.iter().any(reads_on);
        others.push(VecDeque::from_iter(has_choice.then_some(plans::FINISH)));
    }
    search.try_in_rounds(&mut others, OFFERED, portion / 2);

    let explained: usize = groups.iter().map(|group| group.conflicts.len()).sum();
    let may_have_next_step = explained < subject.conflicts().count()
        || explanations.iter().any(|each| count_safe(&each.fixes) > 0);
    for (index, explanation) in explanations.iter_mut().enumerate() {
        explanation.waits_for_others &= may_have_next_step;
        // A plan that forks is dropped if the budget stops it halfway. That matters only if no other has worked.
        explanation.cut_short &= count_safe(&explanation.fixes) == 0;
        explanation.cut_short |= !deterministic[index].is_empty() || !forking[index].is_empty();
        keep_best(&mut explanation.fixes);
    }
}

struct Search<'a, 's> {
    subject: Subject<'a>,
    groups: &'s [Group<'a>],
    explanations: &'s mut [Explanation],
    baseline: Baseline,
    builder: Builder<'s>,
    judge: Judge,
}

impl Search<'_, '_> {
    /// Tries the plans of each group until it has `wanted` safe fixes. Going in rounds gets every cause its best plan
    /// tried before any gets its worst. The plans that `allowance` does not pay for are left.
    fn try_in_rounds(&mut self, plans: &mut [VecDeque<Plan>], wanted: usize, allowance: usize) {
        self.builder.reserve = self.builder.steps_left.saturating_sub(allowance);
        let mut has_tried = true;
        while has_tried {
            has_tried = false;
            for (group, plans) in plans.iter_mut().enumerate() {
                has_tried |= self.try_next(group, plans, wanted);
            }
        }
    }

    /// Goes on to the first plan that applies. Returns whether there was one that the budget allows.
    fn try_next(&mut self, group: usize, plans: &mut VecDeque<Plan>, wanted: usize) -> bool {
        let steps_before = self.builder.steps_left;
        while let Some(&plan) = plans.front() {
            if count_safe(&self.explanations[group].fixes) >= wanted {
                plans.clear();
                return false;
            }
            self.builder.has_refused = false;
            let only_forks = matches!(plan.method, Method::Fork(_));
            if self.judge.steps_left == 0 || !self.builder.can_afford(self.subject, only_forks) {
                return false;
            }
            self.try_plan(group, plan);
            if self.builder.has_refused && !only_forks {
                return false;
            }
            self.explanations[group].cut_short |= self.builder.has_refused;
            plans.pop_front();
            // The next plan that forks starts with the same `%glr`, which is still remembered.
            if self.builder.steps_left < steps_before && !only_forks {
                return true;
            }
        }
        false
    }

    fn try_plan(&mut self, group: usize, plan: Plan) {
        let mut trial = Trial {
            subject: self.subject,
            groups: self.groups,
            explanations: self.explanations,
            baseline: &self.baseline,
            group,
        };
        let draft = match trial.follow(plan, &mut self.builder) {
            Ok(draft) => draft,
            Err(failure) => {
                self.explanations[group].waits_for_others |= failure == Failure::Waits;
                return;
            }
        };
        let can_run = self.builder.known_errors == 0;
        let Some(review) = trial.review(&draft) else {
            return;
        };
        if !trial.is_progress(&draft, &review) {
            return;
        }
        let Some(fix) = self.judge.fix(&trial, &draft, &review, can_run) else {
            return;
        };
        // A fork that covers several causes is the fix of them all.
        let mut fixes = Vec::new();
        if fix.is_safe() && fix.forks() {
            for other in
                (0..self.groups.len()).filter(|other| !review.unfixed_groups.contains(other))
            {
                let explanation = &trial.explanations[other];
                if other != group && explanation.is_left_to_author() {
                    trial.group = other;
                    let reading = judge::reading(&trial, &draft, can_run);
                    fixes.push((
                        other,
                        Fix {
                            reading,
                            ..fix.clone()
                        },
                    ));
                }
            }
        }
        fixes.push((group, fix));
        for (group, fix) in fixes {
            let known = &mut self.explanations[group].fixes;
            if !known.iter().any(|other| other.edits == fix.edits) {
                known.push(fix);
            }
        }
    }
}

/// Puts the best first. A fix that is not safe is kept only if no safe one leaves the parser deterministic.
fn keep_best(fixes: &mut Vec<Fix>) {
    let is_plain_precedence = |fix: &Fix| fix.remedies.contains(&Remedy::PreferShift);
    fixes.order_by_key(|fix| {
        let is_lossy = fix.lost().is_some();
        (
            !fix.is_safe(),
            is_lossy,
            fix.forks(),
            is_lossy && is_plain_precedence(fix),
        )
    });
    let safe = count_safe(fixes);
    let wants_another = match fixes.get(safe) {
        Some(next) => safe == 0 || (fixes[0].forks() && !next.forks()),
        None => false,
    };
    fixes.truncate(safe + usize::from(wants_another));
}

fn count_safe(fixes: &[Fix]) -> usize {
    fixes.iter().filter(|fix| fix.is_safe()).count()
}

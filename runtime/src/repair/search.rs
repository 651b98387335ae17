//! Chooses among the candidates for one error.
//!
//! They are followed through the input in the order of their costs, until the rest are too dear to win. One that comes to
//! the stack which another had at the same place shares its fate. To fail sooner than another costs as much as a second
//! mistake. If no single change is convincing, the cheapest that have failed at once get a further one, and so on.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::candidates::{Candidate, ENOUGH, FURTHER_CHANGE, Field, MISFIT, Site};
use super::findings;
use super::plan::{Allowance, Cost, Fate, RepairPlan};
use super::scout::{Advance, Scout};
use crate::automaton::machine::Automaton;
use crate::detail::{Confidence, Finding};
use crate::simulator::stacks::StackId;
use crate::source::upcoming::Upcoming;

/// The cost of another mistake in the input.
const SECOND_MISTAKE: Cost = 180;
/// A repair that fails within this many tokens is suspect, by so much for each that it lacks.
const CONVINCING: usize = 10;
const SHORTFALL: Cost = 8;
/// Where two repairs both fail soon, each token that one gets further is worth this much.
const TOKEN: Cost = 12;
/// For how many tokens past the error the misfits of a repair count.
const WATCHED: usize = 40;
/// No combination of changes is tried against a repair that costs less than this.
const PLAUSIBLE: Cost = 40;
/// Against a repair that costs this much, closers are tried where nothing points to them.
const UNCONVINCING: Cost = 130;
/// How many candidates may get a further change.
const MOST_EXTENSIONS: usize = 60;
/// A repair is a guess if another kind of change is less than this much dearer.
const MARGIN: Cost = 25;

/// A thorough search reads ahead until the habits have counted this many tokens.
const TOKENS_TO_LEARN: usize = 400;

/// Stacks are compared after the first token of each stretch of this many bytes.
const STRETCH: usize = 32;

/// A candidate's coming to some stack at some offset.
#[derive(Clone, Copy)]
struct Arrival {
    candidate: usize,
    /// How many tokens and misfits it had passed by then.
    passed: usize,
    misfits: i32,
}

struct Search<'f, 's, 'a, A> {
    field: Field<'f, 's, 'a, A>,
    /// How many tokens past the error a candidate is followed.
    horizon: usize,
    /// The first arrival at each offset and stack.
    trails: BTreeMap<(usize, StackId), Arrival>,
    /// The candidates that are repairs, and have been followed.
    repairs: Vec<usize>,
}

/// Finds a repair for the token that the scout has stopped at, unless there is none within the budget.
pub(crate) fn plan_repair<A: Automaton>(
    scout: &mut Scout<'_, '_, A>,
    upcoming: &mut dyn Upcoming,
    horizon: usize,
    allowance: &mut Allowance,
) -> Option<RepairPlan> {
    let budget = allowance.budget();
    let first_trial = scout.simulator.trials;
    scout.learn_habits(
        upcoming,
        if allowance.is_thorough() {
            TOKENS_TO_LEARN
        } else {
            0
        },
    );
    let (wrong, _) = scout.read(upcoming, &{ scout.here });
    let mut search = Search {
        field: Field {
            scout,
            upcoming,
            wrong,
            unfinished: None,
            suspect_end: 0,
            candidates: Vec::with_capacity(128),
            limit: first_trial + budget / 2,
        },
        horizon,
        trails: BTreeMap::new(),
        repairs: Vec::new(),
    };
    search.field.sow();
    search.field.limit = first_trial + budget;
    search.race(0);
    if allowance.is_thorough() && search.cost_to_beat() >= UNCONVINCING {
        let first = search.field.candidates.len();
        search.field.limit = first_trial + budget * 3 / 4;
        search.field.sow_widely();
        search.field.limit = first_trial + budget;
        search.race(first);
    }
    if allowance.is_thorough() || search.repairs.is_empty() {
        search.combine();
    }
    let plan = search.plan();
    allowance.spend(search.field.scout.simulator.trials - first_trial);
    plan
}

impl<A: Automaton> Search<'_, '_, '_, A> {
    /// Follows the candidates from an index on that have passed the error, as far as they have a chance.
    fn race(&mut self, first: usize) {
        let mut runners = Vec::new();
        for index in first..self.field.candidates.len() {
            if !matches!(self.field.candidates[index].fate, Fate::Refused) {
                self.field.price(index);
                runners.push((self.field.candidates[index].cost, index));
            }
        }
        runners.sort_unstable();
        let mut bound = self.bound();
        for (cost, index) in runners {
            if cost >= bound.saturating_add(MARGIN) {
                break;
            }
            self.follow(index);
            self.repairs.push(index);
            bound = bound.min(self.cost_at_worst(index));
        }
    }

    /// No candidate can win that costs more than this.
    fn bound(&self) -> Cost {
        let costs = self.repairs.iter().map(|&index| self.cost_at_worst(index));
        costs.min().unwrap_or(Cost::MAX)
    }

    fn cost_at_worst(&self, index: usize) -> Cost {
        self.final_cost(index, usize::MAX, 0)
    }

    /// The cost of a repair, if those that get `furthest` pass so many tokens, and have at least the `usual` late misfits.
    #[allow(clippy::cast_possible_truncation, clippy::cast_possible_wrap)]
    fn final_cost(&self, index: usize, furthest: usize, usual: i32) -> Cost {
        let candidate = &self.field.candidates[index];
        let cost = candidate.cost + MISFIT * (candidate.late_misfits - usual).max(0);
        if candidate.fate != Fate::Refused {
            return cost;
        }
        let shortfall = SHORTFALL * CONVINCING.saturating_sub(candidate.passed) as Cost;
        let lag = (furthest - candidate.passed).min((SECOND_MISTAKE / TOKEN) as usize);
        cost + shortfall.max(TOKEN * lag as Cost)
    }

    fn follow(&mut self, index: usize) {
        let Candidate {
            end: mut point,
            mut passed,
            mut fate,
            ..
        } = self.field.candidates[index];
        let first_misfits = point.misfits;
        let mut misfits = 0;
        let mut trail = index;
        while fate == Fate::Alive {
            let last_end = point.end;
            let (token, advance) = self.field.scout.advance(self.field.upcoming, &mut point);
            match advance {
                Advance::Shifted(_) => passed += 1,
                Advance::Accepted => fate = Fate::Accepted,
                Advance::Refused if self.field.is_invalid(&token, &point) => fate = Fate::Unrefuted,
                Advance::Refused => fate = Fate::Refused,
            }
            if passed <= WATCHED {
                misfits = point.misfits - first_misfits;
            }
            if fate != Fate::Alive {
                break;
            }
            if passed >= self.horizon || !self.field.has_trials() {
                // One that is cut short must not pass for better than those that were followed to their end.
                let is_first = self.repairs.is_empty() || passed >= self.horizon;
                fate = if is_first {
                    Fate::Unrefuted
                } else {
                    Fate::Refused
                };
            } else if point.end > last_end && self.is_checked(last_end, point.end, passed) {
                let entry = self.trails.entry((point.end, point.stack));
                let first = *entry.or_insert(Arrival {
                    candidate: index,
                    passed,
                    misfits,
                });
                if first.candidate != index {
                    let other = &self.field.candidates[first.candidate];
                    fate = other.fate;
                    trail = other.trail;
                    passed += other.passed - first.passed;
                    misfits += other.late_misfits - first.misfits;
                }
            }
        }
        let candidate = &mut self.field.candidates[index];
        (candidate.fate, candidate.passed, candidate.late_misfits) = (fate, passed, misfits);
        candidate.trail = trail;
    }

    /// Whether stacks are compared after a token. That is done less often the further it lies from the error.
    fn is_checked(&self, last_end: usize, end: usize, passed: usize) -> bool {
        let stretch = (end.saturating_sub(self.field.wrong.start) / 2)
            .max(STRETCH)
            .next_power_of_two();
        passed <= ENOUGH + 2 || last_end / stretch != end / stretch
    }

    /// The repairs with their final costs, the best first.
    fn ranking(&self) -> Vec<(Cost, usize)> {
        let reach = |&index: &usize| match self.field.candidates[index].fate {
            Fate::Refused => self.field.candidates[index].passed,
            _ => usize::MAX,
        };
        let furthest = self.repairs.iter().map(reach).max().unwrap_or(0);
        // The misfits that no repair avoids are the style of the text, and must not favour one that fails before them.
        let leaders = self
            .repairs
            .iter()
            .filter(|&index| reach(index) == furthest);
        let usual = leaders
            .map(|&index| self.field.candidates[index].late_misfits)
            .min()
            .unwrap_or(0);
        let costs = self
            .repairs
            .iter()
            .map(|&index| (self.final_cost(index, furthest, usual), index));
        let mut ranking: Vec<_> = costs.collect();
        ranking.sort_unstable();
        ranking
    }

    /// What a combination of changes has to cost less than.
    fn cost_to_beat(&self) -> Cost {
        let Some(&(cost, index)) = self.ranking().first() else {
            return Cost::MAX;
        };
        let candidate = &self.field.candidates[index];
        // A repair that fails later on may be the cause of that, as one is that closes the wrong bracket.
        if candidate.fate == Fate::Refused {
            cost + SECOND_MISTAKE / 2
        } else {
            cost
        }
    }

    /// Gives further changes to the candidates that have failed at the error or just after it.
    fn combine(&mut self) {
        let mut queue = BinaryHeap::new();
        let mut queued = 0;
        let mut extended = Vec::new();
        while extended.len() < MOST_EXTENSIONS && self.field.has_trials() {
            let bound = self.cost_to_beat();
            if bound < PLAUSIBLE {
                return;
            }
            for index in queued..self.field.candidates.len() {
                let candidate = &self.field.candidates[index];
                if candidate.passed < ENOUGH && matches!(candidate.fate, Fate::Refused) {
                    self.field.price(index);
                    queue.push(Reverse((self.promise(index), index)));
                }
            }
            queued = self.field.candidates.len();
            let Some(Reverse((_, index))) = queue.pop() else {
                return;
            };
            let candidate = self.field.candidates[index];
            let state = (candidate.end.end, candidate.end.stack);
            if candidate.cost + FURTHER_CHANGE >= bound || extended.contains(&state) {
                continue;
            }
            extended.push(state);
            let site = Site {
                origin: candidate.cut.site.origin,
                parent: Some(index),
                before: candidate.end,
            };
            self.field.change_in_every_way(site, 0);
            let (token, _) = self.field.scout.read(self.field.upcoming, &site.before);
            self.field.respell(site, token, 0);
            self.race(queued);
        }
    }

    /// The order in which failed candidates are extended. To have closed a phrase or passed a token is progress.
    #[allow(clippy::cast_possible_truncation, clippy::cast_possible_wrap)]
    fn promise(&self, index: usize) -> Cost {
        let candidate = &self.field.candidates[index];
        let mut progress = candidate.passed as Cost;
        let mut next = Some(index);
        while let Some(step) = next.map(|index| &self.field.candidates[index]) {
            progress +=
                Cost::from(step.shifts == 0 && step.inserted.is_some() && step.end.has_closed);
            next = step.cut.site.parent;
        }
        candidate.cost - FURTHER_CHANGE * progress
    }

    fn plan(&mut self) -> Option<RepairPlan> {
        let &(_, best) = self.ranking().first()?;
        // Those from here on cannot be carried out, but have a say in what the reader is told.
        let first_impossible = self.field.candidates.len();
        self.field.sow_missing_values();
        self.race(first_impossible);
        let ranking = self.ranking();
        let &(cost, likeliest) = ranking.first()?;
        let field = &mut self.field;
        let close = ranking
            .iter()
            .take_while(|&&(other, _)| other < cost + MARGIN);
        let mut rivals: Vec<usize> = close.map(|&(_, index)| index).collect();
        // Two that are still apart at the horizon differ in what is open, and only one of them can be right.
        let Candidate { trail, .. } = field.candidates[best];
        rivals.retain(|&rival| {
            field.candidates[rival].fate != Fate::Unrefuted
                || field.candidates[rival].trail == trail
        });

        let is_odd = findings::is_odd(field, best);
        let confidence = if likeliest >= first_impossible {
            Confidence::Makeshift
        } else if is_odd || findings::is_guess(field, best, &rivals) {
            Confidence::Guess
        } else {
            Confidence::Sure
        };
        let finding = match findings::finding(field, best, &rivals) {
            finding @ (Finding::Unfinished(_) | Finding::Misspelt(_)) => finding,
            _ if is_odd || confidence == Confidence::Makeshift => Finding::Nothing,
            finding => finding,
        };
        Some(RepairPlan {
            back: field.scout.history.len() - field.candidates[best].cut.site.origin,
            edits: field.edits(best),
            finding,
            confidence,
            fate: field.candidates[best].fate,
        })
    }
}

//! Makes candidates, follows each just past the error, and gives it its cost.

use alloc::vec;
use alloc::vec::Vec;

use super::habits::{Spaced, cost_of};
use super::plan::{Cost, Edit};
use super::scout::{Advance, Point, Scout};
use crate::automaton::machine::{Automaton, Terminal};
use crate::simulator::questions::Shift;
use crate::source::upcoming::{Gap, Sight, Upcoming};

/// A candidate is a repair once the parser has taken this many tokens from the wrong one on.
pub(super) const ENOUGH: usize = 3;

/// The cost of each line that is out of line.
const MISFIT: Cost = 40;
/// A candidate from before the error is given up once it has this many more misfits than the text had so far.
const MOST_NEW_MISFITS: i32 = 3;

/// The least that a further change adds to a candidate.
pub(super) const FURTHER_CHANGE: Cost = 25;

/// What kind of mistake a change undoes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mistake {
    Slip,
    Misspelling,
    /// A token, such as a string, that does not end. It is taken to end at this offset.
    Unfinished(usize),
}

/// Where changes can be made.
#[derive(Clone, Copy)]
pub(super) struct Site {
    /// The index in the history of the first token that they, or those of `parent`, come before.
    pub origin: usize,
    /// The candidate that has failed here.
    pub parent: Option<usize>,
    pub before: Point,
}

/// A site with some tokens deleted.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub site: Site,
    pub point: Point,
    pub count: usize,
    /// The first and the last of them.
    pub deleted: Option<[Sight; 2]>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    /// It has passed the error, and nothing more is known.
    Alive,
    /// The token at this offset is refused.
    Refused(usize),
    /// It has come as far as the search looks.
    Unrefuted,
    Accepted,
}

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub cut: Cut,
    pub inserted: Option<Terminal>,
    pub mistake: Mistake,
    /// Until it `is_priced`, this has only the cost of the mistake.
    pub cost: Cost,
    pub is_priced: bool,
    /// The first tokens after the change.
    pub following: [Option<Spaced>; 2],
    /// How far it has been followed, how many tokens that is, and how many of those reach the wrong one or lie past it.
    pub end: Point,
    pub shifts: usize,
    pub passed: usize,
    pub fate: Fate,
}

/// The candidates for one error.
pub(super) struct Field<'f, 's, 'a, A> {
    pub scout: &'f mut Scout<'s, 'a, A>,
    pub upcoming: &'f mut dyn Upcoming,
    pub wrong: Sight,
    pub candidates: Vec<Candidate>,
    /// The count of trials at which the search ends.
    pub limit: usize,
}

impl Site {
    /// The site with nothing deleted.
    pub(super) fn uncut(self) -> Cut {
        Cut {
            site: self,
            point: self.before,
            count: 0,
            deleted: None,
        }
    }
}

impl<A: Automaton> Field<'_, '_, '_, A> {
    pub(super) fn has_trials(&self) -> bool {
        self.scout.simulator.trials < self.limit
    }

    /// The site before the token at an index of the history.
    pub(super) fn site(&self, origin: usize) -> Site {
        Site {
            origin,
            parent: None,
            before: self.scout.point(origin),
        }
    }

    /// Deletes one more token, unless the input ends.
    pub(super) fn cut(&mut self, mut cut: Cut) -> Option<Cut> {
        let token = self.scout.delete(self.upcoming, &mut cut.point)?;
        cut.count += 1;
        cut.deleted = Some([cut.deleted.map_or(token, |[first, _]| first), token]);
        Some(cut)
    }

    /// What comes of making up a token at a site, if that can be done.
    pub(super) fn try_token(&mut self, site: &Site, terminal: Terminal) -> Option<Shift> {
        let simulator = &mut *self.scout.simulator;
        if !simulator.may_insert(terminal) {
            return None;
        }
        simulator.shift(site.before.stack, terminal)
    }

    /// Adds a candidate, unless it fails before it comes to the error.
    pub(super) fn add(
        &mut self,
        cut: &Cut,
        inserted: Option<(Terminal, &Shift)>,
        mistake: Mistake,
        cost: Cost,
    ) {
        let mut candidate = Candidate {
            cut: *cut,
            inserted: inserted.map(|(terminal, _)| terminal),
            mistake,
            cost,
            is_priced: false,
            following: [None; 2],
            end: cut.point,
            shifts: 0,
            passed: 0,
            fate: Fate::Alive,
        };
        if let Some((terminal, shift)) = inserted {
            self.scout
                .insert(self.upcoming, &mut candidate.end, terminal, shift);
        }
        if self.probe(&mut candidate) {
            self.candidates.push(candidate);
        }
    }

    /// Follows a candidate until it is a repair or fails. Returns whether it is worth keeping.
    fn probe(&mut self, candidate: &mut Candidate) -> bool {
        let mut index = candidate.cut.site.origin;
        while candidate.passed < ENOUGH {
            let (token, advance) = self.scout.advance(self.upcoming, &mut candidate.end);
            if let Some(slot) = candidate.following.get_mut(candidate.shifts) {
                *slot = Some((token.gap, token.terminal));
            }
            match advance {
                Advance::Shifted(_) => candidate.shifts += 1,
                Advance::Accepted => {
                    candidate.fate = Fate::Accepted;
                    return true;
                }
                Advance::Refused => {
                    candidate.fate = Fate::Refused(token.start);
                    // A further change can follow at once, or at the error.
                    return token.start >= self.wrong.start
                        || candidate.shifts == 0 && self.is_near(index);
                }
            }
            if token.end > self.wrong.start {
                candidate.passed += 1;
            } else if candidate.cut.site.parent.is_none()
                && self.is_in_vain(&candidate.end, &mut index)
            {
                return false;
            }
        }
        true
    }

    fn is_near(&self, index: usize) -> bool {
        index + 1 >= self.scout.history.len()
    }

    /// Whether a candidate that is still before the error has changed nothing that lasts, or has upset the indentation.
    /// `index` follows it through the history.
    fn is_in_vain(&self, point: &Point, index: &mut usize) -> bool {
        let history = &self.scout.history;
        while history
            .get(*index)
            .is_some_and(|next| next.token.end <= point.end)
        {
            *index += 1;
        }
        let unchanged = self.scout.point(*index);
        let has_rejoined = unchanged.end == point.end && unchanged.stack == point.stack;
        has_rejoined || point.misfits > unchanged.misfits + MOST_NEW_MISFITS || !self.has_trials()
    }

    /// Adds to the cost of a candidate what the rest of the input says about it.
    pub(super) fn price(&mut self, index: usize) {
        let candidate = &self.candidates[index];
        if candidate.is_priced {
            return;
        }
        let mut cost = candidate.cost + self.cost_by_habits(candidate);
        if let Some(parent) = candidate.cut.site.parent {
            let parent = &self.candidates[parent];
            cost = parent.cost
                + cost.max(FURTHER_CHANGE)
                + MISFIT * (candidate.end.misfits - parent.end.misfits);
        } else {
            cost += MISFIT * (candidate.end.misfits - self.scout.here.misfits);
        }
        self.candidates[index].cost = cost;
        self.candidates[index].is_priced = true;
    }

    /// How much less usual the tokens around a change are than those that were written.
    fn cost_by_habits(&self, candidate: &Candidate) -> Cost {
        let habits = &self.scout.habits;
        let recent = candidate.cut.site.before.recent;
        let [Some((gap, next)), second] = candidate.following else {
            return 0;
        };
        if let Mistake::Unfinished(_) = candidate.mistake {
            return candidate
                .inserted
                .map_or(0, |token| cost_of(habits.commonness(token)) / 2);
        }
        let odds = |first: &[Spaced], gap: Gap, was_counted: bool| {
            let mut row = [(gap, next); 4];
            row[..first.len()].copy_from_slice(first);
            row[first.len() + 1] = second.unwrap_or((gap, next));
            let length = first.len() + 1 + usize::from(second.is_some());
            habits.odds(recent, &row[..length], was_counted)
        };

        let Some([first, last]) = candidate.cut.deleted else {
            let token = candidate.inserted.unwrap_or(next);
            let ways = splits(gap).iter();
            let meant = ways.map(|&(left, right)| odds(&[(left, token)], right, false));
            let gain = meant.fold(0.0, f32::max) / odds(&[], gap, true);
            return cost_of(gain) + cost_of(habits.commonness(token)) / 2;
        };
        let deleted = [(first.gap, first.terminal), (last.gap, last.terminal)];
        let written = odds(&deleted[..candidate.cut.count.min(2)], gap, true);
        match candidate.inserted {
            Some(token) => {
                let gain = odds(&[(first.gap, token)], gap, false) / written;
                cost_of(gain) + cost_of(habits.commonness(token)).max(0) / 2
            }
            None => {
                let joined = odds(&[], gap.max(first.gap), false);
                cost_of(joined.max(odds(&[], gap, false)) / written)
            }
        }
    }

    /// The edits of a candidate, and of those that it builds on.
    pub(super) fn edits(&self, mut index: usize) -> Vec<Edit> {
        let mut edits = Vec::new();
        loop {
            let candidate = &self.candidates[index];
            edits.extend(candidate.inserted.map(Edit::Insert));
            if let Mistake::Unfinished(end) = candidate.mistake {
                edits.push(Edit::SkipTo(end));
            }
            edits.extend(vec![Edit::Delete; candidate.cut.count]);
            let Some(parent) = candidate.cut.site.parent else {
                edits.reverse();
                return edits;
            };
            edits.extend(vec![Edit::Shift; self.candidates[parent].shifts]);
            index = parent;
        }
    }
}

/// The gaps on both sides that a token may have had, if leaving it out has left this one.
fn splits(gap: Gap) -> &'static [(Gap, Gap)] {
    use Gap::{Glued, Line, Space, Unknown};
    match gap {
        Unknown => &[(Unknown, Unknown)],
        Glued => &[(Glued, Glued)],
        Space => &[(Glued, Space), (Space, Glued), (Space, Space)],
        Line => &[(Glued, Line), (Space, Line), (Line, Line), (Line, Space)],
    }
}

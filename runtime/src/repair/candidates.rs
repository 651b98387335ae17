//! Makes candidates, follows each just past the error, and gives it its cost.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::habits::{Spaced, cost_of};
use super::plan::{Cost, Edit, Fate};
use super::scout::{Advance, Point, Scout};
use super::vocabulary::Class;
use crate::automaton::machine::{Automaton, Terminal};
use crate::simulator::questions::Shift;
use crate::source::upcoming::{Gap, Sight, Upcoming};

/// A candidate is a repair once the parser has taken this many tokens from the wrong one on.
pub(super) const ENOUGH: usize = 3;

/// The cost of each line that is out of line.
pub(super) const MISFIT: Cost = 60;
/// A candidate from before the error is given up once it has this many more misfits than the text had so far.
const MOST_NEW_MISFITS: i32 = 3;

/// However unusual the tokens around a change are, they add no more than this.
const MOST_BY_HABITS: Cost = 60;

/// The least that a further change adds to a candidate.
pub(super) const FURTHER_CHANGE: Cost = 30;
/// What it costs more that this is not one closing token after another.
const OTHER_CHANGE: Cost = 25;
/// A closing or separating token is left out this much more often at the end of a line.
const AT_LINE_END: Cost = -15;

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

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub cut: Cut,
    pub inserted: Option<Terminal>,
    /// Whether that token ends a phrase of several parts.
    pub ends_phrase: bool,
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
    /// How many misfits it has soon after it has become a repair.
    pub late_misfits: i32,
    /// The candidate whose way it has joined in the end, or else its own index.
    pub trail: usize,
}

/// The candidates for one error.
pub(super) struct Field<'f, 's, 'a, A> {
    pub scout: &'f mut Scout<'s, 'a, A>,
    pub upcoming: &'f mut dyn Upcoming,
    pub wrong: Sight,
    /// The text of the wrong token, if that is a string or a comment with no end.
    pub unfinished: Option<Range<usize>>,
    /// Up to here the text may belong to such a token, and its errors of the lexer with it.
    pub suspect_end: usize,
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
        simulator.try_shift(site.before.stack, terminal)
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
            ends_phrase: inserted.is_some_and(|(_, shift)| shift.height_after < shift.height),
            mistake,
            cost,
            is_priced: false,
            following: [None; 2],
            end: cut.point,
            shifts: 0,
            passed: 0,
            fate: Fate::Alive,
            late_misfits: 0,
            trail: self.candidates.len(),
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
                Advance::Refused
                    if candidate.passed > 0 && self.is_invalid(&token, &candidate.end) =>
                {
                    candidate.fate = Fate::Unrefuted;
                    return true;
                }
                Advance::Refused => {
                    candidate.fate = Fate::Refused;
                    return self.may_be_extended(candidate, &token);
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

    /// Whether a token is one that no repair before it could make right, and so says nothing against one.
    /// `point` is just before it.
    pub(super) fn is_invalid(&mut self, token: &Sight, point: &Point) -> bool {
        token.terminal == self.scout.simulator.automaton().unknown_terminal()
            && (self.suspect_end..token.end).contains(&token.start)
            && !self.upcoming.is_within_mode(point.place)
    }

    /// Whether a further change may follow a candidate that fails at a token. One from before the error has to have
    /// done some good by itself.
    fn may_be_extended(&self, candidate: &Candidate, refused: &Sight) -> bool {
        let Site { origin, parent, .. } = candidate.cut.site;
        let error = self.scout.history.len();
        if origin == error || parent.is_some() || refused.start > self.wrong.start {
            return true;
        }
        let is_at_error =
            refused.start == self.wrong.start || candidate.shifts == 0 && origin + 1 == error;
        is_at_error && (self.only_closes(candidate) || candidate.mistake != Mistake::Slip)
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
        let mut cost = candidate.cost + self.cost_by_habits(candidate).min(MOST_BY_HABITS);
        if let Some(parent) = candidate.cut.site.parent {
            let parent = &self.candidates[parent];
            if !(self.only_closes(parent) && self.only_closes(candidate)) {
                cost += OTHER_CHANGE;
            }
            if parent.passed == 0 && parent.inserted != candidate.inserted {
                // The parent has done nothing about this error, so the misfits that it removes are beside the point.
                cost += MISFIT * (self.scout.here.misfits - parent.end.misfits).max(0);
            }
            cost = parent.cost
                + cost.max(FURTHER_CHANGE)
                + MISFIT * (candidate.end.misfits - parent.end.misfits);
        } else {
            cost += MISFIT * (candidate.end.misfits - self.scout.here.misfits);
        }
        self.candidates[index].cost = cost;
        self.candidates[index].is_priced = true;
    }

    /// Whether a candidate does nothing but insert a closing bracket or keyword.
    pub(super) fn only_closes(&self, candidate: &Candidate) -> bool {
        let is_closer = |token| self.scout.closers.contains(&token);
        candidate.cut.count == 0 && candidate.inserted.is_some_and(is_closer)
    }

    /// The token at an index of the history, or the wrong one.
    pub(super) fn token(&self, index: usize) -> Sight {
        self.scout
            .history
            .get(index)
            .map_or(self.wrong, |passage| passage.token)
    }

    /// How much less usual the tokens around a change are than those that were written.
    fn cost_by_habits(&self, candidate: &Candidate) -> Cost {
        let Candidate {
            cut,
            inserted,
            mistake,
            ..
        } = *candidate;
        let habits = &self.scout.habits;
        let [Some((gap, next)), second] = candidate.following else {
            return 0;
        };
        if let Mistake::Unfinished(_) = mistake {
            return 0;
        }
        let odds = |row: [Option<Spaced>; 4], was_counted| {
            habits.odds(
                cut.site.before.recent,
                row.iter().flatten().copied(),
                was_counted,
            )
        };
        let meant =
            |token: Option<Spaced>, gap| odds([token, Some((gap, next)), second, None], false);

        let mut written = [None, None, Some((gap, next)), second];
        let index = cut.site.origin + cut.count;
        if cut.site.parent.is_none()
            && index <= self.scout.history.len()
            && self.token(index).terminal != next
        {
            // The change has had the lexer give other tokens, such as the end of a line that was within brackets.
            written = [
                None,
                None,
                Some((self.token(index).gap, self.token(index).terminal)),
                None,
            ];
        }
        if let Some([first, last]) = cut.deleted {
            written[0] = Some((first.gap, first.terminal));
            written[1] = Some((last.gap, last.terminal)).filter(|_| cut.count > 1);
        }
        let ends_line = written[2].is_some_and(|(gap, _)| gap == Gap::Line);
        let written = odds(written, true);

        match (cut.deleted, inserted) {
            (None, Some(token)) => {
                let ways = splits(gap)
                    .iter()
                    .map(|&(left, right)| meant(Some((left, token)), right));
                let mut cost =
                    cost_of(ways.fold(0.0, f32::max) / written) + habits.cost_of_token(token);
                if ends_line
                    && matches!(
                        self.scout.vocabulary.class(token),
                        Class::Separator | Class::Closer
                    )
                {
                    cost += AT_LINE_END;
                }
                cost
            }
            (Some([first, _]), Some(token)) => {
                let cost = cost_of(meant(Some((first.gap, token)), gap) / written);
                // A keyword that has not been used yet fits badly anywhere, so the spelling counts for more.
                if mistake == Mistake::Misspelling {
                    cost / 2
                } else {
                    cost + habits.rarity(token).max(0)
                }
            }
            (Some([first, _]), None) => {
                cost_of(meant(None, gap.max(first.gap)).max(meant(None, gap)) / written)
            }
            (None, None) => 0,
        }
    }

    /// The edits of a candidate, and of those that it builds on.
    pub(super) fn edits(&self, mut index: usize) -> Vec<Edit> {
        let mut edits = Vec::new();
        loop {
            let candidate = &self.candidates[index];
            edits.extend(candidate.inserted.map(Edit::Insert));
            match (candidate.mistake, candidate.cut.deleted) {
                (Mistake::Unfinished(end), Some([_, last])) if end > last.end => {
                    edits.push(Edit::SkipTo(end))
                }
                _ => {}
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

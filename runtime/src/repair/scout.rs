//! Walks through the input on the simulator. A *point* is all that the walk needs to go on, so going back is a copy.

use alloc::vec::Vec;

use super::habits::{Habits, NO_TOKEN};
use super::indentation::{Anchors, Indentation, Role};
use super::plan::Edit;
use super::vocabulary::{Class, Vocabulary};
use crate::automaton::machine::{Automaton, Terminal};
use crate::broken::broken;
use crate::simulator::questions::{Shift, Simulator};
use crate::simulator::stacks::StackId;
use crate::source::upcoming::{Gap, Place, Presence, Sight, Upcoming};

/// The scout forgets the way that it has come after this many tokens, or once this many states are its own. The first
/// bounds its memory. The second lets the simulator remember long chains of reductions, as it does on a parser's stack.
const LONGEST_HISTORY: usize = 1 << 16;
const HIGHEST_STACK: u32 = 512;

/// The habits of an input are those of up to this many tokens before an error.
const COUNTED_BEFORE: usize = 2_000;

#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub stack: StackId,
    pub place: Place,
    /// That of the last token that was read.
    pub end: usize,
    pub(super) recent: [Terminal; 2],
    pub(super) anchors: Anchors,
    pub(super) misfits: i32,
    /// Whether the last token has ended a phrase of several parts.
    pub(super) has_closed: bool,
}

/// A token that the scout has taken on its way to an error.
#[derive(Clone, Copy)]
pub(super) struct Passage {
    pub before: Point,
    pub token: Sight,
    /// Whether it is the first misfit against some anchor.
    pub is_new_misfit: bool,
}

/// What has come of the next token.
pub(super) enum Advance {
    /// This is the anchor that it does not agree with, if any.
    Shifted(Option<Anchors>),
    Accepted,
    Refused,
}

pub(crate) struct Scout<'s, 'a, A> {
    pub simulator: &'s mut Simulator<'a, A>,
    pub here: Point,
    /// The tokens since the last repair.
    pub(super) history: Vec<Passage>,
    pub(super) vocabulary: Vocabulary,
    pub(super) indentation: Indentation,
    pub(super) habits: Habits,
    /// The tokens that have ended a phrase at the start of a line, and the closing brackets.
    pub(super) closers: Vec<Terminal>,
    /// Up to here the habits have been counted.
    counted_end: usize,
    counted: usize,
}

impl<'s, 'a, A: Automaton> Scout<'s, 'a, A> {
    /// It starts with the simulator's stack, at the first place. `size` is about how many tokens it will pass.
    pub(crate) fn new(simulator: &'s mut Simulator<'a, A>, size: usize) -> Self {
        let automaton = simulator.automaton();
        let vocabulary = Vocabulary::new(automaton);
        let tokens = 0..automaton.token_count();
        let size = size.min(LONGEST_HISTORY);
        Scout {
            here: Point {
                stack: simulator.forget_all_but(simulator.whole_stack()),
                place: Place::FIRST,
                end: 0,
                recent: [NO_TOKEN; 2],
                anchors: Indentation::NONE,
                misfits: 0,
                has_closed: false,
            },
            simulator,
            history: Vec::with_capacity(size),
            closers: tokens
                .filter(|&token| vocabulary.class(token) == Class::Closer)
                .collect(),
            vocabulary,
            indentation: Indentation::new(size),
            habits: Habits::new(size.clamp(256, COUNTED_BEFORE), automaton.token_count()),
            counted_end: 0,
            counted: 0,
        }
    }

    /// Goes on to the next token that is refused, and says whether there is one.
    pub(crate) fn find_error(&mut self, upcoming: &mut dyn Upcoming) -> bool {
        loop {
            let before = self.here;
            let mut point = before;
            let (token, advance) = self.advance(upcoming, &mut point);
            let Advance::Shifted(misfit) = advance else {
                return matches!(advance, Advance::Refused);
            };
            if point.has_closed && token.gap == Gap::Line && !self.closers.contains(&token.terminal)
            {
                self.closers.push(token.terminal);
            }
            let indentation = &mut self.indentation;
            let is_new_misfit = misfit.is_some_and(|anchor| indentation.note_misfit(anchor));
            self.history.push(Passage {
                before,
                token,
                is_new_misfit,
            });
            self.here = point;
            if !point.stack.is_forked() {
                self.bound_memory(upcoming);
            }
        }
    }

    #[inline]
    fn bound_memory(&mut self, upcoming: &mut dyn Upcoming) {
        let is_high = self.simulator.heights(self.here.stack).own > HIGHEST_STACK;
        if self.indentation.len() > 2 * LONGEST_HISTORY {
            self.indentation = Indentation::new(0);
            self.here.anchors = Indentation::NONE;
        } else if !is_high && self.history.len() < LONGEST_HISTORY {
            return;
        }
        self.history.clear();
        self.here.stack = self.simulator.make_real(self.here.stack);
        self.here.place = upcoming.forget_all_but(self.here.place);
    }

    /// Goes back by some tokens, and forgets the way there.
    pub(crate) fn go_back(&mut self, tokens: usize) {
        self.here = self.point(self.history.len() - tokens);
        self.history.clear();
    }

    /// The point before the token at an index of the history, or before the wrong token.
    pub(super) fn point(&self, index: usize) -> Point {
        self.history
            .get(index)
            .map_or(self.here, |passage| passage.before)
    }

    /// The next token, and the place after it.
    #[inline]
    pub(crate) fn read(&mut self, upcoming: &mut dyn Upcoming, point: &Point) -> (Sight, Place) {
        let (terminal, after) = self
            .simulator
            .read_ahead(point.stack, upcoming, point.place);
        (upcoming.sight(terminal, after), after)
    }

    /// Reads the next token, and moves a point over it if it is shifted.
    #[inline]
    pub(super) fn advance(
        &mut self,
        upcoming: &mut dyn Upcoming,
        point: &mut Point,
    ) -> (Sight, Advance) {
        let (token, after) = self.read(upcoming, point);
        if token.terminal == self.simulator.automaton().end_terminal() {
            self.simulator.trials += 1;
            return match self.simulator.refusal(point.stack, token.terminal) {
                Some(_) => (token, Advance::Refused),
                None => (token, Advance::Accepted),
            };
        }
        let stack = point.stack;
        // GLR only.
        let place = point.place;
        let simulator = &mut *self.simulator;
        let shift = simulator.try_shift(stack, token.terminal);
        // GLR only.
        let shift = simulator.add_other_reading(shift, stack, upcoming, place, &token);
        let Some(shift) = shift else {
            return (token, Advance::Refused);
        };
        point.place = after;
        point.end = token.end;
        (token, Advance::Shifted(self.follow(point, &token, &shift)))
    }

    #[inline(always)]
    fn follow(&mut self, point: &mut Point, token: &Sight, shift: &Shift) -> Option<Anchors> {
        let class = self.vocabulary.class(token.terminal);
        let role = Role {
            class,
            closes: shift.height_after < shift.height && class != Class::Varied,
            follows_close: point.has_closed,
            follows_sign: !point.has_closed
                && matches!(
                    self.vocabulary.class(point.recent[1]),
                    Class::Sign | Class::Equals
                ),
        };
        point.has_closed = role.closes;
        point.stack = shift.stack;
        point.recent = [point.recent[1], token.terminal];
        if shift.stack.is_forked() {
            return None;
        }
        let fit = self.indentation.shift(point.anchors, token, shift, role);
        point.anchors = fit.anchors;
        point.misfits += i32::from(fit.misfit.is_some());
        fit.misfit
    }

    /// Moves a point over a token that is made up, and that has led to `shift`.
    pub(super) fn insert(
        &mut self,
        upcoming: &mut dyn Upcoming,
        point: &mut Point,
        terminal: Terminal,
        shift: &Shift,
    ) {
        point.place = upcoming.after_repair(point.place, terminal, Presence::Inserted);
        _ = self.follow(point, &Sight::at(terminal, point.end..point.end), shift);
    }

    /// Moves a point over the next token without taking it, unless the input ends there.
    pub(super) fn delete(
        &mut self,
        upcoming: &mut dyn Upcoming,
        point: &mut Point,
    ) -> Option<Sight> {
        let (token, after) = self.read(upcoming, point);
        if token.terminal == self.simulator.automaton().end_terminal() {
            return None;
        }
        self.simulator.trials += 1;
        point.place = upcoming.after_repair(after, token.terminal, Presence::Removed);
        point.end = token.end;
        Some(token)
    }

    /// Makes an edit where the scout is. Gives the token that it is about.
    pub(crate) fn apply(&mut self, upcoming: &mut dyn Upcoming, edit: Edit) -> Sight {
        let mut point = self.here;
        let mut token = Sight::at(NO_TOKEN, point.end..point.end);
        match edit {
            Edit::Shift => token = self.advance(upcoming, &mut point).0,
            Edit::Delete => token = self.delete(upcoming, &mut point).unwrap_or(token),
            Edit::Insert(terminal) => {
                if let Some(shift) = self.simulator.try_shift(point.stack, terminal) {
                    self.insert(upcoming, &mut point, terminal, &shift);
                }
            }
            Edit::SkipTo(offset) => {
                point.place = upcoming.after_skip(point.place, offset);
                point.end = offset;
            }
            Edit::Discard => broken(),
        }
        self.here = point;
        token
    }

    /// Counts the tokens before the error that are new to the habits, and more after it to make at least `fewest`.
    pub(super) fn learn_habits(&mut self, upcoming: &mut dyn Upcoming, fewest: usize) {
        let first = self.history.len().saturating_sub(COUNTED_BEFORE);
        for Passage { before, token, .. } in &self.history[first..] {
            if token.start >= self.counted_end {
                self.habits
                    .count(before.recent, (token.gap, token.terminal));
                self.counted += 1;
            }
        }
        self.counted_end = self.counted_end.max(self.here.end);
        let mut place = self.here.place;
        let mut recent = self.here.recent;
        // The tokens right after the error are always counted, since the scores take it that they are.
        let wanted = fewest.saturating_sub(self.counted).max(8);
        for _ in 0..wanted {
            let (terminal, after) = upcoming.read(place, &mut |_| true);
            if terminal == self.simulator.automaton().end_terminal() {
                break;
            }
            let token = upcoming.sight(terminal, after);
            if token.start >= self.counted_end {
                self.habits.count(recent, (token.gap, terminal));
                self.counted += 1;
                self.counted_end = token.end;
            }
            self.simulator.trials += 1;
            recent = [recent[1], terminal];
            place = after;
        }
    }
}

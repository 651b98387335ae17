//! Works out where an `@L` or an `@R` lies in one variant of a production, and where each position keyword does.
//!
//! LALRPOP inlines one rule at a time. One that leaves no symbol then starts at the end of the symbol before it, and ends
//! at the start of the next. At either end of the production, both are the one neighbour that there is. `@L` is the end of
//! such a gap, and `@R` its start. The neighbours may be rules whose turn is yet to come:
//!
//! ```text
//! "a" X? @R "b"       `@R` comes first, and is the end of `X?`. With no `X`, that is the start of "b".
//! "a" ","? @R "b"     `","?` comes first. With no comma, `@R` is the end of "a".
//! ```

use super::emptiness::Traits;
use crate::syntax::lalrpop::ast::Marker;

#[derive(Clone, Copy, PartialEq)]
pub enum Spot {
    /// The edges of the symbol at this index, as `$leftpos` and `$rightpos` have them.
    StartOf(usize),
    EndOf(usize),
    /// The edges of the gap that a production fills if it has no symbol at all.
    Behind,
    Ahead,
}

/// What a position keyword is about.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    Production,
    /// By its index in the alternative, where markers count.
    Symbol(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Keyword {
    Start(Subject),
    End(Subject),
    SpanStart(Subject),
    SpanEnd,
    Left(Subject),
    Right(Subject),
}

#[derive(Clone, Copy)]
pub struct Slot {
    pub marker: Option<Marker>,
    pub traits: Traits,
    pub turn: usize,
    pub is_vanished: bool,
}

/// A production in which it is settled which of the inlined symbols leave nothing.
#[derive(Clone)]
pub struct Variant {
    pub slots: Vec<Slot>,
    pub is_inline: bool,
}

impl Variant {
    /// Where LALRPOP has the end of the vanished symbol at `index` for `Left`, and its start for `Right`.
    pub fn gap(&self, mut index: usize, marker: Marker) -> Spot {
        let mut wants_end = marker == Marker::Left;
        loop {
            let turn = self.slots[index].turn;
            let is_there =
                |&other: &usize| !self.slots[other].is_vanished || self.slots[other].turn > turn;
            let before = (0..index).rev().find(is_there);
            let after = (index + 1..self.slots.len()).find(is_there);
            (index, wants_end) = match (before, after) {
                (None, None) if wants_end => return Spot::Ahead,
                (None, None) => return self.behind(),
                (Some(before), None) => (before, true),
                (Some(before), Some(_)) if !wants_end => (before, true),
                (_, Some(after)) => (after, false),
            };
            if !self.slots[index].is_vanished {
                return if wants_end {
                    Spot::EndOf(index)
                } else {
                    Spot::StartOf(index)
                };
            }
        }
    }

    /// An empty production that is not inlined lies at the next token with both of its edges.
    fn behind(&self) -> Spot {
        if self.is_inline {
            Spot::Behind
        } else {
            Spot::Ahead
        }
    }

    /// Where a keyword lies, if that is sure to be one of LALRPOP's spots.
    pub fn locate(&self, keyword: Keyword) -> Option<Spot> {
        let count = self.slots.len();
        let range = |subject| match subject {
            Subject::Production => 0..count,
            Subject::Symbol(index) => index..index + 1,
        };
        match keyword {
            Keyword::Left(subject) => {
                let index = range(subject).start;
                Some(
                    self.start_from(index)
                        .or(self.end_before(index))
                        .unwrap_or(Spot::Ahead),
                )
            }
            Keyword::Right(subject) => {
                let index = range(subject).end;
                Some(
                    self.end_before(index)
                        .or(self.start_from(index))
                        .unwrap_or(self.behind()),
                )
            }
            Keyword::Start(subject) => {
                let first = range(subject).find(|&index| self.slots[index].marker.is_none())?;
                let slot = self.slots[first];
                match (slot.is_vanished, slot.traits.starts_empty) {
                    (true, _) => self.last_token_before(first),
                    (false, true) => None,
                    (false, false) => Some(Spot::StartOf(first)),
                }
            }
            Keyword::End(subject) => self.last_token_before(range(subject).end),
            Keyword::SpanStart(subject) => {
                let mut staying = self.slots[range(subject)]
                    .iter()
                    .filter(|slot| !slot.is_vanished);
                let decisive =
                    staying.find(|slot| slot.traits.starts_with_error || !slot.is_nullable())?;
                self.start_from(range(subject).start)
                    .filter(|_| !decisive.traits.starts_with_error)
            }
            Keyword::SpanEnd => {
                let last = self.slots.iter().rfind(|slot| !slot.is_vanished)?;
                self.last_token_before(count)
                    .filter(|_| !last.traits.ends_with_error)
            }
        }
    }

    fn start_from(&self, index: usize) -> Option<Spot> {
        let next = (index..self.slots.len()).find(|&other| !self.slots[other].is_vanished);
        next.map(Spot::StartOf)
    }

    fn end_before(&self, index: usize) -> Option<Spot> {
        (0..index)
            .rfind(|&other| !self.slots[other].is_vanished)
            .map(Spot::EndOf)
    }

    /// The end of the last token before a symbol, if the symbol before that is sure to end there.
    fn last_token_before(&self, index: usize) -> Option<Spot> {
        let is_plain =
            |spot: &Spot| matches!(*spot, Spot::EndOf(last) if !self.slots[last].traits.ends_empty);
        self.end_before(index).filter(is_plain)
    }
}

impl Slot {
    /// Whether it can match no token where it has not vanished. If it could do both, the grammar would be ambiguous.
    fn is_nullable(&self) -> bool {
        self.traits.is_nullable && !self.traits.can_vanish
    }
}

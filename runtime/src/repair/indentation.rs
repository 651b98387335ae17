//! Tells which lines are out of line with the phrases that the parser has open.
//!
//! Each symbol on the stack has an *anchor*: the indentation of its first token if that starts a line, and else the
//! anchor of the symbol under it. A line is a *misfit* if
//!
//! - its first token ends a phrase, and is not at the anchor of that;
//! - it is further left than the symbol under it, which should have been closed first;
//! - it is within a bracket, or after an operator, and no further right than the anchor of that; or
//! - it is further right than a phrase that has just ended.
//!
//! ```text
//! fn f() {
//!     if a {
//!         b;
//!     c;          left of `b;`, so a `}` before it would remove this misfit
//! }               and this one, which now ends the `if`
//! ```
//!
//! Every style has some misfits. They are the same under most repairs, so only the difference counts.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::vocabulary::Class;
use crate::simulator::questions::Shift;
use crate::source::upcoming::{Gap, Sight};

/// That of a symbol from before the scout started.
const UNKNOWN: u32 = u32::MAX;

/// The anchors of one stack, by the index of the top one.
#[derive(Clone, Copy)]
pub(super) struct Anchors(u32);

#[derive(Clone, Copy)]
struct Anchor {
    indentation: u32,
    height: u32,
    below: Anchors,
    /// That of the innermost opening bracket, which may be itself.
    bracket: Anchors,
    /// Whether a line has been a misfit against it.
    has_misfit: bool,
    /// Where the token is that it was made for.
    start: usize,
    end: usize,
}

/// What a token is to the phrase that it is in.
#[derive(Clone, Copy)]
pub(super) struct Role {
    pub class: Class,
    /// Whether it has ended a phrase of several parts, and whether the token before it has.
    pub closes: bool,
    pub follows_close: bool,
    /// Whether the token before it is an operator or the like.
    pub follows_sign: bool,
}

/// How a token fits.
pub(super) struct Fit {
    pub anchors: Anchors,
    /// The anchor that it does not agree with.
    pub misfit: Option<Anchors>,
}

pub(super) struct Indentation {
    all: Vec<Anchor>,
}

impl Indentation {
    pub(super) const NONE: Anchors = Anchors(0);

    pub(super) fn new(capacity: usize) -> Indentation {
        let bottom = Anchor {
            indentation: UNKNOWN,
            height: 0,
            below: Indentation::NONE,
            bracket: Indentation::NONE,
            has_misfit: false,
            start: 0,
            end: 0,
        };
        let mut all = vec![bottom];
        all.reserve(capacity);
        Indentation { all }
    }

    #[inline(always)]
    fn get(&self, anchors: Anchors) -> &Anchor {
        &self.all[anchors.0 as usize]
    }

    #[inline(always)]
    fn pop_to(&self, mut anchors: Anchors, height: u32) -> Anchors {
        while self.get(anchors).height > height {
            anchors = self.get(anchors).below;
        }
        anchors
    }

    /// Adds an anchor that is as `model`, but for its place.
    #[inline(always)]
    #[allow(clippy::cast_possible_truncation)]
    fn push(&mut self, below: Anchors, height: u32, model: Anchor) -> Anchors {
        self.all.push(Anchor {
            height,
            below,
            ..model
        });
        Anchors(self.all.len() as u32 - 1)
    }

    /// Follows a shift.
    #[inline]
    pub(super) fn shift(
        &mut self,
        before: Anchors,
        token: &Sight,
        shift: &Shift,
        role: Role,
    ) -> Fit {
        let mut below = self.pop_to(before, shift.height - 1);
        let mut own = Anchor {
            has_misfit: false,
            start: token.start,
            end: token.end,
            ..*self.get(below)
        };
        let bracket = own.bracket;
        if token.gap == Gap::Line {
            own.indentation = token.indentation;
        } else if role.class == Class::Closer && self.get(bracket).height > 0 {
            own.indentation = self.get(bracket).indentation;
        }
        // An empty symbol, such as a list that is yet to get an item, lies where the next token does.
        if self.get(below).height + 1 < shift.height {
            below = self.push(below, shift.height - 1, own);
        }
        let mut anchors = self.pop_to(below, shift.height_after);
        if shift.height_after >= shift.height {
            if role.class == Class::Closer {
                own.bracket = self.get(self.get(bracket).below).bracket;
            }
            anchors = self.push(below, shift.height, own);
            if role.class == Class::Opener {
                self.all[anchors.0 as usize].bracket = anchors;
            }
        }
        let mut misfit = None;
        if token.gap == Gap::Line {
            let column = |anchor: Anchors| self.get(anchor).indentation;
            let own = token.indentation;
            if role.closes {
                misfit = Some(anchors).filter(|&top| column(top) != own);
            } else if role.class == Class::Closer {
                misfit = Some(bracket).filter(|&bracket| own < column(bracket));
            } else if own <= column(bracket) && column(bracket) != UNKNOWN {
                misfit = Some(bracket);
            } else if own < column(below) || role.follows_sign && own == column(below) {
                misfit = Some(below);
            } else if role.follows_close && own > column(before) {
                misfit = Some(before);
            }
        }
        Fit {
            anchors,
            misfit: misfit.filter(|&anchor| self.get(anchor).indentation != UNKNOWN),
        }
    }

    /// How many anchors it has made.
    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    /// Notes a misfit, and says whether it is the first against its anchor.
    pub(super) fn note_misfit(&mut self, anchor: Anchors) -> bool {
        !core::mem::replace(&mut self.all[anchor.0 as usize].has_misfit, true)
    }

    /// Where the token is that was shifted to a height, if it is still there.
    pub(super) fn token_at(&self, anchors: Anchors, height: u32) -> Option<Range<usize>> {
        let anchor = self.get(self.pop_to(anchors, height));
        Some(anchor.start..anchor.end).filter(|span| anchor.height == height && !span.is_empty())
    }
}

//! Tells which lines are out of line with the phrases that the parser has open. No token need be known as a bracket.
//!
//! Each symbol on the stack has an *anchor*: the indentation of its first token if that starts a line, and else the
//! anchor of the symbol under it. A line is a *misfit* if
//!
//! - its first token ends a phrase, and is not at the anchor of that;
//! - it is further left than the symbol under it, which should have been closed first; or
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
    /// Whether a line has been a misfit against it.
    has_misfit: bool,
    /// Where the token is that it was made for.
    start: usize,
    end: usize,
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

    #[inline(always)]
    #[allow(clippy::cast_possible_truncation)]
    fn push(&mut self, below: Anchors, height: u32, indentation: u32, token: &Sight) -> Anchors {
        self.all.push(Anchor {
            indentation,
            height,
            below,
            has_misfit: false,
            start: token.start,
            end: token.end,
        });
        Anchors(self.all.len() as u32 - 1)
    }

    /// Follows a shift. The token `closes` if it has ended a phrase, and `follows_close` if the one before it has.
    #[inline]
    pub(super) fn shift(
        &mut self,
        before: Anchors,
        token: &Sight,
        shift: &Shift,
        closes: bool,
        follows_close: bool,
    ) -> Fit {
        let starts_line = token.gap == Gap::Line;
        let mut below = self.pop_to(before, shift.height - 1);
        let mut indentation = self.get(below).indentation;
        if starts_line {
            indentation = token.indentation;
        }
        // An empty symbol, such as a list that is yet to get an item, lies where the next token does.
        if self.get(below).height + 1 < shift.height {
            below = self.push(below, shift.height - 1, indentation, token);
        }
        let anchors = if shift.height_after < shift.height {
            self.pop_to(below, shift.height_after)
        } else {
            self.push(below, shift.height, indentation, token)
        };
        let mut misfit = None;
        if starts_line && closes {
            misfit = Some(anchors).filter(|&top| self.get(top).indentation != indentation);
        } else if starts_line && indentation < self.get(below).indentation {
            misfit = Some(below);
        } else if starts_line && follows_close && indentation > self.get(before).indentation {
            misfit = Some(before);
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

//! What a parse of a text knows about an error, beyond what a `ParseError` can hold. It shows only in rendering.

use alloc::boxed::Box;
use core::ops::Range;

#[derive(Clone)]
pub struct Detail<Location> {
    pub span: Range<Location>,
    pub cause: Cause,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// Nothing but the place is known.
    Unknown,
    /// No token starts with the first of these characters.
    Unmatched,
    /// A rule matches, but its action or the conversion of its value has failed.
    Rejected,
    /// The text ends in a mode that was entered here.
    Unclosed,
    /// An indentation matches no open one.
    Misaligned,
    /// The wrong token has no text to quote, and is called this.
    Found(&'static str),
}

/// What the search for a repair has found out about the cause of an error.
#[derive(Clone)]
pub enum Finding<Location> {
    /// No more than the repair says.
    Nothing,
    /// Another repair is about as likely.
    Guess,
    /// The repair closes this bracket or keyword.
    Unclosed(Range<Location>),
    /// The repair deletes this closing bracket or keyword.
    ClosesNothing(Range<Location>),
    /// The repair inserts a sign at the end of a line.
    AtLineEnd,
    /// The repair puts a keyword in the place of this word.
    Misspelt(Range<Location>),
    /// This string or comment lacks its end.
    Unfinished(Range<Location>),
    /// The repair is here, before the place where the error shows.
    Earlier(Range<Location>),
}

impl Finding<usize> {
    /// The same with positions for its offsets.
    pub(crate) fn map<L>(&self, locate: impl FnOnce(Range<usize>) -> Range<L>) -> Finding<L> {
        match self.clone() {
            Finding::Nothing => Finding::Nothing,
            Finding::Guess => Finding::Guess,
            Finding::Unclosed(span) => Finding::Unclosed(locate(span)),
            Finding::ClosesNothing(span) => Finding::ClosesNothing(locate(span)),
            Finding::AtLineEnd => Finding::AtLineEnd,
            Finding::Misspelt(span) => Finding::Misspelt(locate(span)),
            Finding::Unfinished(span) => Finding::Unfinished(locate(span)),
            Finding::Earlier(span) => Finding::Earlier(locate(span)),
        }
    }
}

/// A detail that makes no two errors differ. It is boxed to keep a `Result` with the error small.
#[derive(Clone)]
pub(crate) struct Unseen<Location>(pub Option<Box<Detail<Location>>>);

impl<Location> PartialEq for Unseen<Location> {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

impl<Location> Eq for Unseen<Location> {}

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

/// A detail that makes no two errors differ. It is boxed to keep a `Result` with the error small.
#[derive(Clone)]
pub(crate) struct Unseen<Location>(pub Option<Box<Detail<Location>>>);

impl<Location> PartialEq for Unseen<Location> {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

impl<Location> Eq for Unseen<Location> {}

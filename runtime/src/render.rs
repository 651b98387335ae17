//! Finds where in a text an error is.

use alloc::string::String;
use core::ops::Range;

use crate::errors::ParseError;
use crate::lines::LineIndex;

/// The line and the column of a byte offset, both from 1. It reads the whole text, so for many offsets keep a
/// [`LineIndex`].
///
/// ```
/// assert_eq!(trilith_runtime::line_column("é\r\nab", 5), (2, 2));
/// ```
#[must_use]
pub fn line_column(text: &str, offset: usize) -> (usize, usize) {
    LineIndex::new(text).line_column(offset)
}

/// As [`render_error`](crate::render_error), for a message of your own about some bytes of `text`.
///
/// ```
/// let shown = trilith_runtime::render_message("not a number", 1..4, "a.txt", "\t名");
/// assert!(shown.ends_with("1 |     名\n  |     ^^"));
/// ```
#[must_use]
pub fn render_message(message: &str, span: Range<usize>, name: &str, text: &str) -> String {
    LineIndex::new(text).render_message(message, span, name)
}

/// A position that is no offset counts as the end of the text.
#[inline(always)]
pub(crate) fn offset<L: Clone + TryInto<usize>>(location: &L) -> usize {
    location.clone().try_into().unwrap_or(usize::MAX)
}

/// The bytes that an error is about. A `User` error does not say.
pub(crate) fn span<L: Clone + TryInto<usize>, T, E>(
    error: &ParseError<L, T, E>,
) -> Option<Range<usize>> {
    locations(error).map(|span| offset(&span.start)..offset(&span.end))
}

/// As `span`, in the grammar's own positions.
pub(crate) fn locations<L: Clone, T, E>(error: &ParseError<L, T, E>) -> Option<Range<L>> {
    match error {
        ParseError::InvalidToken { location } | ParseError::UnrecognizedEof { location, .. } => {
            Some(location.clone()..location.clone())
        }
        ParseError::UnrecognizedToken {
            token: (start, _, end),
            ..
        }
        | ParseError::ExtraToken {
            token: (start, _, end),
        } => Some(start.clone()..end.clone()),
        ParseError::User { .. } => None,
    }
}

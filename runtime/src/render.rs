//! Puts a `ParseError` into words, and shows where in a text it is.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;
use core::ops::Range;

use crate::characters;
use crate::detail::Cause;
use crate::errors::ParseError;
use crate::lines::LineIndex;
use crate::offsets;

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

/// An error as a compiler shows it, with its line of `text` and a caret. `name` is that of the file.
///
/// ```
/// use trilith_runtime::{ParseError, render_error};
///
/// let error: ParseError<usize, (), String> = ParseError::UnrecognizedToken { token: (4, (), 6), expected: vec!["INT".into()] };
/// assert_eq!(
///     render_error(&error, "sum.txt", "1 + **"),
///     "error: unexpected `**`, expected INT\n --> sum.txt:1:5\n  |\n1 | 1 + **\n  |     ^^"
/// );
/// ```
pub fn render_error<L: Clone + TryInto<usize>, T, E: Display>(
    error: &ParseError<L, T, E>,
    name: &str,
    text: &str,
) -> String {
    LineIndex::new(text).render_error(error, name)
}

/// As [`render_error`], for a message of your own about some bytes of `text`.
///
/// ```
/// let shown = trilith_runtime::render_message("not a number", 1..4, "a.txt", "\t名");
/// assert!(shown.ends_with("1 |     名\n  |     ^^"));
/// ```
#[must_use]
pub fn render_message(message: &str, span: Range<usize>, name: &str, text: &str) -> String {
    LineIndex::new(text).render_message(message, span, name)
}

impl LineIndex<'_> {
    /// As [`render_error`], without reading the text again.
    pub fn render_error<L: Clone + TryInto<usize>, T, E: Display>(
        &self,
        error: &ParseError<L, T, E>,
        name: &str,
    ) -> String {
        self.render_anywhere(&words(error, self.text), span(error), name)
    }

    /// As `render_message`, for a message that may have no place.
    pub(crate) fn render_anywhere(
        &self,
        message: &str,
        span: Option<Range<usize>>,
        name: &str,
    ) -> String {
        match span {
            Some(span) => self.render_message(message, span, name),
            None => format!("error: {message}"),
        }
    }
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

/// The message of an error that has no hand-written one.
pub(crate) fn words<L: Clone + TryInto<usize>, T, E: Display>(
    error: &ParseError<L, T, E>,
    text: &str,
) -> String {
    match error {
        ParseError::User { error } => error.to_string(),
        ParseError::InvalidToken { location } => {
            let exhausted = offsets::exhausted_type::<L>(offset(location));
            if let (Some(name), true) = (exhausted, offset(location) < text.len()) {
                return format!("the text is too long for positions of type `{name}`");
            }
            // The error does not say whether this character is wrong or only opens something that is.
            match text
                .get(offset(location)..)
                .and_then(|rest| rest.chars().next())
            {
                Some(first) => format!("invalid token starting with {}", characters::name(first)),
                None => "invalid token".into(),
            }
        }
        ParseError::UnrecognizedEof { expected, .. } => unexpected("end of input", expected),
        ParseError::UnrecognizedToken {
            token: (start, _, end),
            expected,
        } => {
            let found = text.get(offset(start)..offset(end)).unwrap_or_default();
            unexpected(&quote_token(found), expected)
        }
        ParseError::ExtraToken { .. } => "this is nested too deeply".into(),
    }
}

/// A better message than `words` can give, if knowing the cause allows one. `found` is the text that it is about.
pub(crate) fn words_for_cause<L, T, E>(
    error: &ParseError<L, T, E>,
    cause: Cause,
    found: &str,
) -> Option<String> {
    match (error, cause) {
        (ParseError::UnrecognizedToken { expected, .. }, Cause::Found(name)) => {
            Some(unexpected(name, expected))
        }
        (ParseError::InvalidToken { .. }, Cause::Unmatched) => {
            let mut all = found.chars();
            let first = characters::name(all.next()?);
            Some(match all.next() {
                None => format!("unexpected character {first}"),
                Some(_) => format!("unexpected characters, starting with {first}"),
            })
        }
        (ParseError::InvalidToken { .. }, Cause::Rejected) if is_quotable(found) => {
            Some(format!("invalid token `{found}`"))
        }
        (ParseError::InvalidToken { .. }, Cause::Unclosed) => Some("this is never closed".into()),
        (ParseError::InvalidToken { .. }, Cause::Misaligned) => {
            Some("this indentation matches that of no open block".into())
        }
        _ => None,
    }
}

fn is_quotable(found: &str) -> bool {
    found.len() <= 40
        && !found.chars().all(characters::is_invisible)
        && !found.contains(['\n', '\r'])
}

/// The text of a token if it is short and can be seen.
fn quote_token(found: &str) -> String {
    if matches!(found, "\n" | "\r\n" | "\r") {
        "end of line".into()
    } else if is_quotable(found) {
        format!("`{found}`")
    } else {
        "token".into()
    }
}

fn unexpected(found: &str, expected: &[String]) -> String {
    match expected {
        [] => format!("unexpected {found}"),
        [only] => format!("unexpected {found}, expected {only}"),
        [others @ .., last] => format!(
            "unexpected {found}, expected {} or {last}",
            others.join(", ")
        ),
    }
}

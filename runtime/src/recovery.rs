//! What a parser that goes on after errors hands back.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt::{self, Debug};
use core::ops::Range;

use crate::detail::{Hints, Unseen};
use crate::errors::ParseError;
use crate::render;

/// A [`ParseError`] with its hand-written message, and what was done about it.
///
/// ```
/// use trilith_runtime::{ParseError, SyntaxError};
///
/// let error = SyntaxError::from(ParseError::<usize, char, String>::InvalidToken { location: 2 });
/// assert_eq!(error.render("in", "1 ?"), "error: invalid token starting with `?`\n --> in:1:3\n  |\n1 | 1 ?\n  |   ^");
/// ```
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError<L, T, E> {
    /// What went wrong.
    pub error: ParseError<L, T, E>,
    /// From the grammar's `.messages` file, if it has one for this place.
    pub message: Option<&'static str>,
    /// The changes that automatic repair made to the input, in order.
    pub repair: Vec<Repair<L>>,
    pub(crate) hints: Unseen<L>,
}

/// One change to the input. A token goes by its alias in double quotes, or else by its name.
///
/// ```
/// let repair = trilith_runtime::Repair::Insert { token: "\")\"", location: 7 };
/// assert_eq!(repair.to_string(), "insert `)`");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repair<L> {
    /// A token was made up.
    Insert {
        /// Which.
        token: &'static str,
        /// The end of the token before it.
        location: L,
    },
    /// A token was passed over.
    Delete {
        /// Which.
        token: &'static str,
        /// Where it is.
        span: Range<L>,
    },
    /// As a last resort, something that had been parsed was thrown away.
    Discard {
        /// The token or the rule.
        symbol: &'static str,
    },
}

/// The outcome of a parse that goes on after errors.
///
/// ```
/// # use python::parser;
/// let outcome = parser::module_from_str("f(1"); // The parser of `examples/python`.
/// assert!(outcome.value.is_some() && !outcome.stopped);
/// assert_eq!(outcome.errors[0].repair[0].to_string(), "insert `)`");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Recovered<V, L, T, E> {
    /// The value, unless the parser had to give up.
    pub value: Option<V>,
    /// Every error, in order. There is one at least if there is no value.
    pub errors: Vec<SyntaxError<L, T, E>>,
    /// Whether there were so many errors that the rest of the input was not read.
    pub stopped: bool,
}

impl<V, L, T, E> Recovered<V, L, T, E> {
    /// The value, even after errors, or else the last error, at which the parser gave up. That is what the `parse` of a
    /// LALRPOP parser returns.
    ///
    /// ```
    /// # use python::parser;
    /// assert!(parser::module_from_str("f(1").into_value().is_ok());
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if there is no value. If the caller has taken out the errors too, this is an `InvalidToken` at the start.
    pub fn into_value(mut self) -> Result<V, ParseError<L, T, E>>
    where
        L: Default,
    {
        match (self.value, self.errors.pop()) {
            (Some(value), _) => Ok(value),
            (None, Some(last)) => Err(last.error),
            (None, None) => Err(ParseError::InvalidToken {
                location: L::default(),
            }),
        }
    }
}

impl<L, T, E> SyntaxError<L, T, E> {
    /// The bytes that it is about, at whose start [`render`](Self::render) points. That can be before the place of `error`,
    /// as for a bracket that is never closed. The error of an action or of your own lexer may have none.
    ///
    /// ```
    /// # use trilith_runtime::{ParseError, SyntaxError};
    /// let error = SyntaxError::from(ParseError::<usize, char, String>::ExtraToken { token: (2, '?', 3) });
    /// assert_eq!(error.span(), Some(2..3));
    /// ```
    #[must_use]
    pub fn span(&self) -> Option<Range<usize>>
    where
        L: Clone + TryInto<usize>,
    {
        let first_insertion = match self.repair.first() {
            Some(Repair::Insert { location, .. }) => Some(location),
            _ => None,
        };
        // A hand-written message is about the state in which the error shows.
        match self.hints.0.finding.place(first_insertion) {
            Some(span) if self.message.is_none() => {
                Some(render::offset(&span.start)..render::offset(&span.end))
            }
            _ => self.place_of_symptom(),
        }
    }

    /// Where the error shows.
    pub(crate) fn place_of_symptom(&self) -> Option<Range<usize>>
    where
        L: Clone + TryInto<usize>,
    {
        match &self.hints.0.detail {
            Some(detail) => {
                Some(render::offset(&detail.span.start)..render::offset(&detail.span.end))
            }
            None => render::span(&self.error),
        }
    }
}

/// The same error with another type for those of the user.
#[doc(hidden)]
pub fn map_error<L, T, E, F>(
    error: SyntaxError<L, T, E>,
    map: impl FnOnce(E) -> F,
) -> SyntaxError<L, T, F> {
    SyntaxError {
        error: error.error.map_error(map),
        message: error.message,
        repair: error.repair,
        hints: error.hints,
    }
}

impl<L, T, E> From<ParseError<L, T, E>> for SyntaxError<L, T, E> {
    fn from(error: ParseError<L, T, E>) -> Self {
        SyntaxError {
            error,
            message: None,
            repair: Vec::new(),
            hints: Unseen(Box::new(Hints::none())),
        }
    }
}

impl<L: Debug, T: Debug, E: Debug> Debug for SyntaxError<L, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("SyntaxError")
            .field("error", &self.error)
            .field("message", &self.message)
            .field("repair", &self.repair)
            .finish()
    }
}

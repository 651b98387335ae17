//! The error types of a standalone parser, which cannot depend on `lalrpop_util` for them. A test keeps them
//! acting alike.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display};

/// Why a parse failed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ParseError<L, T, E> {
    /// The lexer failed.
    InvalidToken {
        /// Where.
        location: L,
    },
    /// The input ended too soon.
    UnrecognizedEof {
        /// The end of the last token.
        location: L,
        /// The tokens that could have come next.
        expected: Vec<String>,
    },
    /// A token cannot come where it does.
    UnrecognizedToken {
        /// The token, between its start and its end.
        token: (L, T, L),
        /// The tokens that could have come there.
        expected: Vec<String>,
    },
    /// The input is nested too deeply for an LL(1) parser.
    ExtraToken {
        /// The token, between its start and its end.
        token: (L, T, L),
    },
    /// An action or the lexer failed.
    User {
        /// Its error.
        error: E,
    },
}

/// An error that the parser recovered from.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ErrorRecovery<L, T, E> {
    /// The error.
    pub error: ParseError<L, T, E>,
    /// The tokens that were passed over.
    pub dropped_tokens: Vec<(L, T, L)>,
}

impl<L, T, E> ParseError<L, T, E> {
    fn convert<M, U, F>(
        self,
        mut place: impl FnMut(L) -> M,
        token: impl FnOnce(T) -> U,
        user: impl FnOnce(E) -> F,
    ) -> ParseError<M, U, F> {
        match self {
            Self::InvalidToken { location } => ParseError::InvalidToken {
                location: place(location),
            },
            Self::UnrecognizedEof { location, expected } => ParseError::UnrecognizedEof {
                location: place(location),
                expected,
            },
            Self::UnrecognizedToken {
                token: (start, found, end),
                expected,
            } => ParseError::UnrecognizedToken {
                token: (place(start), token(found), place(end)),
                expected,
            },
            Self::ExtraToken {
                token: (start, found, end),
            } => ParseError::ExtraToken {
                token: (place(start), token(found), place(end)),
            },
            Self::User { error } => ParseError::User { error: user(error) },
        }
    }

    /// Converts the positions.
    pub fn map_location<M>(self, convert: impl FnMut(L) -> M) -> ParseError<M, T, E> {
        self.convert(convert, |token| token, |error| error)
    }

    /// Converts the token.
    pub fn map_token<U>(self, convert: impl FnOnce(T) -> U) -> ParseError<L, U, E> {
        self.convert(|location| location, convert, |error| error)
    }

    /// Converts the error of an action or the lexer.
    pub fn map_error<F>(self, convert: impl FnOnce(E) -> F) -> ParseError<L, T, F> {
        self.convert(|location| location, |token| token, convert)
    }
}

impl<L: Display, T: Display, E: Display> Display for ParseError<L, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let expected = match self {
            Self::User { error } => return write!(formatter, "{error}"),
            Self::InvalidToken { location } => {
                return write!(formatter, "Invalid token at {location}");
            }
            Self::ExtraToken {
                token: (start, token, end),
            } => {
                return write!(formatter, "Extra token {token} found at {start}:{end}");
            }
            Self::UnrecognizedEof { location, expected } => {
                write!(formatter, "Unrecognized EOF found at {location}").map(|()| expected)?
            }
            Self::UnrecognizedToken {
                token: (start, token, end),
                expected,
            } => write!(
                formatter,
                "Unrecognized token `{token}` found at {start}:{end}"
            )
            .map(|()| expected)?,
        };
        match &expected[..] {
            [] => Ok(()),
            [only] => write!(formatter, "\nExpected one of {only}"),
            [others @ .., last] => write!(
                formatter,
                "\nExpected one of {} or {last}",
                others.join(", ")
            ),
        }
    }
}

impl<L, T, E> From<E> for ParseError<L, T, E> {
    fn from(error: E) -> Self {
        Self::User { error }
    }
}

impl<L: Debug + Display, T: Debug + Display, E: Debug + Display> core::error::Error
    for ParseError<L, T, E>
{
}

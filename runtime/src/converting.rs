//! The token streams of a grammar with `%lexer_error`, whose errors become the `%error` type through `From`.
//!
//! [`Lexeme`] cannot do that. It takes a Logos item whatever its error is, and Rust has no way to say "convert this if
//! it can be converted". So the grammar names the type, and each item is first made into a shape that `Lexeme` has.

use core::ops::Range;

use crate::errors::ParseError;
use crate::lexeme::Lexeme;
use crate::offsets;

/// An item of a stream whose errors are of the type `LexerError`.
#[diagnostic::on_unimplemented(
    message = "this parser cannot read tokens of type `{Self}`",
    note = "it reads `{Token}`, `({Location}, {Token}, {Location})`, a `Result` of that triple, or the items of Logos's `spanned()`",
    note = "a lexer's error type must be the grammar's `%lexer_error` type, which is `{LexerError}`",
    note = "the `%error` type, which is `{Error}`, must have a `From` for that"
)]
pub trait Convertible<Location, Token, Error, LexerError> {
    type Converted: Lexeme<Location, Token, Error>;

    fn convert(self) -> Self::Converted;
}

impl<L: TryFrom<usize> + Default, T, E, X> Convertible<L, T, E, X> for T {
    type Converted = T;

    #[inline]
    fn convert(self) -> T {
        self
    }
}

impl<L, T, E, X> Convertible<L, T, E, X> for (L, T, L) {
    type Converted = Self;

    #[inline]
    fn convert(self) -> Self {
        self
    }
}

impl<L, T, E, X: Into<E>> Convertible<L, T, E, X> for Result<(L, T, L), X> {
    type Converted = Result<(L, T, L), E>;

    #[inline]
    fn convert(self) -> Self::Converted {
        self.map_err(Into::into)
    }
}

impl<L: TryFrom<usize> + Default, T, E, X: Into<E>> Convertible<L, T, E, X>
    for (Result<T, X>, Range<usize>)
{
    type Converted = Result<(L, T, L), ParseError<L, T, E>>;

    #[inline]
    fn convert(self) -> Self::Converted {
        let (token, span) = self;
        match token {
            Ok(token) => offsets::spanned(span.start, token, span.end),
            Err(error) => Err(ParseError::User {
                error: error.into(),
            }),
        }
    }
}

//! The shapes of item that a token stream may yield.

use core::any::Any;
use core::ops::Range;

use crate::errors::ParseError;
use crate::offsets;

/// An item of a token stream. Every generated entry function takes an `IntoIterator` of these.
///
/// | Item | Position | An `Err` becomes |
/// |---|---|---|
/// | `Token` | its index `i`, as `i..i + 1` | |
/// | `(start, Token, end)` | as given | |
/// | `Result<(start, Token, end), E>` | as given | [`ParseError::User`] if `E` is the grammar's `%error` type; `E` may also be a [`ParseError`], as from `lex` |
/// | `(Result<Token, E>, Range<usize>)`, as from Logos's `spanned()` | the range | [`ParseError::User`] if `E` is the grammar's `%error` type, or else [`ParseError::InvalidToken`] |
///
/// The trait is there to be named in bounds. Its items are private to Trilith: to feed a parser
/// something else, `map` it to one of the shapes above.
///
/// ```
/// use trilith_runtime::Lexeme;
///
/// fn count(tokens: impl IntoIterator<Item = impl Lexeme<usize, char, String>>) -> usize {
///     tokens.into_iter().count()
/// }
/// assert_eq!(count(['a', 'b']) + count([(0, 'c', 1)]), 3);
/// ```
#[diagnostic::on_unimplemented(
    message = "this parser cannot read tokens of type `{Self}`",
    note = "it reads `{Token}`, `({Location}, {Token}, {Location})`, a `Result` of that triple, or the items of Logos's `spanned()`",
    note = "a lexer's error type must be the grammar's `%error` type, which is `{Error}`"
)]
pub trait Lexeme<Location, Token, Error> {
    /// Whether `read` looks at its index, which is not counted otherwise.
    #[doc(hidden)]
    const INDEXED: bool = false;

    #[doc(hidden)]
    fn read(self, index: usize, adopt: Adopt<Error>) -> Read<Location, Token, Error>;
}

/// Takes the error out of an `Option<E>` if `E` is the grammar's error type.
type Adopt<Error> = fn(&mut dyn Any) -> Option<Error>;

type Read<L, T, E> = Result<(L, T, L), ParseError<L, T, E>>;

impl<L: TryFrom<usize> + Default, T, E> Lexeme<L, T, E> for T {
    const INDEXED: bool = true;

    #[inline]
    fn read(self, index: usize, _: Adopt<E>) -> Read<L, T, E> {
        offsets::spanned(index, self, index + 1)
    }
}

impl<L, T, E> Lexeme<L, T, E> for (L, T, L) {
    #[inline]
    fn read(self, _: usize, _: Adopt<E>) -> Read<L, T, E> {
        Ok(self)
    }
}

impl<L, T, E, X: Into<ParseError<L, T, E>>> Lexeme<L, T, E> for Result<(L, T, L), X> {
    #[inline]
    fn read(self, _: usize, _: Adopt<E>) -> Read<L, T, E> {
        self.map_err(Into::into)
    }
}

// A bound `X: Into<E>` would shut out Logos's default error, `()`, so the types are compared instead. A grammar
// that wants its errors converted says so, and then `converting` comes first.
impl<L: TryFrom<usize> + Default, T, E, X: 'static> Lexeme<L, T, E>
    for (Result<T, X>, Range<usize>)
{
    #[inline]
    fn read(self, _: usize, adopt: Adopt<E>) -> Read<L, T, E> {
        let (token, Range { start, end }) = self;
        match token {
            Ok(token) => offsets::spanned(start, token, end),
            Err(error) => Err(match adopt(&mut Some(error)) {
                Some(error) => ParseError::User { error },
                None => offsets::invalid_at(start),
            }),
        }
    }
}

//! What a parse tells its sink.

use core::any::Any;

use crate::automaton::machine::{Nonterminal, Production, Symbol, Terminal};
use crate::errors::{ErrorRecovery, ParseError};
use crate::input::Input;

/// The types of a parse, and what is done at each of its steps. A sink has one *cell* for each symbol on the
/// parser's stack, with whatever it needs of that symbol.
pub trait Sink: Sized {
    type Token;
    type Location: Clone + Default;
    type Error;

    /// Whether the sink looks at the end of the last token that was shifted.
    const POSITIONS: bool;

    fn terminal(token: &Self::Token) -> Terminal;

    /// See [`crate::input::adopt`], which a grammar calls if its error type is `'static`.
    fn adopt(_error: &mut dyn Any) -> Option<Self::Error> {
        None
    }

    /// Pushes the cell of the token that is about to be shifted.
    #[inline(always)]
    fn push_token(&mut self, _input: &mut Input<Self::Token, Self::Location>) {}

    /// As `push_token`, for a token that a repair has made up.
    fn push_inserted(&mut self, input: &mut Input<Self::Token, Self::Location>) {
        self.push_token(input);
    }

    /// As `push_token`, for `error`.
    fn push_error(
        &mut self,
        _error: Recovery<Self>,
        _input: &mut Input<Self::Token, Self::Location>,
    ) {
    }

    /// Replaces the cells of a right-hand side by that of its left-hand side. `last` is the end of the last token
    /// that was shifted.
    fn reduce(&mut self, production: Production, last: &Self::Location) -> Reduced<Self::Error>;

    /// Drops the cell on top, which is that of `symbol`. It moves the start of `extent` back to that of the symbol, if
    /// the cell of `error` has any use for it.
    fn discard(&mut self, _symbol: Symbol, _extent: &mut Input<Self::Token, Self::Location>) {}
}

/// The outcome of [`Sink::reduce`]. It may have the left-hand side and the length of the production, which as
/// constants in generated code are known sooner than those in the tables.
pub type Reduced<Error> = Result<Option<(Nonterminal, u32)>, Error>;

/// A token between its start and its end.
pub type Spanned<G> = (
    <G as Sink>::Location,
    <G as Sink>::Token,
    <G as Sink>::Location,
);
pub type Failure<G> = ParseError<<G as Sink>::Location, <G as Sink>::Token, <G as Sink>::Error>;
pub type Recovery<G> = ErrorRecovery<<G as Sink>::Location, <G as Sink>::Token, <G as Sink>::Error>;
/// What a source gives: a token, or an error of the lexer.
pub type Item<G> = Result<Spanned<G>, Failure<G>>;

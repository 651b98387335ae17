//! What a parse tells its sink.

use alloc::vec::Vec;
use core::any::Any;
use core::ops::Range;

use super::reports::Reports;
use crate::automaton::machine::{Nonterminal, Production, State, Symbol, Terminal};
use crate::broken::broken;
use crate::errors::{ErrorRecovery, ParseError};
use crate::input::Input;

/// The types of a parse, and what is done at each of its steps. A sink has one *cell* for each symbol on the
/// parser's stack, with whatever it needs of that symbol.
pub trait Sink: Sized {
    type Token;
    type Location: Clone + Default;
    type Error;
    /// What an action fails with: `Error`, or a whole `ParseError`.
    type ActionError: Into<Failure<Self>>;

    /// Whether the sink looks at the end of the last token that was shifted.
    const POSITIONS: bool;

    /// Whether `set_next` is to be called. No empty production is then a forced reduction.
    const LOOKS_AHEAD: bool = false;

    /// Whether it has `shelve`, `unshelve` and `merge`. If not, it gets the first derivation of a merged symbol.
    const MERGES: bool = false;

    /// Whether a token with a value can be made up only if the grammar has an `%insert` for it.
    const NEEDS_VALUES: bool = true;

    /// Whether `watch_fork` is to be called.
    const WATCHES_FORKS: bool = false;

    fn terminal(token: &Self::Token) -> Terminal;

    /// See [`crate::input::adopt`], which a grammar calls if its error type is `'static`.
    fn adopt(_error: &mut dyn Any) -> Option<Self::Error> {
        None
    }

    /// Hears where the lookahead starts, before any reduction on it. The end of the input starts where the last token ends.
    #[inline(always)]
    fn set_next(&mut self, _start: &Self::Location) {}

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
    fn reduce(
        &mut self,
        production: Production,
        last: &Self::Location,
    ) -> Reduced<Self::ActionError>;

    /// What its actions have said about errors, if any of them can.
    #[inline(always)]
    fn reports(&mut self) -> Option<&mut Reports<Self::Location, Self::Error>> {
        None
    }

    /// Drops the cell on top, which is that of `symbol`. It moves the start of `extent` back to that of the symbol, if
    /// the cell of `error` has any use for it.
    fn discard(&mut self, _symbol: Symbol, _extent: &mut Input<Self::Token, Self::Location>) {}

    /// Whether the actions may run again.
    fn can_restart(&self) -> bool {
        false
    }

    /// Forgets all that it has been told, if it `can_restart`.
    fn restart(&mut self) {}

    /// Hears of a token that is deleted, or with the unknown terminal, of an error of the lexer. The span of that is
    /// empty if its end is not known.
    fn pass_over(&mut self, _terminal: Terminal, _span: Range<Self::Location>) {}

    /// Hears of a phrase with two parses, and says whether the parse is to go on with the first.
    fn note_ambiguity(
        &mut self,
        _span: Range<Self::Location>,
        _productions: [Production; 2],
    ) -> bool {
        false
    }

    /// The error for a phrase with two parses. There are no productions if a fork has taken too much work.
    fn ambiguity(
        _span: Range<Self::Location>,
        _productions: Option<[Production; 2]>,
    ) -> Self::Error {
        broken()
    }

    /// Takes the cell on top, which is that of `symbol`, off the stack, and gives the number of the slot that has it.
    fn shelve(&mut self, _symbol: Symbol) -> usize {
        0
    }

    /// Pushes the cell in a slot. It has to stay there too, unless this is its last use.
    fn unshelve(&mut self, _symbol: Symbol, _slot: usize, _is_last: bool) {}

    /// Replaces the two cells on top, which are both of `symbol`, by what its `%merge` makes of them.
    fn merge(&mut self, _symbol: Nonterminal) {}

    /// Hears of the top states of each stack that has acted on a terminal within a fork.
    fn watch_fork(&mut self, _stacks: &[Vec<State>], _terminal: Terminal) {}
}

/// The same sink, for an entry that gives only one error.
#[inline(always)]
pub(crate) fn stopping_at_first_report<G: Sink>(mut sink: G) -> G {
    if let Some(reports) = sink.reports() {
        reports.stop_at_first();
    }
    sink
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

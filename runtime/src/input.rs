//! The lookahead token, which the source fills and the sink empties.

use core::any::{Any, TypeId};

use crate::automaton::machine::Terminal;
use crate::broken::broken;
use crate::sink::positions::TokenSpan;

/// No token has been asked for since the last shift.
pub(crate) const UNREAD: Terminal = Terminal::MAX;

/// The token that the parser is looking at, with the positions around it.
pub struct Input<Token, Location> {
    pub terminal: Terminal,
    /// There is none at the end of the input, and for a terminal that the parser has made up.
    pub token: Option<Token>,
    pub start: Location,
    pub end: Location,
    /// The end of the last token shifted. A plain parse keeps it up only if the grammar uses positions.
    pub before: Location,
    /// The real tokens that the last `error` terminal stands for.
    pub error_span: TokenSpan<Location>,
}

impl<Token, Location: Clone + Default> Input<Token, Location> {
    pub(crate) fn new() -> Self {
        Input {
            terminal: UNREAD,
            token: None,
            start: Location::default(),
            end: Location::default(),
            before: Location::default(),
            error_span: TokenSpan::empty(&Location::default()),
        }
    }

    #[inline(always)]
    pub(crate) fn set_token(&mut self, (start, token, end): (Location, Token, Location)) {
        self.token = Some(token);
        self.start = start;
        self.end = end;
    }

    /// Leaves no token, at the end of the last one that was read.
    pub(crate) fn set_end(&mut self) {
        self.token = None;
        self.start.clone_from(&self.end);
    }

    /// The `$span` of the terminal that is about to be shifted.
    #[inline(always)]
    pub fn token_span(&self, is_real: bool) -> TokenSpan<Location> {
        TokenSpan::new(&self.start, &self.end, is_real)
    }

    /// Extends the `$span` of `error` back over a symbol that it replaces.
    pub fn extend_error_span(&mut self, popped: &TokenSpan<Location>) {
        self.error_span = TokenSpan::join([popped, &self.error_span]);
    }

    /// Takes the token that is about to be shifted.
    #[inline(always)]
    pub fn take(&mut self) -> Token {
        match self.token.take() {
            Some(token) => token,
            None => broken(),
        }
    }

    /// Takes the token with its positions, if there is one.
    pub(crate) fn take_spanned(&mut self) -> Option<(Location, Token, Location)> {
        let token = self.token.take()?;
        Some((self.start.clone(), token, self.end.clone()))
    }
}

/// Takes a lexer's error out of its `Option` if it is an `E`. A bare `()` says less than
/// `InvalidToken`, and is left.
pub fn adopt<E: 'static>(error: &mut dyn Any) -> Option<E> {
    if TypeId::of::<E>() == TypeId::of::<()>() {
        return None;
    }
    error.downcast_mut::<Option<E>>()?.take()
}

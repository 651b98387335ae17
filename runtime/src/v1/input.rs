//! The lookahead token.

use core::any::{Any, TypeId};

use super::{Terminal, broken};

/// No token has been asked for since the last shift.
pub(super) const UNREAD: Terminal = Terminal::MAX;

/// The token that the parser is looking at, with the positions around it.
pub struct Input<Token, Location> {
    pub terminal: Terminal,
    pub(super) token: Option<Token>,
    pub start: Location,
    pub end: Location,
    /// The end of the last token shifted. It is kept up only if the grammar uses positions.
    pub before: Location,
}

impl<Token, Location: Default> Input<Token, Location> {
    pub(super) fn new() -> Self {
        Input {
            terminal: UNREAD,
            token: None,
            start: Location::default(),
            end: Location::default(),
            before: Location::default(),
        }
    }

    /// Takes the token that is about to be shifted.
    #[inline(always)]
    pub fn take(&mut self) -> Token {
        match self.token.take() {
            Some(token) => token,
            None => broken(),
        }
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

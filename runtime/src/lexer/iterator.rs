//! The lexer on its own, for a grammar in which it never asks the parser.

use super::lexicon::{Actions, Lexicon};
use super::tokenizer::{Lexed, Notes, Tokenizer};
use crate::broken::broken;

/// The tokens of a text. It goes on after an error.
pub struct Lexer<'input, X: Lexicon<'input>, Host> {
    tokenizer: Tokenizer<'input, X>,
    notes: Notes<X::Location>,
    host: Host,
}

impl<'input, X: Lexicon<'input>, Host> Lexer<'input, X, Host> {
    #[inline]
    pub fn new(lexicon: X, host: Host, input: &'input X::Text) -> Self {
        Lexer {
            tokenizer: Tokenizer::new(lexicon, input),
            notes: Notes::new(),
            host,
        }
    }

    /// `copy_token` is for the tokens that an action has emitted, and that are still waiting.
    #[must_use]
    pub fn copy(&self, copy_token: fn(&X::Token) -> X::Token) -> Self
    where
        X: Clone,
        Host: Clone,
    {
        let mut notes = Notes::new();
        notes.memo = self.notes.memo.clone();
        Lexer {
            tokenizer: self.tokenizer.copy(copy_token),
            notes,
            host: self.host.clone(),
        }
    }
}

/// What `Lexer::copy` is given for a lexer that emits no tokens.
pub fn no_token<Token>(_token: &Token) -> Token {
    broken()
}

impl<'input, X: Actions<'input, Host, Location: Clone>, Host> Iterator for Lexer<'input, X, Host> {
    type Item = Lexed<X::Location, X::Token, X::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        // Only `%layout` asks here, after an error, whether a line must open a block.
        self.tokenizer
            .next(&mut self.host, &mut self.notes, |_| false)
    }
}

//! Where the lexer is in its text, and what its actions can do.

use alloc::collections::VecDeque;
use core::ops::{Deref, DerefMut, Index, Range};

use super::stack::SharedStack;
use crate::automaton::machine::State;

/// What a lexer reads: `str`, or `[u8]` under `%bytes`.
pub trait Text: AsRef<[u8]> + Index<Range<usize>, Output = Self> + 'static {}

impl Text for str {}

impl Text for [u8] {}

/// The last match and the modes.
pub struct Cursor<'input, T: ?Sized = str> {
    pub(super) input: &'input T,
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) mode: State,
    pub(crate) outer: SharedStack<OuterMode>,
}

/// A mode to go back to.
#[derive(Clone, Copy)]
pub(crate) struct OuterMode {
    pub mode: State,
    /// The start of the text that left it.
    pub left_at: usize,
    pub was_skipped: bool,
}

impl<T: ?Sized> Clone for Cursor<'_, T> {
    fn clone(&self) -> Self {
        Cursor {
            outer: self.outer.clone(),
            ..*self
        }
    }
}

impl<'input, T: Text + ?Sized> Cursor<'input, T> {
    pub(crate) fn new(input: &'input T, mode: State) -> Self {
        Cursor {
            input,
            start: 0,
            end: 0,
            mode,
            outer: SharedStack::new(),
        }
    }

    #[inline(always)]
    pub(crate) fn bytes(&self) -> &'input [u8] {
        self.input.as_ref()
    }

    /// The text of the token so far.
    #[inline(always)]
    #[must_use]
    pub fn text(&self) -> &'input T {
        &self.input[self.start..self.end]
    }

    /// Where the token is in the input, in bytes.
    #[inline(always)]
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The input after the token.
    #[inline(always)]
    #[must_use]
    pub fn rest(&self) -> &'input T {
        &self.input[self.end..self.bytes().len()]
    }

    /// Adds the next `bytes` of the input to the token, and returns them.
    ///
    /// # Panics
    ///
    /// If that is past the end of the input, or within a character.
    #[inline]
    pub fn advance(&mut self, bytes: usize) -> &'input T {
        let added = &self.rest()[0..bytes];
        self.end += bytes;
        added
    }

    /// Goes back to the mode before the last `push`, as `-> pop` does. With nothing to pop, the mode stays: an
    /// unmatched bracket is for the parser to report.
    #[inline]
    pub fn pop_mode(&mut self) {
        if let Some(outer) = self.outer.pop() {
            self.mode = outer.mode;
        }
    }
}

pub fn push_mode<T: ?Sized>(cursor: &mut Cursor<'_, T>, mode: State, was_skipped: bool) {
    cursor.outer.push(OuterMode {
        mode: cursor.mode,
        left_at: cursor.start,
        was_skipped,
    });
    cursor.mode = mode;
}

pub fn switch_mode<T: ?Sized>(cursor: &mut Cursor<'_, T>, mode: State) {
    cursor.mode = mode;
}

/// The tokens that actions have given, and that are yet to be read.
#[derive(Clone)]
pub struct Emitted<Token> {
    pub(crate) tokens: VecDeque<(Token, Range<usize>)>,
    /// Whether the running action has put others, or none, in the place of its own token.
    pub(crate) replaces: bool,
}

impl<Token> Emitted<Token> {
    pub(crate) fn new() -> Self {
        Emitted {
            tokens: VecDeque::new(),
            replaces: false,
        }
    }
}

/// What an action of the lexer knows as `lexer`.
pub struct Steering<'a, 'input, T: ?Sized, Token> {
    cursor: &'a mut Cursor<'input, T>,
    emitted: &'a mut Emitted<Token>,
}

impl<'a, 'input, T: Text + ?Sized, Token> Steering<'a, 'input, T, Token> {
    #[inline(always)]
    pub fn new(cursor: &'a mut Cursor<'input, T>, emitted: &'a mut Emitted<Token>) -> Self {
        Steering { cursor, emitted }
    }

    /// As [`Cursor::advance`]. Through `DerefMut` its argument could not borrow `lexer` too.
    #[inline]
    pub fn advance(&mut self, bytes: usize) -> &'input T {
        self.cursor.advance(bytes)
    }

    /// Gives a token for the text so far, in the place of the rule's own. It may be called several times.
    #[inline]
    pub fn emit(&mut self, token: Token) {
        self.emit_at(token, self.cursor.span());
    }

    /// As `emit`, for a token that covers these bytes of the input.
    #[inline]
    pub fn emit_at(&mut self, token: Token, span: Range<usize>) {
        self.emitted.tokens.push_back((token, span));
        self.emitted.replaces = true;
    }

    /// Drops the rule's own token.
    #[inline]
    pub fn skip(&mut self) {
        self.emitted.replaces = true;
    }
}

impl<'input, T: ?Sized, Token> Deref for Steering<'_, 'input, T, Token> {
    type Target = Cursor<'input, T>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        self.cursor
    }
}

impl<T: ?Sized, Token> DerefMut for Steering<'_, '_, T, Token> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.cursor
    }
}

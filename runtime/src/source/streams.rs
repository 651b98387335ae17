//! What the fast path asks of a source, and the two plain ones.

use alloc::vec::Vec;

use crate::automaton::machine::{Automaton, Terminal};
use crate::lexeme::Lexeme;
use crate::sink::events::{Item, Sink, Spanned};

/// Some text as one token. Only its source knows what `rule` means.
#[derive(Clone, Copy)]
pub struct Piece {
    pub(crate) terminal: Terminal,
    pub(crate) rule: u32,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

/// Where the fast path gets its tokens.
pub trait Source<G: Sink> {
    /// Whether the parse can go on after a wrong token. No action may then run on a lookahead until it is
    /// *confirmed*: known to be shifted in the end.
    const CONFIRMS: bool;

    /// Whether it ever has tokens of its own. State functions cannot wait for one.
    const HAS_TOKENS: bool = true;

    /// Whether `next` is a whole lexer, so that the many places which read a token must share one copy of it.
    const IS_LARGE: bool = false;

    /// The next item, or none at the end of the input. `takes` says whether the parser can take a token now.
    fn next(&mut self, values: &mut G, takes: impl FnMut(Terminal) -> bool) -> Option<Item<G>>;

    /// Whether the input ends with the `%eof` token that has just been refused. A lexer may repeat a marker for ever.
    fn ends_after_eof(&mut self, values: &mut G, automaton: impl Automaton) -> bool {
        match self.next(values, |_| true) {
            Some(Ok((_, token, _))) => automaton.is_marker(G::terminal(&token)),
            Some(Err(_)) => false,
            None => true,
        }
    }

    /// Whether the fast path has to return for each token, because its caller supplies them.
    #[inline(always)]
    fn is_paused(&self) -> bool {
        false
    }

    /// The text of the token that it has given last, if that can be read in other ways too.
    #[inline(always)]
    fn last_piece(&self, _terminal: Terminal) -> Option<Piece> {
        None
    }

    /// Those other ways, the preferred one first. Each is a row of tokens.
    fn readings(&self, _piece: Piece) -> Vec<Vec<Piece>> {
        Vec::new()
    }

    /// Makes the token of a piece, unless its action fails.
    fn token_of(&mut self, _values: &mut G, _piece: Piece) -> Option<Spanned<G>> {
        None
    }
}

/// An iterator over items that the sink `G` can take.
pub trait Lexemes<G: Sink>: Iterator<Item: Lexeme<G::Location, G::Token, G::Error>> {}

impl<G: Sink, I: Iterator<Item: Lexeme<G::Location, G::Token, G::Error>>> Lexemes<G> for I {}

/// The source of a parse that stops at the first error.
pub struct Stream<I> {
    tokens: I,
    /// How many items there have been, if they need to know.
    index: usize,
}

impl<I> Stream<I> {
    #[inline(always)]
    pub fn new(tokens: I) -> Self {
        Stream { tokens, index: 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pull<G: Sink>(&mut self) -> Option<Item<G>>
    where
        I: Lexemes<G>,
    {
        let item = self.tokens.next()?.read(self.index, G::adopt);
        if <I::Item as Lexeme<G::Location, G::Token, G::Error>>::INDEXED {
            self.index += 1;
        }
        Some(item)
    }
}

impl<G: Sink, I: Lexemes<G>> Source<G> for Stream<I> {
    const CONFIRMS: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, _values: &mut G, _takes: impl FnMut(Terminal) -> bool) -> Option<Item<G>> {
        self.pull::<G>()
    }
}

/// The source of the push parser, which has no tokens of its own.
pub struct Fed;

impl<G: Sink> Source<G> for Fed {
    const CONFIRMS: bool = true;
    const HAS_TOKENS: bool = false;

    fn next(&mut self, _values: &mut G, _takes: impl FnMut(Terminal) -> bool) -> Option<Item<G>> {
        None
    }

    /// Nobody can tell yet, so the grammar decides.
    fn ends_after_eof(&mut self, _values: &mut G, automaton: impl Automaton) -> bool {
        automaton.eof_is_marker()
    }

    #[inline(always)]
    fn is_paused(&self) -> bool {
        true
    }
}

//! The three ways in which tokens reach the fast path.

use alloc::collections::VecDeque;

use crate::automaton::machine::{Automaton, Terminal};
use crate::lexeme::Lexeme;
use crate::sink::events::{Item, Sink};

/// Where the fast path gets its tokens.
pub trait Source<G: Sink> {
    /// Whether the parse can go on after a wrong token. No action may then run on a lookahead until it is
    /// *confirmed*: known to be shifted in the end.
    const CONFIRMS: bool;

    /// Whether it ever has tokens of its own. State functions cannot wait for one.
    const HAS_TOKENS: bool = true;

    /// The next item, or none at the end of the input.
    fn next(&mut self) -> Option<Item<G>>;

    /// Whether the input ends with the `%eof` token that has just been refused. A lexer may repeat a marker for ever.
    fn ends_after_eof(&mut self, automaton: impl Automaton) -> bool {
        match self.next() {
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
}

impl<G: Sink, I: Lexemes<G>> Source<G> for Stream<I> {
    const CONFIRMS: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Item<G>> {
        let item = self.tokens.next()?.read(self.index, G::adopt);
        if <I::Item as Lexeme<G::Location, G::Token, G::Error>>::INDEXED {
            self.index += 1;
        }
        Some(item)
    }
}

/// The source of the push parser, which has no tokens of its own.
pub struct Fed;

impl<G: Sink> Source<G> for Fed {
    const CONFIRMS: bool = true;
    const HAS_TOKENS: bool = false;

    fn next(&mut self) -> Option<Item<G>> {
        None
    }

    /// Nobody can tell yet, so the grammar decides.
    fn ends_after_eof(&mut self, automaton: impl Automaton) -> bool {
        automaton.eof_is_marker()
    }

    #[inline(always)]
    fn is_paused(&self) -> bool {
        true
    }
}

/// The source of a parse that goes on after errors. The simulator can look ahead in it.
///
/// What it has looked at waits in a queue. The fast path knows nothing of that: it is paused, and given those tokens
/// one at a time, until the queue is empty.
pub struct Buffered<G: Sink, I> {
    stream: Stream<I>,
    queue: VecDeque<Item<G>>,
    /// Whether the stream has been read to its end.
    ended: bool,
    pub(crate) paused: bool,
}

impl<G: Sink, I: Lexemes<G>> Buffered<G, I> {
    pub fn new(tokens: I) -> Self {
        Buffered {
            stream: Stream::new(tokens),
            queue: VecDeque::new(),
            ended: false,
            paused: false,
        }
    }

    /// Whether anything that the parser has yet to take has been read, be it only the end of the input.
    pub(crate) fn has_read_ahead(&self) -> bool {
        self.ended || !self.queue.is_empty()
    }

    /// The terminal that is `distance` tokens ahead.
    pub(crate) fn peek(&mut self, distance: usize, automaton: impl Automaton) -> Terminal {
        while self.queue.len() <= distance && !self.ended {
            match Source::<G>::next(&mut self.stream) {
                Some(item) => self.queue.push_back(item),
                None => self.ended = true,
            }
        }
        match self.queue.get(distance) {
            Some(Ok((_, token, _))) => G::terminal(token),
            Some(Err(_)) => automaton.unknown_terminal(),
            None => automaton.end_terminal(),
        }
    }

    /// The first item of the queue.
    pub(crate) fn front_mut(&mut self) -> Option<&mut Item<G>> {
        self.queue.front_mut()
    }

    pub(crate) fn pop_front(&mut self) -> Option<Item<G>> {
        self.queue.pop_front()
    }

    /// Ends the input after the first item of the queue.
    pub(crate) fn cut_off(&mut self) {
        self.queue.truncate(1);
        self.ended = true;
    }

    /// Takes back what the parser has refused: an item, or the end of the input.
    pub(crate) fn put_back(&mut self, item: Option<Item<G>>) {
        match item {
            Some(item) => self.queue.push_front(item),
            None => self.ended = true,
        }
    }
}

impl<G: Sink, I: Lexemes<G>> Source<G> for Buffered<G, I> {
    const CONFIRMS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Item<G>> {
        debug_assert!(
            !self.has_read_ahead(),
            "the fast path would pass over the queue"
        );
        Source::<G>::next(&mut self.stream)
    }

    /// The refused token has been put back.
    fn ends_after_eof(&mut self, automaton: impl Automaton) -> bool {
        let next = self.peek(1, automaton);
        next == automaton.end_terminal() || automaton.is_marker(next)
    }

    #[inline(always)]
    fn is_paused(&self) -> bool {
        self.paused
    }
}

//! An iterator as the source of a parse that goes on after errors.

use alloc::collections::VecDeque;

use super::mendable::Mendable;
use super::streams::{Lexemes, Source, Stream};
use super::upcoming::{Place, Sight, Upcoming};
use crate::automaton::machine::{Automaton, Terminal};
use crate::sink::events::{Item, Sink};

/// What the simulator has looked at waits in a queue. The fast path knows nothing of that: it is paused, and given
/// those tokens one at a time, until the queue is empty.
pub struct Buffered<G: Sink, I> {
    stream: Stream<I>,
    queue: VecDeque<Item<G>>,
    /// Whether the stream has been read to its end.
    ended: bool,
    paused: bool,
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

    /// The item that is `distance` tokens ahead.
    fn peek(&mut self, distance: usize) -> Option<&Item<G>> {
        while self.queue.len() <= distance && !self.ended {
            match self.stream.pull::<G>() {
                Some(item) => self.queue.push_back(item),
                None => self.ended = true,
            }
        }
        self.queue.get(distance)
    }
}

impl<G: Sink, I: Lexemes<G>> Source<G> for Buffered<G, I> {
    const CONFIRMS: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, _values: &mut G, _takes: impl FnMut(Terminal) -> bool) -> Option<Item<G>> {
        debug_assert!(
            !self.has_read_ahead(),
            "the fast path would pass over the queue"
        );
        self.stream.pull::<G>()
    }

    fn ends_after_eof(&mut self, values: &mut G, automaton: impl Automaton) -> bool {
        self.ends_after_first(values, automaton)
    }

    #[inline(always)]
    fn is_paused(&self) -> bool {
        self.paused
    }
}

impl<G: Sink, I: Lexemes<G>> Mendable<G> for Buffered<G, I> {
    fn set_paused(&mut self, paused: bool) {
        self.paused = paused;
    }

    fn has_read_ahead(&self) -> bool {
        self.ended || !self.queue.is_empty()
    }

    fn put_back(&mut self, _values: &mut G, item: Option<Item<G>>) {
        match item {
            Some(item) => self.queue.push_front(item),
            None => self.ended = true,
        }
    }

    fn take_first(
        &mut self,
        _values: &mut G,
        _takes: &mut dyn FnMut(Terminal) -> bool,
    ) -> Option<Item<G>> {
        _ = self.peek(0);
        self.queue.pop_front()
    }

    fn look_ahead<R>(
        &mut self,
        _values: &mut G,
        automaton: impl Automaton,
        look: impl FnOnce(&mut dyn Upcoming) -> R,
    ) -> R {
        look(&mut Queued {
            source: self,
            end: automaton.end_terminal(),
            unknown: automaton.unknown_terminal(),
        })
    }

    fn cut_off(&mut self) {
        self.queue.truncate(1);
        self.ended = true;
    }
}

/// A place is an index into the queue.
struct Queued<'a, G: Sink, I> {
    source: &'a mut Buffered<G, I>,
    end: Terminal,
    unknown: Terminal,
}

impl<G: Sink, I: Lexemes<G>> Upcoming for Queued<'_, G, I> {
    fn read(
        &mut self,
        place: Place,
        _takes: &mut dyn FnMut(Terminal) -> bool,
    ) -> (Terminal, Place) {
        match self.source.peek(place.0) {
            Some(Ok((_, token, _))) => (G::terminal(token), Place(place.0 + 1)),
            Some(Err(_)) => (self.unknown, Place(place.0 + 1)),
            None => (self.end, place),
        }
    }

    fn sight(&self, terminal: Terminal, after: Place) -> Sight {
        // The search takes a token to have a few bytes.
        let end = 4 * after.0;
        Sight::at(
            terminal,
            if terminal == self.end { end } else { end - 4 }..end,
        )
    }

    fn distance(&self, place: Place) -> usize {
        place.0
    }
}

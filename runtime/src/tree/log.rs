//! What a parse writes down for its tree.
//!
//! What an error takes out of the parse is *junk*: deleted tokens, text that the lexer refuses, and popped symbols. It
//! waits until the next token is shifted, so that the reductions which end before it do not enclose it.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::shapes::{KindNumber, Shapes};
use crate::automaton::machine::{Production, Terminal};

/// Offsets take 32 bits. A text that is longer than this is not parsed.
pub(crate) const LONGEST_TEXT: usize = 1 << 30;

/// Some text of one kind.
#[derive(Clone, Copy)]
pub(super) struct Leaf {
    pub kind: KindNumber,
    pub start: u32,
    pub end: u32,
}

#[derive(Clone, Copy)]
pub(super) enum Event {
    Token(Leaf),
    /// A token that a repair has made up.
    Missing(KindNumber),
    Reduce(Production),
    /// The terminal `error`, which stands for so many symbols before it.
    Error(u32),
    /// So many symbols before it are junk, and no part of any production.
    Junk(u32),
}

pub struct Log {
    pub(super) shapes: &'static Shapes,
    pub(super) events: Vec<Event>,
    /// The skipped text that has a kind of its own, in order.
    pub(super) skips: Vec<Leaf>,
    /// Whether the last of those has pushed a mode that the lexer is still in.
    pub(crate) is_in_comment: bool,
    /// The events of each popped symbol that waits, the last symbol first.
    discarded: Vec<Vec<Event>>,
    /// The deleted tokens that wait. Within a fork they are heard of before the tokens around them.
    deleted: VecDeque<Leaf>,
    /// The end of the last token.
    pub(super) last_end: u32,
}

#[inline(always)]
#[allow(clippy::cast_possible_truncation)]
fn leaf(kind: u32, span: Range<usize>) -> Leaf {
    Leaf {
        kind: kind as KindNumber,
        start: span.start.min(LONGEST_TEXT) as u32,
        end: span.end.min(LONGEST_TEXT) as u32,
    }
}

impl Log {
    /// `length` is that of the text.
    pub(super) fn new(shapes: &'static Shapes, length: usize) -> Log {
        Log {
            shapes,
            events: Vec::with_capacity(length.min(1 << 22) / 2),
            skips: Vec::new(),
            is_in_comment: false,
            discarded: Vec::new(),
            deleted: VecDeque::new(),
            last_end: 0,
        }
    }

    #[inline(always)]
    pub(super) fn shift(&mut self, terminal: Terminal, span: Range<usize>) {
        let token = leaf(terminal, span);
        if !self.deleted.is_empty() || !self.discarded.is_empty() {
            self.write_junk(token.start);
        }
        self.last_end = token.end;
        self.events.push(Event::Token(token));
    }

    pub(super) fn insert(&mut self, terminal: Terminal, offset: usize) {
        let token = leaf(terminal, offset..offset);
        self.write_junk(token.start);
        self.events.push(Event::Missing(token.kind));
    }

    /// Shifts `error`, which stands for the junk up to `end`.
    pub(super) fn shift_error(&mut self, end: usize) {
        let count = self.move_junk(leaf(0, end..end).end);
        self.events.push(Event::Error(count));
    }

    #[inline(always)]
    pub(super) fn reduce(&mut self, production: Production) {
        self.events.push(Event::Reduce(production));
    }

    pub(super) fn delete(&mut self, terminal: Terminal, span: Range<usize>) {
        let mut token = leaf(terminal, span);
        // An error of the lexer may not know where it starts.
        if token.start == token.end {
            let earlier = self.deleted.back().map_or(self.last_end, |last| last.end);
            token.start = token.start.max(earlier);
            token.end = token.start;
        }
        self.deleted.push_back(token);
    }

    /// Pops the symbol on top of the parser's stack.
    pub(super) fn discard(&mut self) {
        let mut first = self.events.len();
        let mut wanted = 1;
        while wanted > 0 {
            first -= 1;
            wanted = match self.events[first] {
                Event::Token(_) | Event::Missing(_) => wanted - 1,
                Event::Reduce(production) => wanted - 1 + self.shapes.length(production),
                Event::Error(count) => wanted - 1 + count as usize,
                Event::Junk(count) => wanted + count as usize,
            };
        }
        self.discarded.push(self.events.split_off(first));
    }

    /// Writes the junk that waits and ends by `end`. It joins an `error` or other junk that comes right before it.
    #[cold]
    pub(super) fn write_junk(&mut self, end: u32) {
        // The next node may start with these, and the junk is no part of that.
        let mut empty_symbols = self.events.split_off(self.start_of_empty_symbols());
        let last = self
            .events
            .pop_if(|last| matches!(last, Event::Error(_) | Event::Junk(_)));
        let count = self.move_junk(end);
        match last {
            Some(Event::Error(earlier)) => self.events.push(Event::Error(earlier + count)),
            Some(Event::Junk(earlier)) => self.events.push(Event::Junk(earlier + count)),
            _ if count > 0 => self.events.push(Event::Junk(count)),
            _ => {}
        }
        self.events.append(&mut empty_symbols);
    }

    /// Where the events start of those symbols on top of the stack that have no token.
    fn start_of_empty_symbols(&self) -> usize {
        let is_no_reduction = |event| !matches!(event, &Event::Reduce(_));
        let first = self
            .events
            .iter()
            .rposition(is_no_reduction)
            .map_or(0, |last| last + 1);
        let mut start = first;
        let mut count = 0_usize;
        for (index, &event) in (first..).zip(&self.events[first..]) {
            let Event::Reduce(production) = event else {
                break;
            };
            match count.checked_sub(self.shapes.length(production)) {
                Some(rest) => count = rest + 1,
                None => (start, count) = (index + 1, 0),
            }
        }
        start
    }

    /// Gives the number of symbols that it has moved to the events.
    fn move_junk(&mut self, end: u32) -> u32 {
        let mut count = 0;
        while let Some(mut events) = self.discarded.pop() {
            self.events.append(&mut events);
            count += 1;
        }
        while let Some(&token) = self.deleted.front().filter(|token| token.end <= end) {
            _ = self.deleted.pop_front();
            self.last_end = self.last_end.max(token.end);
            self.events.push(Event::Token(token));
            count += 1;
        }
        count
    }

    /// Notes that a rule of the lexer has skipped some text. After an error, it may hear of the same text again.
    #[inline]
    pub(crate) fn skip(&mut self, rule: u32, span: Range<usize>, ends_in_comment: bool) {
        let piece = leaf(self.shapes.skips.get(rule), span);
        if piece.kind == 0 && !self.is_in_comment {
            return;
        }
        while self
            .skips
            .last()
            .is_some_and(|last| last.start >= piece.start)
        {
            _ = self.skips.pop();
            self.is_in_comment = false;
        }
        match self.skips.last_mut() {
            Some(last) if self.is_in_comment || last.end > piece.start => last.end = piece.end,
            _ if piece.kind == 0 => return,
            _ => self.skips.push(piece),
        }
        self.is_in_comment = ends_in_comment;
    }
}

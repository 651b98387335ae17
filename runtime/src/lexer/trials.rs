//! Lets the simulator read in a text, and leaves the parser's own tokenizer where it is.
//!
//! Which token comes next can depend on what the parser takes, so each stack that a repair tries may read the text in
//! another way. The places form a tree, which is a line if nothing is asked. A copy of the tokenizer moves along each
//! branch as it grows, and leaves a copy now and then. For a new branch, one is brought up from the last of those.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::lexicon::{Actions, Lexicon};
use super::tokenizer::{Answers, Lexed, Notes, Tokenizer};
use crate::automaton::machine::{Automaton, Terminal};
use crate::detail::Detail;
use crate::source::upcoming::{Place, Presence, Sight, Upcoming};

/// Fewer nodes than this are not worth freeing, since their tokens may be needed again.
const KEPT_NODES: usize = 1_024;
/// A tokenizer leaves a copy after so many tokens.
const STRIDE: usize = 16;

/// Stands for no node and no reader.
const NONE: u32 = u32::MAX;

pub(crate) struct Trials<'a, 'input, X: Lexicon<'input>, Host> {
    host: &'a mut Host,
    notes: &'a mut Notes<X::Location>,
    end: Terminal,
    unknown: Terminal,
    nodes: Vec<Node>,
    readers: Vec<Reader<'input, X>>,
    /// Those of all nodes, in a row.
    answers: Vec<(Terminal, bool)>,
    /// Those of the token that is being read.
    new_answers: Answers,
}

/// The tokens that have been made for good, and that the parser has refused.
#[derive(Clone, Copy, Default)]
pub(crate) struct Refused {
    /// It comes before those of the tokenizer.
    pub held: Option<Terminal>,
    /// It comes where the tokenizer first gives none.
    pub kept: Option<Terminal>,
}

struct Reader<'input, X: Lexicon<'input>> {
    tokenizer: Tokenizer<'input, X>,
    refused: Refused,
}

/// What leads from one place to another.
#[derive(Clone, PartialEq)]
enum Way {
    /// The next token, for a parser that gives these answers.
    Read(Range<u32>),
    Repair(Terminal, Presence),
    SkipTo(usize),
}

struct Node {
    way: Way,
    /// The last token before it.
    token: Sight,
    distance: usize,
    parent: u32,
    first_child: u32,
    sibling: u32,
    reader: u32,
    /// Whether its reader stays here.
    keeps_reader: bool,
}

#[allow(clippy::cast_possible_truncation)]
fn number(index: usize) -> u32 {
    index as u32
}

impl<'input, X: Lexicon<'input, Token: Clone> + Clone> Reader<'input, X> {
    fn copy(&self) -> Self {
        Reader {
            tokenizer: self.tokenizer.copy(Clone::clone),
            refused: self.refused,
        }
    }
}

impl<'a, 'input, X: Actions<'input, Host, Token: Clone> + Clone, Host> Trials<'a, 'input, X, Host> {
    /// `size` is about how many tokens will be read.
    pub(crate) fn new(
        tokenizer: Tokenizer<'input, X>,
        refused: Refused,
        host: &'a mut Host,
        notes: &'a mut Notes<X::Location>,
        automaton: impl Automaton,
        size: usize,
    ) -> Self {
        let mut trials = Trials {
            host,
            notes,
            end: automaton.end_terminal(),
            unknown: automaton.unknown_terminal(),
            nodes: Vec::with_capacity(size),
            readers: Vec::with_capacity(size / STRIDE),
            answers: Vec::new(),
            new_answers: Answers::default(),
        };
        let token = Sight::at(trials.end, 0..0);
        trials.start(Reader { tokenizer, refused }, token, 0);
        trials
    }

    /// Makes a reader that of the only place.
    fn start(&mut self, reader: Reader<'input, X>, token: Sight, distance: usize) {
        self.nodes.clear();
        self.readers.clear();
        self.answers.clear();
        self.readers.push(reader);
        self.nodes.push(Node {
            way: Way::Read(0..0),
            token,
            distance,
            parent: NONE,
            first_child: NONE,
            sibling: NONE,
            reader: 0,
            keeps_reader: true,
        });
    }

    /// The index of the reader at a place.
    #[inline]
    fn reader_at(&mut self, place: Place) -> usize {
        if self.nodes[place.0].reader == NONE {
            self.bring_reader(place);
        }
        self.nodes[place.0].reader as usize
    }

    #[inline(never)]
    fn bring_reader(&mut self, place: Place) {
        let mut path = vec![place.0];
        let mut last = self.nodes[place.0].parent as usize;
        while self.nodes[last].reader == NONE {
            path.push(last);
            last = self.nodes[last].parent as usize;
        }
        let reader = self.readers.len();
        self.readers
            .push(self.readers[self.nodes[last].reader as usize].copy());
        for &node in path.iter().rev() {
            match self.nodes[node].way.clone() {
                Way::Read(range) => {
                    let known = self.answers[range.start as usize..range.end as usize].to_vec();
                    _ = self.next(reader, &mut |terminal| known.contains(&(terminal, true)));
                }
                way => self.change(reader, &way),
            }
        }
        self.nodes[place.0].reader = number(reader);
        self.nodes[place.0].keeps_reader = true;
    }

    /// The index of a reader that is at a place, and that may move on from there.
    #[inline]
    fn take_reader(&mut self, place: Place) -> usize {
        let reader = self.reader_at(place);
        let node = &mut self.nodes[place.0];
        if !node.keeps_reader {
            node.reader = NONE;
            return reader;
        }
        self.readers.push(self.readers[reader].copy());
        self.readers.len() - 1
    }

    #[inline]
    fn next(&mut self, reader: usize, takes: &mut dyn FnMut(Terminal) -> bool) -> Sight {
        let Reader { tokenizer, refused } = &mut self.readers[reader];
        let text = tokenizer.cursor.bytes();
        let mut found = refused
            .held
            .take()
            .map(|held| (held, tokenizer.cursor.span()));
        if found.is_none() {
            found = tokenizer.next_terminal(self.host, &mut self.notes.memo, takes, self.unknown);
        }
        if found.is_none() {
            found = refused
                .kept
                .take()
                .map(|kept| (kept, tokenizer.cursor.span()));
        }
        match found {
            Some((terminal, span)) => Sight::in_text(terminal, span, text),
            None => Sight::at(self.end, text.len()..text.len()),
        }
    }

    fn change(&mut self, reader: usize, way: &Way) {
        let tokenizer = &mut self.readers[reader].tokenizer;
        match *way {
            Way::Repair(terminal, presence) => tokenizer.follow_repair(terminal, presence),
            Way::SkipTo(offset) => _ = tokenizer.skip_to(offset),
            Way::Read(_) => {}
        }
    }

    #[inline]
    fn add(&mut self, parent: Place, way: Way, token: Sight, reader: usize) -> Place {
        let place = Place(self.nodes.len());
        let distance = self.nodes[parent.0].distance + usize::from(matches!(way, Way::Read(_)));
        let sibling = core::mem::replace(&mut self.nodes[parent.0].first_child, number(place.0));
        self.nodes.push(Node {
            way,
            token,
            distance,
            parent: number(parent.0),
            first_child: NONE,
            sibling,
            reader: number(reader),
            keeps_reader: distance.is_multiple_of(STRIDE),
        });
        place
    }

    /// The place after a repair or a skip.
    fn changed(&mut self, place: Place, way: Way) -> Place {
        let mut child = self.nodes[place.0].first_child;
        while let Some(node) = self.nodes.get(child as usize) {
            if node.way == way {
                return Place(child as usize);
            }
            child = node.sibling;
        }
        self.nodes[place.0].keeps_reader |= self.nodes[place.0].reader != NONE;
        let reader = self.take_reader(place);
        self.change(reader, &way);
        self.add(place, way, self.nodes[place.0].token, reader)
    }

    /// Makes the token or the error at a place, as the parser would get it, and gives what else is known of that.
    #[allow(clippy::type_complexity)]
    pub(crate) fn item(
        &mut self,
        place: Place,
        takes: &mut dyn FnMut(Terminal) -> bool,
    ) -> (
        Option<Lexed<X::Location, X::Token, X::Error>>,
        Option<Detail<X::Location>>,
    )
    where
        X::Location: Clone,
    {
        let reader = self.reader_at(place);
        let mut tokenizer = self.readers[reader].tokenizer.copy(Clone::clone);
        let item = tokenizer.next(self.host, self.notes, takes);
        if item.is_some() {
            X::unread(self.host);
        }
        (item, self.notes.detail.take())
    }
}

impl<'input, X: Actions<'input, Host, Token: Clone> + Clone, Host> Upcoming
    for Trials<'_, 'input, X, Host>
{
    fn read(&mut self, place: Place, takes: &mut dyn FnMut(Terminal) -> bool) -> (Terminal, Place) {
        if self.nodes[place.0].token.terminal == self.end && self.nodes[place.0].distance > 0 {
            return (self.end, place);
        }
        let mut child = self.nodes[place.0].first_child;
        while let Some(node) = self.nodes.get(child as usize) {
            if let Way::Read(range) = &node.way {
                let mut answers = self.answers[range.start as usize..range.end as usize].iter();
                if answers.all(|&(terminal, answer)| takes(terminal) == answer) {
                    return (node.token.terminal, Place(child as usize));
                }
            }
            child = node.sibling;
        }

        let reader = self.take_reader(place);
        let mut answers = core::mem::take(&mut self.new_answers);
        answers.clear();
        let token = self.next(reader, &mut |terminal| answers.ask(terminal, &mut *takes));
        let first = number(self.answers.len());
        self.answers.extend_from_slice(answers.all());
        self.new_answers = answers;
        let way = Way::Read(first..number(self.answers.len()));
        (token.terminal, self.add(place, way, token, reader))
    }

    fn sight(&self, _terminal: Terminal, after: Place) -> Sight {
        self.nodes[after.0].token
    }

    fn text(&self) -> &[u8] {
        self.readers[0].tokenizer.cursor.bytes()
    }

    fn reach_of_token(&mut self, place: Place, start: usize) -> usize {
        let reader = self.reader_at(place);
        self.readers[reader].tokenizer.reach_of_token(start)
    }

    fn token_if_closed(&mut self, place: Place, span: Range<usize>) -> Option<Terminal> {
        let reader = self.reader_at(place);
        self.readers[reader].tokenizer.token_if_closed(span)
    }

    fn is_within_mode(&mut self, place: Place) -> bool {
        let tables = self.readers[0].tokenizer.lexicon.tables();
        if tables.transitions.is_empty() {
            return false;
        }
        let reader = self.reader_at(place);
        self.readers[reader].tokenizer.cursor.mode != tables.dfa.main
    }

    fn after_repair(&mut self, place: Place, terminal: Terminal, presence: Presence) -> Place {
        if !self.readers[0].tokenizer.may_be_changed_by(terminal) {
            return place;
        }
        // Recovery relies on getting the same place back where nothing changes.
        let reader = self.reader_at(place);
        if !self.readers[reader]
            .tokenizer
            .is_changed_by(terminal, presence)
        {
            return place;
        }
        self.changed(place, Way::Repair(terminal, presence))
    }

    fn after_skip(&mut self, place: Place, offset: usize) -> Place {
        self.changed(place, Way::SkipTo(offset))
    }

    fn forget_all_but(&mut self, place: Place) -> Place {
        if self.nodes.len() < KEPT_NODES {
            return place;
        }
        let reader = self.reader_at(place);
        let reader = self.readers.swap_remove(reader);
        self.start(
            reader,
            self.nodes[place.0].token,
            self.nodes[place.0].distance,
        );
        Place::FIRST
    }

    fn distance(&self, place: Place) -> usize {
        self.nodes[place.0].distance
    }
}

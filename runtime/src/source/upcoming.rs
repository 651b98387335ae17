//! The input as the simulator sees it.

use core::ops::Range;

use crate::automaton::machine::{Automaton, Terminal};

/// A place between two tokens that the parser has yet to read. Only its source knows what the number means.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place(pub(crate) usize);

impl Place {
    /// Where the parser is.
    pub(crate) const FIRST: Place = Place(0);
}

/// What a repair does with a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    Inserted,
    Removed,
}

/// What lies between a token and the one before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// There is no text to tell.
    Unknown,
    Glued,
    Space,
    /// The token is the first thing on its line.
    Line,
}

/// A token as the simulator sees it. Without a text, its offsets only tell the order of the tokens.
#[derive(Clone, Copy)]
pub struct Sight {
    pub(crate) terminal: Terminal,
    pub(crate) gap: Gap,
    /// In columns, if it starts a line.
    pub(crate) indentation: u32,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Sight {
    #[inline]
    pub(crate) fn at(terminal: Terminal, span: Range<usize>) -> Sight {
        Sight {
            terminal,
            gap: Gap::Unknown,
            indentation: 0,
            start: span.start,
            end: span.end,
        }
    }

    /// A token of white space, such as one of `%layout`, starts no line.
    #[inline]
    pub(crate) fn in_text(terminal: Terminal, span: Range<usize>, text: &[u8]) -> Sight {
        let mut sight = Sight::at(terminal, span);
        let is_visible = |first: &u8| !first.is_ascii_whitespace();
        if sight.start >= sight.end || !text.get(sight.start).is_some_and(is_visible) {
            return sight;
        }
        sight.gap = Gap::Line;
        for &byte in text[..sight.start].iter().rev() {
            match byte {
                b' ' => sight.indentation = sight.indentation.saturating_add(1),
                b'\t' => sight.indentation = sight.indentation.saturating_add(8),
                b'\n' | b'\r' => break,
                _ => {
                    sight.gap = if sight.indentation == 0 {
                        Gap::Glued
                    } else {
                        Gap::Space
                    };
                    break;
                }
            }
        }
        sight
    }
}

/// The input that is yet to be parsed, as the simulator sees it.
pub trait Upcoming {
    /// The terminal at a place and the place after it, for a parser of which `takes` says what it can take.
    fn read(&mut self, place: Place, takes: &mut dyn FnMut(Terminal) -> bool) -> (Terminal, Place);

    /// All that is known of the token for which `read` has given this terminal and this place.
    fn sight(&self, terminal: Terminal, after: Place) -> Sight;

    /// It is empty if the tokens come from elsewhere.
    fn text(&self) -> &[u8] {
        &[]
    }

    /// How far some token could go that starts at an offset, in the mode that the lexer has at a place.
    fn reach_of_token(&mut self, _place: Place, start: usize) -> usize {
        start
    }

    /// The token that some text would be there, with its first quote once more at its end.
    fn token_if_closed(&mut self, _place: Place, _span: Range<usize>) -> Option<Terminal> {
        None
    }

    /// The place from which the text is read on at an offset.
    fn after_skip(&mut self, place: Place, _offset: usize) -> Place {
        place
    }

    /// Whether the lexer is in a mode that a repair could have kept it out of, as it is in a string with no end.
    fn is_within_mode(&mut self, _place: Place) -> bool {
        false
    }

    /// The same place, once a repair has changed a token before it.
    fn after_repair(&mut self, place: Place, _terminal: Terminal, _presence: Presence) -> Place {
        place
    }

    /// Lets the source free its memory of all places but this one, and gives its new number.
    fn forget_all_but(&mut self, place: Place) -> Place {
        place
    }

    /// How many tokens come before a place.
    fn distance(&self, place: Place) -> usize;
}

/// Whether the input ends after the token at a place. A lexer may repeat a marker for ever.
pub(crate) fn ends_after(
    upcoming: &mut dyn Upcoming,
    place: Place,
    automaton: impl Automaton,
) -> bool {
    let (_, second) = upcoming.read(place, &mut |_| true);
    let (next, _) = upcoming.read(second, &mut |_| true);
    next == automaton.end_terminal() || automaton.is_marker(next)
}

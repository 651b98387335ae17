//! What a parse that goes on after errors needs of its source.

use super::streams::Source;
use crate::automaton::machine::{Automaton, Terminal};
use crate::detail::Detail;
use crate::sink::events::{Item, Sink};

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

/// The input that is yet to be parsed, as the simulator sees it.
pub trait Upcoming {
    /// The terminal at a place and the place after it, for a parser of which `takes` says what it can take.
    fn read(&mut self, place: Place, takes: &mut dyn FnMut(Terminal) -> bool) -> (Terminal, Place);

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

/// A source that can take back a refused item, and be looked into.
pub trait Mendable<G: Sink>: Source<G> {
    fn set_paused(&mut self, paused: bool);

    /// Whether it has items that `Source::next` would pass over.
    fn has_read_ahead(&self) -> bool;

    /// Takes back what the parser has refused: an item, or the end of the input.
    fn put_back(&mut self, values: &mut G, item: Option<Item<G>>);

    /// As `Source::next`, but it starts with what was read ahead.
    fn take_first(
        &mut self,
        values: &mut G,
        takes: &mut dyn FnMut(Terminal) -> bool,
    ) -> Option<Item<G>>;

    fn look_ahead<R>(
        &mut self,
        values: &mut G,
        automaton: impl Automaton,
        look: impl FnOnce(&mut dyn Upcoming) -> R,
    ) -> R;

    /// Hears of a token that a repair has put in or taken out.
    fn follow_repair(&mut self, _terminal: Terminal, _presence: Presence) {}

    /// Has the input end soon after the item that was put back.
    fn cut_off(&mut self);

    /// What else it knows about the item that it has given last.
    fn explain(&mut self, _item: &Item<G>) -> Option<Detail<G::Location>> {
        None
    }

    /// Answers `Source::ends_after_eof` for a token that has been put back.
    fn ends_after_first(&mut self, values: &mut G, automaton: impl Automaton) -> bool {
        self.look_ahead(values, automaton, |upcoming| {
            let (_, second) = upcoming.read(Place::FIRST, &mut |_| true);
            let (next, _) = upcoming.read(second, &mut |_| true);
            next == automaton.end_terminal() || automaton.is_marker(next)
        })
    }
}

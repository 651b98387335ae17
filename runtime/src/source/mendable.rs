//! What a parse that goes on after errors needs of its source.

use core::ops::Range;

use super::streams::Source;
use super::upcoming::{Place, Presence, Upcoming, ends_after};
use crate::automaton::machine::{Automaton, Terminal};
use crate::detail::Detail;
use crate::parser::script::{Request, Script};
use crate::repair::plan::Allowance;
use crate::sink::events::{Item, Sink};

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

    /// Passes over the text up to an offset, and gives the positions of that.
    fn skip_to(&mut self, _offset: usize) -> Range<G::Location> {
        self.locate(0..0)
    }

    /// The positions of some offsets that `Upcoming::sight` has given, if it has a text.
    fn locate(&self, _span: Range<usize>) -> Range<G::Location> {
        G::Location::default()..G::Location::default()
    }

    /// Plans the repairs of the whole input, if it can read that again.
    fn diagnose(
        &mut self,
        _values: &mut G,
        _automaton: impl Automaton,
        _request: Request,
        _allowance: &mut Allowance,
    ) -> Script<G> {
        Script::default()
    }

    /// How many items it has given and not taken back. Only a source that has made a script need know.
    fn given(&self) -> usize {
        0
    }

    /// Whether it is as it was before it gave the item that has been put back.
    fn has_gone_back(&self) -> bool {
        false
    }

    /// Has `Source::next` give an error once `given` is this, so that the fast path halts there.
    fn set_trap(&mut self, _given: usize) {}

    /// Whether the last item was that error.
    fn take_sprung(&mut self) -> bool {
        false
    }

    /// Goes back to the start of the input, after it has made a script.
    fn restart(&mut self) {}

    /// Has the input end soon after the item that was put back.
    fn cut_off(&mut self);

    /// What else it knows about the item that it has given last.
    fn explain(&mut self, _item: &Item<G>) -> Option<Detail<G::Location>> {
        None
    }

    /// Answers `Source::ends_after_eof` for a token that has been put back.
    fn ends_after_first(&mut self, values: &mut G, automaton: impl Automaton) -> bool {
        self.look_ahead(values, automaton, |upcoming| {
            ends_after(upcoming, Place::FIRST, automaton)
        })
    }
}

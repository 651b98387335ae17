//! The lexer as the source of a parser, and the entry that joins the two.

use alloc::vec::Vec;
use core::ops::Range;

use super::diagnosis::Doctor;
use super::lexicon::{Actions, Lexicon};
use super::tokenizer::{Answers, Lexed, Notes, Tokenizer};
use super::trials::{Refused, Trials};
use crate::automaton::machine::{Automaton, State, Terminal};
use crate::detail::Detail;
use crate::entries::{Generated, Outcome, parse_past_errors};
use crate::errors::ParseError;
use crate::parser::mender::Strategy;
use crate::parser::script::{Request, Script};
use crate::repair::plan::Allowance;
use crate::repair::scout::Scout;
use crate::simulator::questions::Simulator;
use crate::simulator::walk::Memory;
use crate::sink::events::{Item, Sink, Spanned};
use crate::source::mendable::Mendable;
use crate::source::streams::{Piece, Source};
use crate::source::upcoming::{Presence, Upcoming};
use crate::states::States;

/// About how many tokens are read ahead for one repair.
const TOKENS_AHEAD: usize = 256;
/// Room is made for no more tokens than this at first.
const MOST_RESERVED: usize = 1 << 16;

/// A lexer whose tokens the sink `G` takes, and whose actions find their `%parameter`s there.
pub trait LexiconFor<'input, G: Sink>:
    Actions<'input, G, Token = G::Token, Location = G::Location, Error = G::Error> + Clone
{
}

impl<'input, G: Sink, X> LexiconFor<'input, G> for X where
    X: Actions<'input, G, Token = G::Token, Location = G::Location, Error = G::Error> + Clone
{
}

/// Lexes and parses a text, and goes on after errors.
#[inline]
pub fn parse_text<'input, G: Generated<Token: Clone>, X: LexiconFor<'input, G>, V>(
    values: G,
    lexicon: X,
    text: &'input X::Text,
    start: State,
    take_value: fn(&mut G) -> V,
) -> Outcome<G, V> {
    parse_past_errors(
        values,
        TextSource::new(lexicon, text),
        start,
        take_value,
        Strategy::Both,
    )
}

/// Reads a token only when the parser needs it, so the parser can be asked, and its actions can steer the lexer's.
pub struct TextSource<'input, X: Lexicon<'input>> {
    tokenizer: Tokenizer<'input, X>,
    notes: Notes<X::Location>,
    answers: Answers,
    /// An item that was refused, and could not be taken back.
    held: Option<Lexed<X::Location, X::Token, X::Error>>,
    /// A token that was refused, and comes again once the text before it has been read again.
    kept: Option<(X::Location, X::Token, X::Location)>,
    paused: bool,
    /// The lexer as it was at the start of the text.
    fresh: X,
    /// How many items it has given and not taken back.
    given: usize,
    /// See `Mendable::set_trap`.
    trap: usize,
    has_sprung: bool,
}

impl<'input, X: Lexicon<'input> + Clone> TextSource<'input, X> {
    #[inline]
    pub fn new(lexicon: X, text: &'input X::Text) -> Self {
        TextSource {
            fresh: lexicon.clone(),
            given: 0,
            trap: usize::MAX,
            has_sprung: false,
            tokenizer: Tokenizer::new(lexicon, text),
            notes: Notes::new(),
            answers: Answers::default(),
            held: None,
            kept: None,
            paused: false,
        }
    }
}

impl<'input, G: Sink<Token: Clone>, X: LexiconFor<'input, G>> Source<G> for TextSource<'input, X> {
    const CONFIRMS: bool = true;
    const IS_LARGE: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self, values: &mut G, mut takes: impl FnMut(Terminal) -> bool) -> Option<Item<G>> {
        debug_assert!(self.held.is_none(), "the fast path would pass over a token");
        if self.given == self.trap {
            self.has_sprung = true;
            let location = G::Location::default();
            return Some(Err(ParseError::InvalidToken { location }));
        }
        // The end of the input counts too, until it is put back.
        self.given += 1;
        if !self.tokenizer.lexicon.tables().asks {
            return self.tokenizer.next(values, &mut self.notes, takes);
        }
        let answers = &mut self.answers;
        answers.clear();
        self.tokenizer
            .next(values, &mut self.notes, move |terminal| {
                answers.ask(terminal, &mut takes)
            })
    }

    fn ends_after_eof(&mut self, values: &mut G, automaton: impl Automaton) -> bool {
        self.ends_after_first(values, automaton)
    }

    #[inline(always)]
    fn is_paused(&self) -> bool {
        self.paused
    }

    // GLR only.
    #[inline(always)]
    fn last_piece(&self, terminal: Terminal) -> Option<Piece> {
        self.tokenizer.last_piece(terminal)
    }

    // GLR only.
    fn readings(&self, piece: Piece) -> Vec<Vec<Piece>> {
        self.tokenizer.readings(piece)
    }

    // GLR only.
    fn token_of(&mut self, values: &mut G, piece: Piece) -> Option<Spanned<G>> {
        self.tokenizer.token_of(values, piece)
    }
}

impl<'input, G: Sink<Token: Clone>, X: LexiconFor<'input, G>> Mendable<G>
    for TextSource<'input, X>
{
    fn set_paused(&mut self, paused: bool) {
        self.paused = paused;
    }

    fn has_read_ahead(&self) -> bool {
        self.held.is_some() || self.kept.is_some()
    }

    fn put_back(&mut self, values: &mut G, item: Option<Item<G>>) {
        self.given -= 1;
        match item {
            Some(Ok(_)) if self.tokenizer.go_back() => X::unread(values),
            Some(Ok(token)) if self.tokenizer.go_back_keeping_token() => {
                X::unread(values);
                self.kept = Some(token);
            }
            item => self.held = item,
        }
    }

    fn take_first(
        &mut self,
        values: &mut G,
        takes: &mut dyn FnMut(Terminal) -> bool,
    ) -> Option<Item<G>> {
        if let Some(item) = self.held.take() {
            self.given += 1;
            return Some(item);
        }
        let trap = core::mem::replace(&mut self.trap, usize::MAX);
        let item = self.next(values, takes);
        self.trap = trap;
        if item.is_some() {
            return item;
        }
        let token = self.kept.take()?;
        X::reread(values);
        Some(Ok(token))
    }

    fn look_ahead<R>(
        &mut self,
        values: &mut G,
        automaton: impl Automaton,
        look: impl FnOnce(&mut dyn Upcoming) -> R,
    ) -> R {
        let kept = self.kept.as_ref().map(|(_, token, _)| G::terminal(token));
        let held = self.held.as_ref().map(|item| match item {
            Ok((_, token, _)) => G::terminal(token),
            Err(_) => automaton.unknown_terminal(),
        });
        look(&mut Trials::new(
            self.tokenizer.copy(Clone::clone),
            Refused { held, kept },
            values,
            &mut self.notes,
            automaton,
            TOKENS_AHEAD,
        ))
    }

    fn skip_to(&mut self, offset: usize) -> Range<G::Location> {
        X::locate(self.tokenizer.skip_to(offset))
    }

    fn locate(&self, span: Range<usize>) -> Range<G::Location> {
        X::locate(span)
    }

    fn diagnose(
        &mut self,
        values: &mut G,
        automaton: impl Automaton,
        request: Request,
        allowance: &mut Allowance,
    ) -> Script<G> {
        let text = self.tokenizer.cursor.input;
        let length = self.tokenizer.cursor.bytes().len();
        if self.fresh.needs_host() || !X::fits(length) {
            return Script::default();
        }
        // The rest of the text is taken to have as many tokens for its length as the part that has been read.
        let rest = (length - self.tokenizer.cursor.end)
            / (self.tokenizer.cursor.end / (self.given + 1)).max(4);
        let rest = if request.may_be_hasty { 0 } else { rest };
        let size = MOST_RESERVED.min(self.given + rest + 2 * TOKENS_AHEAD);
        let tokenizer = Tokenizer::new(self.fresh.clone(), text);
        let mut notes = Notes::new();
        let mut trials = Trials::new(
            tokenizer,
            Refused::default(),
            values,
            &mut notes,
            automaton,
            size,
        );
        let mut states = States::new(request.start);
        let mut memory = Memory::default();
        let mut simulator = Simulator::new(automaton, &mut states, &mut memory);
        simulator.inserts_any = !G::NEEDS_VALUES;
        let doctor = Doctor {
            trials: &mut trials,
            scout: Scout::new(&mut simulator, size),
        };
        doctor.diagnose(request, allowance)
    }

    fn given(&self) -> usize {
        self.given
    }

    fn has_gone_back(&self) -> bool {
        let has_read_ahead = self.held.is_some() || self.kept.is_some();
        let tables = self.fresh.tables();
        !has_read_ahead || !tables.depends_on_repairs() && tables.transitions.is_empty()
    }

    fn set_trap(&mut self, given: usize) {
        self.trap = given;
    }

    fn take_sprung(&mut self) -> bool {
        core::mem::take(&mut self.has_sprung)
    }

    fn restart(&mut self) {
        *self = TextSource::new(self.fresh.clone(), self.tokenizer.cursor.input);
    }

    fn follow_repair(&mut self, terminal: Terminal, presence: Presence) {
        self.tokenizer.follow_repair(terminal, presence);
    }

    fn cut_off(&mut self) {
        self.tokenizer.cut_off();
    }

    fn explain(&mut self, item: &Item<G>) -> Option<Detail<G::Location>> {
        match item {
            Ok(_) => None,
            Err(_) => self.notes.detail.take(),
        }
    }
}

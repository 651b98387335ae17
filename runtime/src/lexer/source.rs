//! The lexer as the source of a parser, and the entry that joins the two.

use alloc::vec::Vec;

use super::lexicon::{Actions, Lexicon};
use super::tokenizer::{Answers, Lexed, Notes, Tokenizer};
use super::trials::{Refused, Trials};
use crate::automaton::machine::{Automaton, State, Terminal};
use crate::detail::Detail;
use crate::entries::{Generated, Outcome, parse_past_errors};
use crate::parser::mending::Strategy;
use crate::sink::events::{Item, Sink, Spanned};
use crate::source::streams::{Piece, Source};
use crate::source::upcoming::{Mendable, Presence, Upcoming};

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
}

impl<'input, X: Lexicon<'input>> TextSource<'input, X> {
    #[inline]
    pub fn new(lexicon: X, text: &'input X::Text) -> Self {
        TextSource {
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
        if let Some(item) = self.held.take().or_else(|| self.next(values, takes)) {
            return Some(item);
        }
        let (start, token, end) = self.kept.take()?;
        let positions = X::reread(values, start..end);
        Some(Ok((positions.start, token, positions.end)))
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
            &self.tokenizer,
            Refused { held, kept },
            values,
            &mut self.notes.memo,
            automaton,
        ))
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

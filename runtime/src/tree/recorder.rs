//! The sink that writes the log of a tree. It runs none of the grammar's actions.

// GLR only.
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::any::Any;
use core::marker::PhantomData;
use core::ops::Range;

use super::arena::Arena;
use super::assembly::{Extent, assemble};
use super::log::{LONGEST_TEXT, Log};
use super::shapes::{Kinds, Shapes};
use super::whole::Tree;
use crate::automaton::machine::{Production, State, Symbol, Terminal};
use crate::automaton::tables::Compiled;
use crate::detail::{Cause, Detail};
use crate::entries::Generated;
use crate::errors::ParseError;
// GLR only.
use crate::forks::starts::Starts;
use crate::input::Input;
use crate::parser::fast_path::{Grammar, Parser};
use crate::parser::mender::Strategy;
use crate::parser::mistakes::Mistake;
use crate::render::offset;
use crate::sink::events::{Recovery, Reduced, Sink};
use crate::source::buffered::Buffered;
use crate::source::mendable::Mendable;
use crate::source::streams::Lexemes;

/// A grammar whose positions are offsets, and whose tokens can be read again.
pub trait Recordable: Grammar<Token: Clone, Location: TryInto<usize>> {}

impl<G: Grammar<Token: Clone, Location: TryInto<usize>>> Recordable for G {}

/// It has the types and the automaton of the sink `G`.
pub struct Recorder<G: Recordable, Host> {
    pub(crate) log: Log,
    /// What the lexer's actions get their `%parameter`s from.
    pub(crate) host: Host,
    ambiguities: Vec<Mistake<Self>>,
    // GLR only.
    starts: Box<Starts<G::Location>>,
}

/// A tree in numbers, and its errors.
pub struct Recorded<G: Recordable, Host> {
    pub arena: Arena,
    pub mistakes: Vec<Mistake<Recorder<G, Host>>>,
    pub stopped: bool,
    pub host: Host,
}

pub(crate) type TreeOf<'text, K, G> =
    Tree<'text, K, <G as Sink>::Location, <G as Sink>::Token, <G as Sink>::Error>;

impl<G: Recordable, Host> Sink for Recorder<G, Host> {
    type Token = G::Token;
    type Location = G::Location;
    type Error = G::Error;
    type ActionError = G::Error;

    const POSITIONS: bool = false;
    const NEEDS_VALUES: bool = false;

    #[inline(always)]
    fn terminal(token: &G::Token) -> Terminal {
        G::terminal(token)
    }

    fn adopt(error: &mut dyn Any) -> Option<G::Error> {
        G::adopt(error)
    }

    #[inline(always)]
    fn push_token(&mut self, input: &mut Input<G::Token, G::Location>) {
        let span = offset(&input.start)..offset(&input.end);
        self.log.shift(input.terminal, span);
    }

    fn push_inserted(&mut self, input: &mut Input<G::Token, G::Location>) {
        self.log.insert(input.terminal, offset(&input.start));
    }

    fn push_error(&mut self, _error: Recovery<Self>, input: &mut Input<G::Token, G::Location>) {
        self.log.shift_error(offset(&input.end));
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production, _last: &G::Location) -> Reduced<G::Error> {
        self.log.reduce(production);
        Ok(None)
    }

    fn discard(&mut self, _symbol: Symbol, _extent: &mut Input<G::Token, G::Location>) {
        self.log.discard();
    }

    fn can_restart(&self) -> bool {
        true
    }

    fn restart(&mut self) {
        self.log = Log::new(self.log.shapes, self.log.events.capacity());
        self.ambiguities.clear();
        // GLR only.
        *self.starts = Starts::default();
    }

    fn pass_over(&mut self, terminal: Terminal, span: Range<G::Location>) {
        self.log
            .delete(terminal, offset(&span.start)..offset(&span.end));
    }

    fn ambiguity(span: Range<G::Location>, productions: Option<[Production; 2]>) -> G::Error {
        G::ambiguity(span, productions)
    }

    /// An ambiguity within the last one is not reported again.
    fn note_ambiguity(&mut self, span: Range<G::Location>, productions: [Production; 2]) -> bool {
        let last = self.ambiguities.last().and_then(Mistake::span);
        let is_within = last.is_some_and(|last| {
            offset(&last.start) <= offset(&span.start) && offset(&span.end) <= offset(&last.end)
        });
        if !is_within {
            let error = G::ambiguity(span.clone(), Some(productions));
            let cause = Cause::Unknown;
            self.ambiguities.push(Mistake {
                detail: Some(Detail { span, cause }),
                ..Mistake::of(ParseError::User { error })
            });
        }
        true
    }
}

impl<G: Recordable, Host> Grammar for Recorder<G, Host> {
    type Automaton = G::Automaton;

    // GLR only.
    #[inline(always)]
    fn starts(&mut self) -> Option<&mut Starts<G::Location>> {
        Some(&mut self.starts)
    }
}

/// Parses the tokens of a text past all errors.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn record<G: Recordable, Host>(
    automaton: G::Automaton,
    shapes: &'static Shapes,
    host: Host,
    source: impl Mendable<Recorder<G, Host>>,
    text: &[u8],
    start: State,
) -> Recorded<G, Host> {
    let recorder = Recorder {
        log: Log::new(shapes, text.len()),
        host,
        ambiguities: Vec::new(),
        // GLR only.
        starts: Box::default(),
    };
    let mut parser = Parser::new(automaton, recorder, source, start);
    let (mistakes, is_accepted, stopped) = if text.len() > LONGEST_TEXT {
        let location = G::Location::default();
        let mistake = Mistake::of(ParseError::InvalidToken { location });
        (vec![mistake], false, true)
    } else {
        let mended = parser.parse_past_errors(Strategy::Both);
        (mended.mistakes, mended.accepted, mended.stopped)
    };
    let recorder = parser.values;
    recorder.finish(shapes, text, mistakes, is_accepted, stopped)
}

impl<G: Recordable, Host> Recorder<G, Host> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish(
        mut self,
        shapes: &'static Shapes,
        text: &[u8],
        mut mistakes: Vec<Mistake<Self>>,
        is_accepted: bool,
        stopped: bool,
    ) -> Recorded<G, Host> {
        let start = |mistake: &Mistake<Self>| mistake.span().map(|span| offset(&span.start));
        let mut unread_from = usize::MAX;
        if !is_accepted {
            unread_from = self.log.last_end as usize;
        } else if stopped {
            unread_from = mistakes.iter().rev().find_map(start).unwrap_or(0);
        }
        if !self.ambiguities.is_empty() {
            mistakes.append(&mut self.ambiguities);
            mistakes.sort_by_key(start);
        }
        let extent = Extent {
            is_accepted,
            unread_from,
        };
        Recorded {
            arena: assemble(shapes, self.log, text, extent),
            mistakes,
            stopped,
            host: self.host,
        }
    }
}

impl<G: Recordable + Generated, Host> Recorded<G, Host> {
    pub(crate) fn into_tree<K: Kinds>(self, text: &K::Text) -> TreeOf<'_, K, G> {
        let errors = self
            .mistakes
            .into_iter()
            .map(|mistake| mistake.into_syntax_error(&Compiled::<G>::default()));
        Tree::new(self.arena, text, errors.collect(), self.stopped)
    }
}

/// The tree of a text whose tokens come from the caller's own lexer.
#[inline]
pub fn tree_of_tokens<K: Kinds, G: Recordable + Generated>(
    _grammar: PhantomData<G>,
    text: &K::Text,
    tokens: impl Lexemes<Recorder<G, ()>>,
    start: State,
) -> TreeOf<'_, K, G> {
    let source = Buffered::new(tokens);
    let automaton = Compiled::default();
    record::<G, ()>(automaton, K::SHAPES, (), source, text.as_ref(), start).into_tree(text)
}

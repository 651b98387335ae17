//! What a parser keeps during a fork, besides its stacks.

use alloc::vec::Vec;
use core::ops::Range;

use super::graph::LinkId;
use super::ranking::Ranking;
use crate::automaton::machine::{Production, Terminal};
use crate::sink::events::{Recovery, Sink};
use crate::sink::positions::TokenSpan;

/// A terminal that some stack has shifted, and that the sink has not had yet.
#[derive(Clone)]
pub(crate) struct Kept<Token, Location> {
    pub terminal: Terminal,
    pub token: Option<Token>,
    pub start: Location,
    pub end: Location,
    /// Whether the parser was paused, and so gives a terminal with no token to the sink as one that was made up.
    pub was_paused: bool,
}

/// What an `error` terminal stands for.
pub(crate) struct KeptError<G: Sink> {
    /// That of the terminal among those that are kept.
    pub index: usize,
    pub recovery: Option<Recovery<G>>,
    pub span: TokenSpan<G::Location>,
}

/// Something that a replay has yet to do.
#[derive(Clone, Copy)]
pub(crate) enum Task {
    Visit(LinkId),
    Reduce(Production),
    LeaveMerge,
}

pub(crate) struct Fork<G: Sink> {
    /// The first is only there for its `end`, which is that of the last token before the fork.
    pub tokens: Vec<Kept<G::Token, G::Location>>,
    pub errors: Vec<KeptError<G>>,
    /// Whether a syntax error has been reported within the fork. An ambiguity may then come of the way that the parser
    /// went on, so it is not reported too.
    pub has_error: bool,
    /// The place of the ambiguity that has ended the parse.
    pub ambiguous: Option<Range<G::Location>>,
    /// These three are kept to save allocations.
    pub path: Vec<LinkId>,
    pub tasks: Vec<Task>,
    pub ranking: Ranking,
}

impl<G: Sink> Default for Fork<G> {
    fn default() -> Self {
        Fork {
            tokens: Vec::new(),
            errors: Vec::new(),
            has_error: false,
            ambiguous: None,
            path: Vec::new(),
            tasks: Vec::new(),
            ranking: Ranking::default(),
        }
    }
}

//! A sentence as the runtime's engine takes it. The position of a token is its index.

use std::ops::Range;

use trilith_runtime::ParseError;
use trilith_runtime::engine::{self, Automaton, Production, Terminal};

use super::verdict::Ambiguity;
use crate::automaton::machine::Machine;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::order::Order;

/// The error of a sink.
pub enum Stopped {
    /// The parser is going round a cycle of the grammar.
    EndlessReductions,
    Ambiguous(Ambiguity),
}

impl Stopped {
    /// What `Sink::ambiguity` gives.
    pub fn ambiguous(tokens: Range<usize>, productions: Option<[Production; 2]>) -> Stopped {
        let productions = productions.map(|pair| pair.map(ProductionId));
        Stopped::Ambiguous(Ambiguity {
            tokens,
            productions,
        })
    }
}

pub type Failure = ParseError<usize, Terminal, Stopped>;

/// A gap in the sentence is a token that the grammar does not know.
pub fn items(
    machine: Machine<'_>,
    tokens: &[Option<TerminalId>],
) -> impl Iterator<Item = (usize, Terminal, usize)> {
    let terminal =
        move |token: Option<TerminalId>| token.map_or(machine.unknown_terminal(), |token| token.0);
    tokens
        .iter()
        .enumerate()
        .map(move |(index, &token)| (index, terminal(token), index + 1))
}

/// Tells the indexes of tokens from their positions.
pub struct Indexes {
    /// The positions of all tokens, in order, each with its index.
    sorted: Vec<(usize, usize, usize)>,
}

impl Indexes {
    pub fn new(spans: impl Iterator<Item = Range<usize>>) -> Indexes {
        let mut sorted: Vec<_> = spans
            .zip(0..)
            .map(|(span, index)| (span.start, span.end, index))
            .collect();
        sorted.order();
        Indexes { sorted }
    }

    /// That of the first token with these positions, or else of the first after them.
    pub fn of(&self, span: &Range<usize>) -> usize {
        let place = self
            .sorted
            .partition_point(|&(start, end, _)| (start, end) < (span.start, span.end));
        self.sorted
            .get(place)
            .map_or(self.sorted.len(), |&(.., index)| index)
    }

    /// That of the first token that does not end by a position.
    pub fn after(&self, end: usize) -> usize {
        self.of(&(end..end + 1))
    }

    /// That of the token at which an error is found. One of the sink's lies at the end.
    pub fn of_error(&self, error: &Failure) -> usize {
        match *error {
            ParseError::InvalidToken { location } => self.of(&(location..location)),
            ParseError::UnrecognizedEof { location, .. } => self.after(location),
            ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => {
                self.of(&(token.0..token.2))
            }
            ParseError::User { .. } => self.sorted.len(),
        }
    }
}

/// The symbol that the engine knows by a number.
pub fn symbol(grammar: &Grammar, number: engine::Symbol) -> Symbol {
    match number.checked_sub(grammar.terminals.len() as u32) {
        Some(rule) => Symbol::Nonterminal(NonterminalId(rule)),
        None => Symbol::Terminal(TerminalId(number)),
    }
}

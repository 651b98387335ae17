//! A sentence as the runtime's engine takes it. The position of a token is its index.

use std::ops::Range;

use trilith_runtime::ParseError;
use trilith_runtime::engine::{self, Automaton, Production, Terminal};

use super::verdict::Ambiguity;
use crate::automaton::machine::Machine;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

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

/// The index of the token at which an error is found, unless it is the sink's.
pub fn place(error: &Failure) -> Option<usize> {
    match *error {
        ParseError::InvalidToken { location } | ParseError::UnrecognizedEof { location, .. } => {
            Some(location)
        }
        ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => {
            Some(token.0)
        }
        ParseError::User { .. } => None,
    }
}

/// The symbol that the engine knows by a number.
pub fn symbol(grammar: &Grammar, number: engine::Symbol) -> Symbol {
    match number.checked_sub(grammar.terminals.len() as u32) {
        Some(rule) => Symbol::Nonterminal(NonterminalId(rule)),
        None => Symbol::Terminal(TerminalId(number)),
    }
}

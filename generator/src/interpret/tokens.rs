//! A sentence as the runtime's engine takes it. The position of a token is its index.

use trilith_runtime::ParseError;
use trilith_runtime::engine::{Automaton, Terminal};

use crate::automaton::machine::Machine;
use crate::grammar::TerminalId;

/// The error with which a sink stops a parser that goes round a cycle of the grammar.
pub struct EndlessReductions;

pub type Failure = ParseError<usize, Terminal, EndlessReductions>;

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

//! A sentence as the runtime's engine takes it. The position of a token is its index.

use trilith_runtime::ParseError;
use trilith_runtime::engine::{Automaton, Terminal};

use crate::automaton::machine::Machine;
use crate::grammar::TerminalId;

/// The error with which a sink stops a parser that goes round a cycle of the grammar.
pub struct EndlessReductions;

pub type Failure = ParseError<usize, Terminal, EndlessReductions>;

/// What a gap in a sentence stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Gaps {
    /// A name that is no token of the grammar.
    UnknownTokens,
    LexerErrors,
}

pub fn items(
    machine: Machine<'_>,
    tokens: &[Option<TerminalId>],
    gaps: Gaps,
) -> impl Iterator<Item = Result<(usize, Terminal, usize), Failure>> {
    tokens
        .iter()
        .enumerate()
        .map(move |(index, token)| match token {
            Some(token) => Ok((index, token.0, index + 1)),
            None if gaps == Gaps::UnknownTokens => {
                Ok((index, machine.unknown_terminal(), index + 1))
            }
            None => Err(ParseError::InvalidToken { location: index }),
        })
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

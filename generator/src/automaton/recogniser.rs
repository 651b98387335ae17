//! Runs the engine on a sentence only to learn how that ends.

use std::ops::Range;

use trilith_runtime::ParseError;
use trilith_runtime::engine::{self, Parser, Reduced, Sink, Stream, Terminal};

use super::machine::Machine;
use super::settled::Automaton;
use super::skeleton::StateId;
use crate::grammar::{Grammar, ProductionId, TerminalId};

#[derive(PartialEq)]
pub enum Recognition {
    Accepted,
    /// It has two parses that nothing settles, or so many that the parser has given up.
    Ambiguous,
    /// `at` is the index of the wrong token, or the length of the sentence.
    Refused {
        at: usize,
        state: StateId,
    },
}

/// The tokens are taken as they are written, so the `%eof` token is one like any other. The parser must be unable to loop.
pub fn recognise(
    grammar: &Grammar,
    automaton: &Automaton,
    start: usize,
    tokens: &[TerminalId],
) -> Recognition {
    derive(grammar, automaton, start, tokens, &mut Vec::new())
}

/// As `recognise`, and appends the productions that are reduced to `reductions`.
pub fn derive(
    grammar: &Grammar,
    automaton: &Automaton,
    start: usize,
    tokens: &[TerminalId],
    reductions: &mut Vec<ProductionId>,
) -> Recognition {
    let machine = Machine {
        supplies_eof: false,
        ..Machine::new(grammar, automaton)
    };
    let items = tokens.iter().enumerate();
    let items = items.map(|(index, token)| (index, token.0, index + 1));
    let sink = Recogniser { reductions };
    let mut parser = Parser::new(machine, sink, Stream::new(items), start as engine::State);
    let Err(mistake) = parser.parse_describing() else {
        return Recognition::Accepted;
    };
    let at = match mistake.error {
        ParseError::UnrecognizedToken { token, .. } => token.0,
        _ => tokens.len(),
    };
    match mistake.state {
        Some(state) => Recognition::Refused {
            at,
            state: StateId(state),
        },
        None => Recognition::Ambiguous,
    }
}

/// The sink that only notes the reductions.
struct Recogniser<'a> {
    reductions: &'a mut Vec<ProductionId>,
}

impl<'a> engine::Grammar for Recogniser<'a> {
    type Automaton = Machine<'a>;
}

impl Sink for Recogniser<'_> {
    type Token = Terminal;
    type Location = usize;
    type Error = ();
    type ActionError = ();

    const POSITIONS: bool = false;

    fn terminal(token: &Terminal) -> Terminal {
        *token
    }

    fn reduce(&mut self, production: engine::Production, _last: &usize) -> Reduced<()> {
        self.reductions.push(ProductionId(production));
        Ok(None)
    }

    fn ambiguity(_span: Range<usize>, _productions: Option<[engine::Production; 2]>) {}
}

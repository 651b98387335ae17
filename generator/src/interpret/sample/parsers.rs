//! Puts made-up sentences to the grammar's parser.

use crate::automaton::Automaton;
use crate::grammar::tree::Tree;
use crate::grammar::{Grammar, TerminalId};
use crate::interpret::lr::{Interpreter, OnError};
use crate::interpret::sentence::Sentence;

pub struct Parsers<'a> {
    plain: Interpreter<'a>,
    repairing: Interpreter<'a>,
}

impl<'a> Parsers<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        Parsers {
            plain: Interpreter::new(grammar, automaton, OnError::Stop),
            repairing: Interpreter::new(grammar, automaton, OnError::Repair),
        }
    }

    /// The tree of a sentence, if the parser accepts it. `start` is the index of a start symbol.
    pub fn parse(&self, start: usize, tokens: &[TerminalId]) -> Option<Tree> {
        self.plain.parse(&sentence(start, tokens)).tree
    }

    /// A sentence like the given one that the parser accepts, if it can find one.
    pub fn repair(&self, start: usize, tokens: &[TerminalId]) -> Option<Vec<TerminalId>> {
        let tree = self.repairing.parse(&sentence(start, tokens)).tree?;
        Some(tree.tokens())
    }
}

fn sentence(start: usize, tokens: &[TerminalId]) -> Sentence {
    Sentence {
        start,
        tokens: tokens.iter().copied().map(Some).collect(),
        mistake: None,
    }
}

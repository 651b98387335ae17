//! Makes up sentences. The grammar derives more than its parser accepts if conflicts were settled, so each
//! sentence is parsed before it is given out.

mod cover;
mod lengths;

use super::machine::{Interpreter, OnError};
use super::sentence::Sentence;
use crate::automaton::Automaton;
use crate::grammar::tree::Tree;
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::support::random::Random;
pub use lengths::Lengths;

/// How often a sentence is drawn again before the search settles for less.
const TRIES: usize = 40;

pub struct Sampler<'a> {
    grammar: &'a Grammar,
    /// There are none for a grammar with a cycle.
    parsers: Option<[Interpreter<'a>; 2]>,
    random: Random,
}

fn tokens(tree: &Tree) -> Vec<TerminalId> {
    tree.leaves()
        .filter_map(|symbol| {
            if let Symbol::Terminal(token) = symbol {
                Some(token)
            } else {
                None
            }
        })
        .collect()
}

fn parse(parser: &Interpreter<'_>, start: usize, tokens: &[TerminalId]) -> Option<Tree> {
    parser
        .parse(&Sentence {
            start,
            tokens: tokens.iter().copied().map(Some).collect(),
            mistake: None,
        })
        .tree
}

impl<'a> Sampler<'a> {
    pub fn new(grammar: &'a Grammar, automaton: Option<&'a Automaton>, seed: u64) -> Self {
        let parsers = automaton.map(|automaton| {
            [OnError::Stop, OnError::Repair]
                .map(|on_error| Interpreter::new(grammar, automaton, on_error))
        });
        Sampler {
            grammar,
            parsers,
            random: Random::new(seed),
        }
    }

    /// A sentence of a length that `lengths` allows. If the parser keeps refusing those, it is a repaired one.
    pub fn sentence(
        &mut self,
        lengths: &Lengths<'_>,
        start: usize,
        length: usize,
    ) -> Option<Vec<TerminalId>> {
        let mut last = None;
        for _ in 0..TRIES {
            let Some(drawn) =
                lengths.draw(self.grammar.starts[start].symbol, length, &mut self.random)
            else {
                continue;
            };
            if self
                .parsers
                .as_ref()
                .is_none_or(|[plain, _]| parse(plain, start, &drawn).is_some())
            {
                return Some(drawn);
            }
            last = Some(drawn);
        }
        parse(&self.parsers.as_ref()?[1], start, &last?)
            .as_ref()
            .map(tokens)
    }
}

//! Makes up sentences. The grammar derives more than its parser accepts if conflicts were settled, so
//! each sentence is parsed before it is given out.

mod cover;
mod lengths;
mod parsers;

use crate::automaton::Automaton;
use crate::grammar::{Grammar, TerminalId};
use crate::support::diagnostic::Diagnostic;
use crate::support::random::Random;
use cover::Cover;
pub use lengths::Lengths;
use parsers::Parsers;

/// How often a sentence is drawn again before the search settles for a repaired one.
const TRIES: usize = 40;

pub struct Sampler<'a> {
    grammar: &'a Grammar,
    /// There are none for a grammar with a cycle, and then any sentence that it derives will do.
    parsers: Option<Parsers<'a>>,
    random: Random,
}

impl<'a> Sampler<'a> {
    pub fn new(grammar: &'a Grammar, automaton: Option<&'a Automaton>, seed: u64) -> Self {
        Sampler {
            grammar,
            parsers: automaton.map(|automaton| Parsers::new(grammar, automaton)),
            random: Random::new(seed),
        }
    }

    /// A sentence of the start symbol at the index `start`, of a length that `lengths` allows. If the
    /// parser keeps refusing those, it is a repaired one.
    pub fn sentence(
        &mut self,
        lengths: &Lengths<'_>,
        start: usize,
        length: usize,
    ) -> Option<Vec<TerminalId>> {
        let rule = self.grammar.starts[start].symbol;
        let mut last_refused = None;
        for _ in 0..TRIES {
            let Some(drawn) = lengths.draw(rule, length, &mut self.random) else {
                continue;
            };
            match &self.parsers {
                Some(parsers) if parsers.parse(start, &drawn).is_none() => {
                    last_refused = Some(drawn)
                }
                _ => return Some(drawn),
            }
        }
        self.parsers.as_ref()?.repair(start, &last_refused?)
    }

    /// Sentences that between them use every production that can be used. Fails if their derivations
    /// would be too large.
    pub fn cover(&mut self) -> Result<Cover, Box<Diagnostic>> {
        cover::find(self.grammar, self.parsers.as_ref(), &mut self.random)
    }
}

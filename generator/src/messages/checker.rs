//! Finds the state that each sentence of a `.messages` file names.

use std::collections::BTreeMap;

use trilith_runtime::engine::{self, Outcome};

use super::file::MessageFile;
use crate::automaton::machine::Machine;
use crate::automaton::{Automaton, StateId};
use crate::grammar::{Grammar, TerminalId};
use crate::interpret::sentence::Vocabulary;
use crate::support::diagnostic::Diagnostic;
use crate::support::source::Span;
use crate::syntax::tree::Text;

pub struct Checker<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    vocabulary: Vocabulary<'a>,
}

/// What the files have for one state.
pub struct Coverage {
    pub sentence: Span,
    /// Missing while it is still the placeholder.
    pub message: Option<String>,
}

/// Where a sentence goes wrong.
struct Refusal {
    /// The index of the token, which at the end of the input is the length of the sentence.
    at: usize,
    state: StateId,
}

impl<'a> Checker<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        Checker {
            grammar,
            automaton,
            vocabulary: Vocabulary::new(grammar),
        }
    }

    /// The state in which a sentence goes wrong: at its last token, or else at the end of the input.
    pub fn state(&self, line: &Text) -> Result<StateId, Box<Diagnostic>> {
        let sentence = self.vocabulary.read(&line.text, 0);
        let wrong = |message: String| Err(Box::new(Diagnostic::error(line.span, message)));
        if let Some(mistake) = sentence.mistake {
            return wrong(mistake);
        }
        let tokens: Vec<TerminalId> = sentence.tokens.into_iter().flatten().collect();
        match self.refusal(sentence.start, &tokens) {
            Some(Refusal { at, state }) if at + 1 >= tokens.len() => Ok(state),
            Some(Refusal { at, .. }) => wrong(format!(
                "this sentence goes wrong too early, at its token {}",
                at + 1
            )),
            None => wrong("this sentence has no error".to_string()),
        }
    }

    fn refusal(&self, start: usize, tokens: &[TerminalId]) -> Option<Refusal> {
        let machine = Machine::new(self.grammar, self.automaton);
        engine::simulate(machine, start as engine::State, |simulator| {
            let mut stack = simulator.whole_stack();
            for (at, token) in tokens.iter().chain([&self.grammar.end()]).enumerate() {
                match simulator.feed_as_written(stack, token.0) {
                    Outcome::Shifted(next) => stack = next,
                    Outcome::Refused(state) => {
                        return Some(Refusal {
                            at,
                            state: StateId(state),
                        });
                    }
                    Outcome::Accepted => break,
                }
            }
            None
        })
    }

    /// Reports the sentences that are wrong or redundant, and gives the states that have a sentence.
    pub fn check(
        &self,
        files: &[MessageFile],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> BTreeMap<StateId, Coverage> {
        let mut covered: BTreeMap<StateId, Coverage> = BTreeMap::new();
        for entry in files.iter().flat_map(|file| &file.entries) {
            for sentence in entry.sentences() {
                let state = match self.state(sentence) {
                    Ok(state) => state,
                    Err(error) => {
                        diagnostics.push(*error);
                        continue;
                    }
                };
                if let Some(first) = covered.get(&state) {
                    let error = Diagnostic::error(
                        sentence.span,
                        format!("two sentences go wrong in state {state}"),
                    );
                    diagnostics.push(error.also(first.sentence, "the first").help("remove one"));
                } else {
                    covered.insert(
                        state,
                        Coverage {
                            sentence: sentence.span,
                            message: entry.message(),
                        },
                    );
                }
            }
        }
        covered
    }
}

//! Finds the state that a sentence of a `.messages` file names.

use super::file::{self, Line, MessageFile};
use crate::automaton::{Action, Automaton, StateId};
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::interpret::sentence::Vocabulary;
use crate::support::diagnostic::Diagnostic;
use crate::support::ids::Id;
use crate::support::source::Sources;

pub struct Checker<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    vocabulary: Vocabulary<'a>,
}

/// How a sentence goes wrong.
pub struct Refusal {
    pub state: StateId,
    /// The reductions that were made with the wrong token in sight.
    pub spurious: Vec<Reduction>,
}

#[derive(Clone, Copy)]
pub struct Reduction {
    pub state: StateId,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub production: ProductionId,
}

impl<'a> Checker<'a> {
    /// The grammar must have no cycle.
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        Checker {
            grammar,
            automaton,
            vocabulary: Vocabulary::new(grammar),
        }
    }

    pub fn read_files<'s>(
        &self,
        sources: &'s Sources,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<MessageFile<'s>> {
        let mut files = Vec::new();
        for id in sources.message_files() {
            let text = &sources.files[id].text;
            files.push(file::read(id, text, &self.vocabulary, diagnostics));
        }
        files
    }

    /// A sentence must go wrong at its last token, or else at the end of the input.
    pub fn refusal(&self, line: &Line<'_>) -> Result<Refusal, Box<Diagnostic>> {
        let sentence = self.vocabulary.read(line.text, 0);
        let tokens: Vec<TerminalId> = sentence.tokens.into_iter().flatten().collect();
        let outcome = match sentence.mistake {
            Some(mistake) => Err(mistake),
            None => self.run(sentence.start, &tokens),
        };
        outcome.map_err(|message| Box::new(Diagnostic::error(line.span, message)))
    }

    /// The tokens are taken as they are written, so the `%eof` token is one like any other.
    pub fn run(&self, start: usize, tokens: &[TerminalId]) -> Result<Refusal, String> {
        let mut stack = vec![StateId::new(start)];
        for (index, &token) in tokens.iter().chain([&self.grammar.end()]).enumerate() {
            let Some(refusal) = self.feed(&mut stack, token) else {
                continue;
            };
            let place = index + 1;
            if place < tokens.len() {
                return Err(format!(
                    "this sentence goes wrong too early, at its token {place}"
                ));
            }
            return Ok(refusal);
        }
        Err("this sentence has no error".to_string())
    }

    /// Whether a state may refuse a token, and does not always reduce instead.
    pub fn can_refuse(&self, state: StateId) -> bool {
        let automaton = self.automaton;
        automaton.fallback(self.grammar, state).is_none()
            || automaton.actions[state].forbidden().next().is_some()
    }

    /// The engine's simulator would give the state, but not the way there: it skips chains of reductions.
    fn feed(&self, stack: &mut Vec<StateId>, token: TerminalId) -> Option<Refusal> {
        let grammar = self.grammar;
        let automaton = self.automaton;
        let mut spurious = Vec::new();
        loop {
            let state = stack[stack.len() - 1];
            let production = match automaton.action_or_fallback(grammar, state, token) {
                Action::Fail => return Some(Refusal { state, spurious }),
                Action::Shift(target) => {
                    stack.push(target);
                    return None;
                }
                Action::Reduce(production) if grammar.is_start(production) => return None,
                Action::Reduce(production) => production,
            };
            // Forced reductions that follow a shift are made before the token is read.
            if !spurious.is_empty() || automaton.only_reduction(grammar, state).is_none() {
                spurious.push(Reduction { state, production });
            }
            let production = &grammar.productions[production];
            stack.truncate(stack.len() - production.rhs.len());
            stack.push(automaton.states[stack[stack.len() - 1]].goto(production.lhs));
        }
    }
}

//! Finds the state that a sentence of a `.messages` file names.

use std::convert::Infallible;

use trilith_runtime::engine::{self, Input, Parser, Reduced, Sink, Stream, Terminal};

use super::file::{self, Line, MessageFile};
use crate::automaton::machine::Machine;
use crate::automaton::recogniser::{Recognition, recognise};
use crate::automaton::{Automaton, StateId};
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::interpret::sentence::Vocabulary;
use crate::support::diagnostic::Diagnostic;
use crate::support::ids::Id;
use crate::support::source::Sources;

const NO_ERROR: &str = "this sentence has no error";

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
            let is_sentence = |line: &str| self.vocabulary.read(line, 0).mistake.is_none();
            files.push(file::read(id, text, &is_sentence, diagnostics));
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
        let (at, refusal) = if self.automaton.has_forks {
            self.run_with_forks(start, tokens)?
        } else {
            self.run_with_witness(start, tokens)?
        };
        let place = at + 1;
        if place < tokens.len() {
            return Err(format!(
                "this sentence goes wrong too early, at its token {place}"
            ));
        }
        Ok(refusal)
    }

    /// Gives the index of the wrong token too. A sink hears nothing of the stacks of a fork, so none is asked.
    fn run_with_forks(
        &self,
        start: usize,
        tokens: &[TerminalId],
    ) -> Result<(usize, Refusal), String> {
        match recognise(self.grammar, self.automaton, start, tokens) {
            Recognition::Accepted => Err(NO_ERROR.to_string()),
            Recognition::Ambiguous => Err("this sentence is ambiguous".to_string()),
            Recognition::Refused { at, state } => {
                let spurious = Vec::new();
                Ok((at, Refusal { state, spurious }))
            }
        }
    }

    /// Gives the index of the wrong token too.
    fn run_with_witness(
        &self,
        start: usize,
        tokens: &[TerminalId],
    ) -> Result<(usize, Refusal), String> {
        let machine = Machine {
            supplies_eof: false,
            ..Machine::new(self.grammar, self.automaton)
        };
        let start = StateId::new(start);
        let witness = Witness {
            machine,
            stack: vec![start],
            shifted: 0,
            spurious: Vec::new(),
        };
        let items = tokens.iter().map(|token| ((), token.0, ()));
        let mut parser = Parser::new(machine, witness, Stream::new(items), start.0);
        if parser.accepts() {
            return Err(NO_ERROR.to_string());
        }
        let witness = parser.values;
        let refusal = Refusal {
            state: witness.top(),
            spurious: witness.spurious,
        };
        Ok((witness.shifted, refusal))
    }

    /// Whether a state may refuse a token, and does not always reduce instead.
    pub fn can_refuse(&self, state: StateId) -> bool {
        let automaton = self.automaton;
        automaton.fallback(self.grammar, state).is_none()
            || automaton.actions[state].forbidden().next().is_some()
    }
}

/// The sink that notes how far a sentence gets, and what is reduced after that.
struct Witness<'a> {
    machine: Machine<'a>,
    /// The cell of a symbol is the state that it leads to.
    stack: Vec<StateId>,
    shifted: usize,
    spurious: Vec<Reduction>,
}

impl Witness<'_> {
    fn top(&self) -> StateId {
        self.stack[self.stack.len() - 1]
    }
}

impl<'a> engine::Grammar for Witness<'a> {
    type Automaton = Machine<'a>;
}

impl Sink for Witness<'_> {
    type Token = Terminal;
    type Location = ();
    type Error = Infallible;
    type ActionError = Infallible;

    const POSITIONS: bool = false;

    fn terminal(token: &Terminal) -> Terminal {
        *token
    }

    fn push_token(&mut self, input: &mut Input<Terminal, ()>) {
        let state = &self.machine.automaton.states[self.top()];
        self.stack.extend(state.shift(TerminalId(input.terminal)));
        self.shifted += 1;
        self.spurious.clear();
    }

    fn reduce(&mut self, production: engine::Production, _last: &()) -> Reduced<Infallible> {
        let Machine {
            grammar, automaton, ..
        } = self.machine;
        let state = self.top();
        let production = ProductionId(production);
        // Forced reductions that follow a shift are made before the token is read.
        if !self.spurious.is_empty() || automaton.only_reduction(grammar, state).is_none() {
            self.spurious.push(Reduction { state, production });
        }
        let production = &grammar.productions[production];
        self.stack.truncate(self.stack.len() - production.rhs.len());
        self.stack
            .push(automaton.states[self.top()].goto(production.lhs));
        Ok(None)
    }
}

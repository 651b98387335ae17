//! The errors of a text in the words of a generated parser: the runtime's own, from tables in memory.

use std::collections::BTreeMap;

use trilith_runtime::engine::{self, Sink, Vocabulary, Wording};
use trilith_runtime::{ParseError, SyntaxError};

use super::text::{Log, numbers};
use super::tokens::{self, Stopped};
use super::verdict::Mistake;
use crate::automaton::StateId;
use crate::automaton::machine::Machine;
use crate::grammar::Grammar;
use crate::vocabulary;

/// The hand-written message of each state that has one.
pub type Messages = BTreeMap<StateId, String>;

pub type Error = SyntaxError<usize, engine::Terminal, String>;

/// A machine with all that its errors say.
pub struct Words<'a> {
    pub machine: Machine<'a>,
    messages: &'a Messages,
}

impl<'a> Words<'a> {
    /// The runtime takes tables and names that last for ever, so these are never freed.
    pub fn new(machine: Machine<'a>, messages: &'a Messages) -> Self {
        let built = vocabulary::build(machine.grammar, machine.automaton);
        let leak_all = |texts: &[String]| {
            &*texts
                .iter()
                .map(|text| leak(text))
                .collect::<Vec<_>>()
                .leak()
        };
        let vocabulary = Box::leak(Box::new(Vocabulary {
            tokens: leak_all(&built.tokens),
            traits: numbers(&built.traits),
            classes: leak_all(&built.classes),
            members: built.members.leak(),
            groups: built.groups,
            states: numbers(&built.states),
            lists: numbers(&built.lists),
        }));
        Words {
            machine: Machine {
                vocabulary,
                ..machine
            },
            messages,
        }
    }

    /// The positions of the mistakes must be bytes.
    pub fn errors<G>(&self, mistakes: Vec<engine::Mistake<G>>) -> Vec<Error>
    where
        G: Sink<Location = usize, Token = engine::Terminal, Error = Stopped>,
    {
        let mut errors = Vec::new();
        for mistake in mistakes {
            let error = mistake.into_syntax_error(self);
            errors.push(engine::map_error(error, |stopped| self.describe(stopped)));
        }
        errors
    }

    fn describe(&self, stopped: Stopped) -> String {
        match stopped {
            Stopped::Ambiguous(ambiguity) => {
                let readings = ambiguity.readings(self.machine.grammar);
                format!("this is ambiguous: {readings}")
            }
            Stopped::EndlessReductions => "the reductions never end".to_string(),
        }
    }
}

/// What a parser with no automaton can say of a mistake in the tokens of `log`.
pub fn bare_error(grammar: &Grammar, mistake: &Mistake, log: &Log) -> Error {
    let mut expected = Vec::new();
    for &token in &mistake.expected {
        expected.push(grammar.terminals[token].label().to_string());
    }
    Error::from(match log.tokens.get(mistake.at) {
        Some((Some(token), bytes)) => ParseError::UnrecognizedToken {
            token: (bytes.start, token.0, bytes.end),
            expected,
        },
        Some((None, bytes)) => ParseError::InvalidToken {
            location: bytes.start,
        },
        None => ParseError::UnrecognizedEof {
            location: log.tokens.last().map_or(0, |(_, bytes)| bytes.end),
            expected,
        },
    })
}

pub fn leak(text: &str) -> &'static str {
    text.to_string().leak()
}

impl Wording for Words<'_> {
    fn symbol_label(&self, symbol: engine::Symbol) -> &'static str {
        let grammar = self.machine.grammar;
        leak(grammar.label(tokens::symbol(grammar, symbol)))
    }

    fn deleted_label(&self, terminal: engine::Terminal) -> &'static str {
        if terminal >= self.machine.grammar.error().0 {
            return "token";
        }
        self.symbol_label(terminal)
    }

    fn message(&self, state: engine::State) -> Option<&'static str> {
        Some(leak(self.messages.get(&StateId(state))?))
    }

    fn phrases(&self) -> &'static Vocabulary {
        self.machine.vocabulary
    }
}

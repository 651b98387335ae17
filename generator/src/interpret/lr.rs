//! The LR parser of `interpret`: the runtime's engine, on the automaton in memory.

use trilith_runtime::ParseError;
use trilith_runtime::engine::{self, Buffered, Parser, Strategy, Stream, TextSource};

use super::builder::TreeBuilder;
use super::readings;
use super::sentence::Sentence;
use super::text::{Lexer, Log};
use super::tokens::{self, Indexes, Stopped};
use super::verdict::{Ambiguity, Change, Mistake, RepairStep, Verdict};
use super::wording::{self, Messages, Words};
use crate::automaton::machine::Machine;
use crate::automaton::{Automaton, StateId};
use crate::grammar::shortest::Shortest;
use crate::grammar::{Grammar, TerminalId};

#[derive(Clone, Copy, PartialEq)]
pub enum OnError {
    Stop,
    Recover,
    Repair,
    /// As `x_from_str` does: an `error` production if one fits, and else a repair.
    Both,
}

/// What a parser makes of a text.
pub struct Outcome {
    pub verdict: Verdict,
    /// The errors of the verdict, as a generated parser gives them.
    pub errors: Vec<wording::Error>,
}

pub struct Interpreter<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    on_error: OnError,
    distances: Vec<u32>,
}

impl<'a> Interpreter<'a> {
    /// Only `OnError::Stop` can be used on a grammar with a cycle.
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, on_error: OnError) -> Self {
        let mut distances = Vec::new();
        if matches!(on_error, OnError::Repair | OnError::Both) {
            distances = automaton.distances(grammar, &Shortest::new(grammar));
        }
        Interpreter {
            grammar,
            automaton,
            on_error,
            distances,
        }
    }

    pub fn machine(&self) -> Machine<'_> {
        Machine {
            distances: &self.distances,
            ..Machine::new(self.grammar, self.automaton)
        }
    }

    fn strategy(&self) -> Strategy {
        match self.on_error {
            OnError::Stop => Strategy::Stop,
            OnError::Recover => Strategy::ErrorProductions,
            OnError::Repair => Strategy::Repair,
            OnError::Both => Strategy::Both,
        }
    }

    pub fn parse(&self, sentence: &Sentence) -> Verdict {
        let machine = Machine {
            may_loop: self.on_error == OnError::Stop,
            ..self.machine()
        };
        let builder = TreeBuilder::new(machine);
        let items = tokens::items(machine, &sentence.tokens);
        let start = sentence.start as engine::State;
        let indexes = &Indexes::new((0..sentence.tokens.len()).map(|index| index..index + 1));
        if self.on_error == OnError::Stop {
            let mut parser = Parser::new(machine, builder, Stream::new(items), start);
            return match parser.parse_describing() {
                Ok(()) => self.verdict(Some(&parser.values), &[], indexes),
                Err(mistake) => self.verdict(None, &[mistake], indexes),
            };
        }
        let mut parser = Parser::new(machine, builder, Buffered::new(items), start);
        let mended = parser.parse_past_errors(self.strategy());
        self.verdict(
            mended.accepted.then_some(&parser.values),
            &mended.mistakes,
            indexes,
        )
    }

    /// Lexes and parses a text, for a grammar with no cycle. If the parser gives up, a lexer that asks it ends there.
    pub fn parse_text(
        &self,
        messages: &Messages,
        lexer: Lexer<'_>,
        text: &[u8],
        start: usize,
    ) -> (Log, Outcome) {
        let words = Words::new(self.machine(), messages);
        let builder = TreeBuilder::new(words.machine);
        let mut parser = Parser::new(
            words.machine,
            builder,
            TextSource::new(lexer, text),
            start as engine::State,
        );
        let mended = parser.parse_past_errors(self.strategy());
        if !lexer.asks() {
            while parser.take_item(None).is_some() {}
        } else if !mended.accepted && self.on_error != OnError::Stop {
            parser.take_item(None);
        }

        let mut log = std::mem::take(&mut parser.values.log);
        let indexes = Indexes::new(log.tokens.iter().map(|(_, span)| span.clone()));
        let mut verdict = self.verdict(
            mended.accepted.then_some(&parser.values),
            &mended.mistakes,
            &indexes,
        );
        if self.automaton.has_forks {
            readings::keep_one(&mut log, &mut verdict);
        }
        let mut errors = words.errors(mended.mistakes);
        // The verdict has more to say of an ambiguity.
        errors.retain(|error| !matches!(error.error, ParseError::User { .. }));
        (log, Outcome { verdict, errors })
    }

    fn verdict(
        &self,
        finished: Option<&TreeBuilder<'_>>,
        mistakes: &[engine::Mistake<TreeBuilder<'_>>],
        indexes: &Indexes,
    ) -> Verdict {
        let mut verdict = Verdict::default();
        if let Some(builder) = finished {
            verdict.tree = Some(builder.tree(self.grammar));
            let leaves = builder.leaves().into_iter();
            verdict.leaves = leaves.map(|span| Some(indexes.of(&span?))).collect();
        }
        for mistake in mistakes {
            if let ParseError::User {
                error: Stopped::Ambiguous(ambiguity),
            } = &mistake.error
            {
                let tokens =
                    indexes.after(ambiguity.tokens.start)..indexes.after(ambiguity.tokens.end);
                verdict.ambiguity = Some(Ambiguity {
                    tokens,
                    ..*ambiguity
                });
                continue;
            }
            let at = indexes.of_error(&mistake.error);
            verdict.errors.push(Mistake {
                at,
                expected: mistake
                    .expected
                    .tokens
                    .iter()
                    .copied()
                    .map(TerminalId)
                    .collect(),
                state: mistake.state.map(StateId),
                repair: self.repair_steps(&mistake.repair, at, indexes),
            });
        }
        verdict
    }

    /// `at` is the index of the wrong token. A repair may lie before that.
    fn repair_steps(
        &self,
        changes: &[engine::Change<usize>],
        mut at: usize,
        indexes: &Indexes,
    ) -> Vec<RepairStep> {
        let mut steps: Vec<RepairStep> = Vec::new();
        for change in changes {
            let change = match change {
                engine::Change::Insert(terminal, location) => {
                    let earliest = if steps.is_empty() { 0 } else { at };
                    at = indexes.after(*location).max(earliest);
                    Change::Insert(TerminalId(*terminal))
                }
                engine::Change::Delete(terminal, span) => {
                    at = indexes.of(span);
                    let is_known = *terminal < self.grammar.error().0;
                    Change::Delete(is_known.then_some(TerminalId(*terminal)))
                }
                engine::Change::SkipLexerError(span) => {
                    at = indexes.of(span);
                    Change::Delete(None)
                }
                engine::Change::Discard(symbol) => {
                    Change::Discard(tokens::symbol(self.grammar, *symbol))
                }
            };
            steps.push(RepairStep { change, at });
            if matches!(change, Change::Delete(_)) {
                at += 1;
            }
        }
        steps
    }
}

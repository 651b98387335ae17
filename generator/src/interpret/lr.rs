//! The LR parser of `interpret`: the runtime's engine, on the automaton in memory.

use trilith_runtime::engine::{self, Buffered, Parser, Strategy, Stream};

use super::builder::TreeBuilder;
use super::sentence::Sentence;
use super::tokens::{self, Gaps};
use super::verdict::{Change, Mistake, RepairStep, Verdict};
use crate::automaton::machine::Machine;
use crate::automaton::{Automaton, StateId};
use crate::grammar::shortest::Shortest;
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalId};

#[derive(Clone, Copy, PartialEq)]
pub enum OnError {
    Stop,
    Recover,
    Repair,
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
        if on_error == OnError::Repair {
            distances = automaton.distances(grammar, &Shortest::new(grammar));
        }
        Interpreter {
            grammar,
            automaton,
            on_error,
            distances,
        }
    }

    pub fn parse(&self, sentence: &Sentence, gaps: Gaps) -> Verdict {
        let machine = Machine {
            may_loop: self.on_error == OnError::Stop,
            distances: &self.distances,
            ..Machine::new(self.grammar, self.automaton)
        };
        let builder = TreeBuilder::new(machine);
        let items = tokens::items(machine, &sentence.tokens, gaps);
        let start = sentence.start as engine::State;
        let strategy = match self.on_error {
            OnError::Recover => Strategy::ErrorProductions,
            OnError::Repair => Strategy::Repair,
            OnError::Stop => {
                let mut parser = Parser::new(machine, builder, Stream::new(items), start);
                return match parser.parse() {
                    Ok(()) => self.verdict(Some(&parser.values), &[], sentence),
                    Err(mistake) => self.verdict(None, &[mistake], sentence),
                };
            }
        };
        let mut parser = Parser::new(machine, builder, Buffered::new(items), start);
        let mended = parser.parse_past_errors(strategy);
        let finished = if mended.accepted {
            Some(&parser.values)
        } else {
            None
        };
        self.verdict(finished, &mended.mistakes, sentence)
    }

    fn verdict(
        &self,
        finished: Option<&TreeBuilder<'_>>,
        mistakes: &[engine::Mistake<TreeBuilder<'_>>],
        sentence: &Sentence,
    ) -> Verdict {
        let mut verdict = Verdict::default();
        if let Some(builder) = finished {
            verdict.tree = Some(builder.tree(self.grammar));
            verdict.leaves = builder.leaves();
        }
        for mistake in mistakes {
            let at = tokens::place(&mistake.error).unwrap_or(sentence.tokens.len());
            verdict.errors.push(Mistake {
                at,
                expected: mistake.expected.iter().copied().map(TerminalId).collect(),
                state: mistake.state.map(StateId),
                repair: self.repair_steps(&mistake.repair, at, sentence),
            });
        }
        verdict
    }

    /// `at` is the index of the wrong token.
    fn repair_steps(
        &self,
        changes: &[engine::Change<usize>],
        mut at: usize,
        sentence: &Sentence,
    ) -> Vec<RepairStep> {
        let mut steps = Vec::new();
        for change in changes {
            let change = match change {
                engine::Change::Insert(terminal, location) => {
                    at = at.max(*location);
                    Change::Insert(TerminalId(*terminal))
                }
                engine::Change::Delete(_, span) => {
                    at = span.start;
                    Change::Delete(sentence.tokens[at])
                }
                engine::Change::SkipLexerError => {
                    while sentence.tokens[at].is_some() {
                        at += 1;
                    }
                    Change::Delete(None)
                }
                engine::Change::Discard(symbol) => Change::Discard(self.symbol(*symbol)),
            };
            steps.push(RepairStep { change, at });
            if matches!(change, Change::Delete(_)) {
                at += 1;
            }
        }
        steps
    }

    fn symbol(&self, number: engine::Symbol) -> Symbol {
        match number.checked_sub(self.grammar.terminals.len() as u32) {
            Some(rule) => Symbol::Nonterminal(NonterminalId(rule)),
            None => Symbol::Terminal(TerminalId(number)),
        }
    }
}

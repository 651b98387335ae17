//! The table of stack, input and action that textbooks print.

use super::sentence::Sentence;
use crate::automaton::{Action, Automaton, StateId};
use crate::grammar::{FlatGrammar, Grammar, TerminalId};
use crate::support::ids::Id;

/// How many symbols of the stack and of the input a row shows, so that a trace is linear in its sentence.
const SHOWN: usize = 24;
/// A grammar with a cycle can reduce for ever.
const REDUCTIONS: usize = 10_000;

/// The input, where the `%eof` token follows the last one if the parser has a use for it.
pub struct Tape<'a> {
    grammar: &'a Grammar,
    tokens: &'a [Option<TerminalId>],
    pub at: usize,
}

impl<'a> Tape<'a> {
    pub fn new(grammar: &'a Grammar, sentence: &'a Sentence) -> Self {
        Tape {
            grammar,
            tokens: &sentence.tokens,
            at: 0,
        }
    }

    pub fn next(&self, takes: impl Fn(TerminalId) -> bool) -> Option<TerminalId> {
        let eof = self
            .grammar
            .eof
            .filter(|&eof| self.at == self.tokens.len() && takes(eof));
        self.tokens
            .get(self.at)
            .copied()
            .unwrap_or(Some(eof.unwrap_or(self.grammar.end())))
    }

    /// `stack` has the top last, and may have more than is shown.
    pub fn row(
        &self,
        stack: impl DoubleEndedIterator<Item = String>,
        action: String,
    ) -> [String; 3] {
        let mut stack: Vec<String> = stack.rev().take(SHOWN + 1).collect();
        let rest = self
            .tokens
            .iter()
            .skip(self.at)
            .copied()
            .chain([Some(self.grammar.end())])
            .take(SHOWN + 1);
        let mut input: Vec<String> = rest
            .map(|token| {
                token
                    .map_or("?", |token| self.grammar.terminals[token].label())
                    .to_string()
            })
            .collect();
        for list in [&mut stack, &mut input] {
            list.get_mut(SHOWN)
                .into_iter()
                .for_each(|last| *last = "…".to_string());
        }
        stack.reverse();
        [stack.join(" "), input.join(" "), action]
    }
}

/// The steps of the LR parser, with its table just as it is.
pub fn of_lr(grammar: &Grammar, automaton: &Automaton, sentence: &Sentence) -> Vec<[String; 3]> {
    let (mut tape, mut stack, mut rows) = (
        Tape::new(grammar, sentence),
        vec![StateId::new(sentence.start)],
        Vec::new(),
    );
    let entry = |&state: &StateId| match automaton.known_suffix(grammar, state).last() {
        Some(&symbol) => format!("{} {state}", grammar.label(symbol)),
        None => state.to_string(),
    };
    let mut allowance = REDUCTIONS;
    loop {
        let state = stack[stack.len() - 1];
        let token = tape
            .next(|eof| automaton.action(state, eof) != Action::Fail)
            .filter(|_| allowance > 0);
        let action = token.map_or(Action::Fail, |token| automaton.action(state, token));
        rows.push(tape.row(
            stack.iter().map(entry),
            match action {
                Action::Shift(target) => format!("shift {target}"),
                Action::Reduce(production) if grammar.is_start(production) => "accept".to_string(),
                Action::Reduce(production) => format!(
                    "reduce {}",
                    grammar.show(production, None, FlatGrammar::label)
                ),
                Action::Fail => "error".to_string(),
            },
        ));
        match action {
            Action::Shift(target) => {
                stack.push(target);
                (tape.at, allowance) = (
                    tape.at + 1,
                    REDUCTIONS + grammar.productions.len() + 4 * stack.len(),
                );
            }
            Action::Reduce(production) if !grammar.is_start(production) => {
                let production = &grammar.productions[production];
                stack.truncate(stack.len() - production.rhs.len());
                stack.push(automaton.states[stack[stack.len() - 1]].goto(production.lhs));
                allowance -= 1;
            }
            _ => return rows,
        }
    }
}

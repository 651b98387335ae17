//! The table of stack, input and action that textbooks print.

use trilith_runtime::engine::{self, Input, Parser, Reduced, Sink, Stream, Terminal};

use super::sentence::Sentence;
use super::tokens::{self, EndlessReductions};
use super::verdict::TraceRow;
use crate::automaton::machine::Machine;
use crate::automaton::{Automaton, StateId};
use crate::grammar::{FlatGrammar, Grammar, ProductionId, TerminalId};
use crate::support::ids::Id;

/// How many symbols of the stack and of the input a row shows, so that a trace is linear in its sentence.
const SHOWN: usize = 24;
/// A grammar with a cycle can reduce for ever. A trace stops after about this many rows for one token.
const REDUCTIONS: usize = 10_000;

/// `stack` has the top last, and `rest` is the input that is not yet taken.
pub fn row(
    grammar: &Grammar,
    stack: impl DoubleEndedIterator<Item = String>,
    rest: &[Option<TerminalId>],
    action: String,
) -> TraceRow {
    let mut stack = shorten(stack.rev());
    stack.reverse();
    let input = rest
        .iter()
        .copied()
        .chain([Some(grammar.end())])
        .map(|token| match token {
            Some(token) => grammar.terminals[token].label().to_string(),
            None => "?".to_string(),
        });
    TraceRow {
        stack: stack.join(" "),
        input: shorten(input).join(" "),
        action,
    }
}

fn shorten(labels: impl Iterator<Item = String>) -> Vec<String> {
    let mut shown: Vec<String> = labels.take(SHOWN + 1).collect();
    if shown.len() > SHOWN {
        shown[SHOWN] = "…".to_string();
    }
    shown
}

/// The steps of the LR parser up to the first error, with its table just as it is.
pub fn of_lr(grammar: &Grammar, automaton: &Automaton, sentence: &Sentence) -> Vec<TraceRow> {
    let machine = Machine {
        is_strict: true,
        may_loop: true,
        ..Machine::new(grammar, automaton)
    };
    let start = StateId::new(sentence.start);
    let tracer = Tracer {
        grammar,
        automaton,
        rest: &sentence.tokens,
        stack: vec![start],
        rows: Vec::new(),
        allowance: REDUCTIONS,
    };
    let items = tokens::items(machine, &sentence.tokens);
    let mut parser = Parser::new(machine, tracer, Stream::new(items), start.0);
    let last_action = if parser.parse().is_ok() {
        "accept"
    } else {
        "error"
    };
    parser.values.note(last_action.to_string());
    parser.values.rows
}

/// The sink that writes a row for each step.
struct Tracer<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    rest: &'a [Option<TerminalId>],
    /// The cell of a symbol is the state that it leads to.
    stack: Vec<StateId>,
    rows: Vec<TraceRow>,
    /// How many more reductions may come before the next shift.
    allowance: usize,
}

impl Tracer<'_> {
    fn top(&self) -> StateId {
        self.stack[self.stack.len() - 1]
    }

    fn note(&mut self, action: String) {
        let entry = |&state: &StateId| match self.automaton.known_suffix(self.grammar, state).last()
        {
            Some(&symbol) => format!("{} {state}", self.grammar.label(symbol)),
            None => state.to_string(),
        };
        let row = row(
            self.grammar,
            self.stack.iter().map(entry),
            self.rest,
            action,
        );
        self.rows.push(row);
    }
}

impl<'a> engine::Grammar for Tracer<'a> {
    type Automaton = Machine<'a>;
}

impl Sink for Tracer<'_> {
    type Token = Terminal;
    type Location = usize;
    type Error = EndlessReductions;

    const POSITIONS: bool = false;

    fn terminal(token: &Terminal) -> Terminal {
        *token
    }

    fn push_token(&mut self, input: &mut Input<Terminal, usize>) {
        let Some(target) = self.automaton.states[self.top()].shift(TerminalId(input.terminal))
        else {
            unreachable!("the engine shifts only what the automaton does");
        };
        self.note(format!("shift {target}"));
        self.stack.push(target);
        self.rest = self.rest.get(1..).unwrap_or_default();
        self.allowance = REDUCTIONS + self.grammar.productions.len() + 4 * self.stack.len();
    }

    fn reduce(
        &mut self,
        production: engine::Production,
        _last: &usize,
    ) -> Reduced<EndlessReductions> {
        self.allowance = self.allowance.checked_sub(1).ok_or(EndlessReductions)?;
        let id = ProductionId(production);
        self.note(format!(
            "reduce {}",
            self.grammar.show(id, None, FlatGrammar::label)
        ));
        let production = &self.grammar.productions[id];
        self.stack.truncate(self.stack.len() - production.rhs.len());
        self.stack
            .push(self.automaton.states[self.top()].goto(production.lhs));
        Ok(None)
    }
}

//! The table of stack, input and action that textbooks print.

use std::ops::Range;

use trilith_runtime::ParseError;
use trilith_runtime::engine::{self, Input, Parser, Reduced, Sink, Stream, Terminal};

use super::sentence::Sentence;
use super::tokens::{self, Stopped};
use super::verdict::TraceRow;
use crate::automaton::machine::Machine;
use crate::automaton::{Action, Automaton, StateId};
use crate::grammar::{FlatGrammar, Grammar, ProductionId, TerminalId};
use crate::support::ids::Id;

/// How many symbols of the stack and of the input a row shows, so that a trace is linear in its sentence.
const SHOWN: usize = 24;
/// A grammar with a cycle can reduce for ever. A trace stops after about this many rows for one token.
const REDUCTIONS: usize = 10_000;
/// How many rows one token gets within a fork.
const ROWS_IN_A_FORK: usize = 200;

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
        kept: 0,
    };
    let items = tokens::items(machine, &sentence.tokens);
    let mut parser = Parser::new(machine, tracer, Stream::new(items), start.0);
    let last_action = match parser.parse_describing().map_err(|mistake| mistake.error) {
        Ok(()) => "accept",
        Err(ParseError::User {
            error: Stopped::Ambiguous(_),
        }) => "ambiguous",
        Err(_) => "error",
    };
    let tracer = &mut parser.values;
    // An error within a fork is at the last token that the stacks have looked at.
    if last_action == "error" && tracer.kept > 0 {
        tracer.rest = tracer.rest.get(tracer.kept - 1..).unwrap_or_default();
        tracer.stack.clear();
    }
    tracer.kept = 0;
    tracer.note(last_action.to_string());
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
    /// How many terminals the stacks of a fork have looked at, and the sink has not been given.
    kept: usize,
}

impl Tracer<'_> {
    fn top(&self) -> StateId {
        self.stack[self.stack.len() - 1]
    }

    /// Adds a row for a step of the one stack.
    fn note(&mut self, mut action: String) {
        if self.kept > 0 {
            action = format!("replay: {action}");
        }
        self.rows.push(self.row(&self.stack, self.rest, action));
    }

    fn row(&self, stack: &[StateId], rest: &[Option<TerminalId>], action: String) -> TraceRow {
        let entry = |&state: &StateId| match self.automaton.known_suffix(self.grammar, state).last()
        {
            Some(&symbol) => format!("{} {state}", self.grammar.label(symbol)),
            None => state.to_string(),
        };
        row(self.grammar, stack.iter().map(entry), rest, action)
    }

    fn words(&self, action: Action) -> String {
        match action {
            Action::Shift(target) => format!("shift {target}"),
            Action::Reduce(id) if self.grammar.is_start(id) => "accept".to_string(),
            Action::Reduce(id) => {
                format!("reduce {}", self.grammar.show(id, None, FlatGrammar::label))
            }
            Action::Fail => "this stack dies".to_string(),
        }
    }

    /// What one stack of a fork does.
    fn words_in_fork(&self, state: StateId, token: TerminalId) -> String {
        if token > self.grammar.end() {
            return self.words(Action::Fail);
        }
        if self.automaton.actions[state].fork(token).is_none() {
            return self.words(self.automaton.action(state, token));
        }
        let branches = self.automaton.branches(self.grammar, state, token);
        let words: Vec<String> = branches
            .into_iter()
            .map(|action| self.words(action))
            .collect();
        format!("fork: {}", words.join(", or "))
    }
}

impl<'a> engine::Grammar for Tracer<'a> {
    type Automaton = Machine<'a>;
}

impl Sink for Tracer<'_> {
    type Token = Terminal;
    type Location = usize;
    type Error = Stopped;
    type ActionError = Stopped;

    const POSITIONS: bool = false;
    const WATCHES_FORKS: bool = true;

    fn terminal(token: &Terminal) -> Terminal {
        *token
    }

    fn push_token(&mut self, input: &mut Input<Terminal, usize>) {
        let Some(target) = self.automaton.states[self.top()].shift(TerminalId(input.terminal))
        else {
            unreachable!("the engine shifts only what the automaton does");
        };
        self.note(self.words(Action::Shift(target)));
        self.kept = self.kept.saturating_sub(1);
        self.stack.push(target);
        self.rest = self.rest.get(1..).unwrap_or_default();
        self.allowance = REDUCTIONS + self.grammar.productions.len() + 4 * self.stack.len();
    }

    fn reduce(&mut self, production: engine::Production, _last: &usize) -> Reduced<Stopped> {
        self.allowance = self
            .allowance
            .checked_sub(1)
            .ok_or(Stopped::EndlessReductions)?;
        let id = ProductionId(production);
        self.note(self.words(Action::Reduce(id)));
        let production = &self.grammar.productions[id];
        self.stack.truncate(self.stack.len() - production.rhs.len());
        self.stack
            .push(self.automaton.states[self.top()].goto(production.lhs));
        Ok(None)
    }

    fn ambiguity(span: Range<usize>, productions: Option<[engine::Production; 2]>) -> Stopped {
        Stopped::ambiguous(span, productions)
    }

    fn watch_fork(&mut self, stacks: &[Vec<engine::State>], terminal: Terminal) {
        let rest = self.rest.get(self.kept..).unwrap_or_default();
        for stack in stacks.iter().take(ROWS_IN_A_FORK) {
            let stack: Vec<StateId> = stack.iter().copied().map(StateId).collect();
            let action = self.words_in_fork(stack[stack.len() - 1], TerminalId(terminal));
            self.rows.push(self.row(&stack, rest, action));
        }
        if stacks.len() > ROWS_IN_A_FORK {
            let action = format!("and {} more steps", stacks.len() - ROWS_IN_A_FORK);
            self.rows.push(self.row(&[], rest, action));
        }
        self.kept += 1;
    }
}

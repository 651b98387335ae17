//! The table-driven LL(1) parser.

use super::sentence::Sentence;
use super::trace;
use super::verdict::{Mistake, TraceRow, Verdict};
use crate::automaton::ll1::Table;
use crate::grammar::bits::{self, TerminalSet};
use crate::grammar::tree::{LARGEST_TREE, Step, Tree};
use crate::grammar::{FlatGrammar, Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::hash::Map;

pub struct Predictive<'g> {
    grammar: &'g Grammar,
    cells: Map<(NonterminalId, TerminalId), ProductionId>,
}

/// A symbol that is yet to be read.
#[derive(Clone, Copy)]
struct Goal {
    symbol: Symbol,
    /// How many nodes of the tree end with it.
    closes: usize,
}

/// A parse in progress.
struct Run<'a> {
    grammar: &'a Grammar,
    tokens: &'a [Option<TerminalId>],
    /// The index of the next token. It is past the length once the `%eof` token has been supplied.
    at: usize,
    stack: Vec<Goal>,
    steps: Vec<Step>,
    /// The tokens that would have started a rule that was predicted since the last match.
    sought: TerminalSet,
    trace: Option<Vec<TraceRow>>,
}

impl<'g> Predictive<'g> {
    /// The table must have no conflict.
    pub fn new(grammar: &'g Grammar, table: &Table<'_>) -> Self {
        let mut cells = Map::default();
        for rule in grammar.own_rules() {
            for (token, productions) in table.row(rule) {
                cells.insert((rule, token), productions[0]);
            }
        }
        Predictive { grammar, cells }
    }

    pub fn parse(&self, sentence: &Sentence, traced: bool) -> Verdict {
        let mut run = Run::new(self.grammar, sentence, traced);
        loop {
            let top = run.stack[run.stack.len() - 1].symbol;
            let Some(token) = self.lookahead(&run, top) else {
                return run.reject();
            };
            match top {
                Symbol::Terminal(_) if token == self.grammar.end() => return run.accept(),
                Symbol::Terminal(_) => run.match_token(),
                Symbol::Nonterminal(rule) => run.predict(self.cells[&(rule, token)]),
            }
        }
    }

    /// The next token, if `top` can go on with it. As in the `ll1` back end, the `%eof` token is offered once.
    fn lookahead(&self, run: &Run<'_>, top: Symbol) -> Option<TerminalId> {
        let fits = |token: TerminalId| match top {
            Symbol::Terminal(wanted) => wanted == token,
            Symbol::Nonterminal(rule) => self.cells.contains_key(&(rule, token)),
        };
        let token = match (run.tokens.get(run.at), self.grammar.eof) {
            (Some(&token), _) => token?,
            (None, Some(eof)) if run.at == run.tokens.len() && fits(eof) => eof,
            (None, _) => self.grammar.end(),
        };
        if fits(token) && run.steps.len() < LARGEST_TREE {
            Some(token)
        } else {
            None
        }
    }
}

impl<'a> Run<'a> {
    fn new(grammar: &'a Grammar, sentence: &'a Sentence, traced: bool) -> Self {
        let end = Symbol::Terminal(grammar.end());
        let start = Symbol::Nonterminal(grammar.starts[sentence.start].symbol);
        Run {
            grammar,
            tokens: &sentence.tokens,
            at: 0,
            stack: vec![
                Goal {
                    symbol: end,
                    closes: 0,
                },
                Goal {
                    symbol: start,
                    closes: 0,
                },
            ],
            steps: Vec::new(),
            sought: grammar.no_terminals(),
            trace: traced.then(Vec::new),
        }
    }

    fn note(&mut self, action: impl FnOnce() -> String) {
        if let Some(rows) = &mut self.trace {
            let stack = self
                .stack
                .iter()
                .map(|goal| self.grammar.label(goal.symbol).to_string());
            let rest = self.tokens.get(self.at..).unwrap_or_default();
            rows.push(trace::row(self.grammar, stack, rest, action()));
        }
    }

    fn close_nodes(&mut self, count: usize) {
        self.steps.extend(std::iter::repeat_n(Step::Close, count));
    }

    fn match_token(&mut self) {
        let grammar = self.grammar;
        let goal = self.stack[self.stack.len() - 1];
        self.note(|| format!("match {}", grammar.label(goal.symbol)));
        self.stack.pop();
        self.steps.push(Step::Leaf(goal.symbol));
        self.close_nodes(goal.closes);
        self.at += 1;
        self.sought = grammar.no_terminals();
    }

    fn predict(&mut self, id: ProductionId) {
        let grammar = self.grammar;
        let production = &grammar.productions[id];
        self.note(|| format!("predict {}", grammar.show(id, None, FlatGrammar::label)));
        bits::union(self.sought.words_mut(), grammar.first(production.lhs));
        let mut closes = self.stack.pop().map_or(0, |goal| goal.closes) + 1;
        self.steps.push(Step::Open(id));
        for &symbol in production.rhs.iter().rev() {
            self.stack.push(Goal { symbol, closes });
            closes = 0;
        }
        self.close_nodes(closes);
    }

    fn accept(mut self) -> Verdict {
        self.note(|| "accept".to_string());
        Verdict {
            trace: self.trace.unwrap_or_default(),
            ..Verdict::accepted(Tree(self.steps), self.tokens.len())
        }
    }

    fn reject(mut self) -> Verdict {
        self.note(|| "error".to_string());
        let ahead: Vec<Symbol> = self.stack.iter().rev().map(|goal| goal.symbol).collect();
        let is_expected =
            |token| self.sought.contains(token) || self.grammar.beginner(&ahead, token).is_some();
        let mistake = Mistake::new(self.grammar, self.at.min(self.tokens.len()), is_expected);
        Verdict {
            trace: self.trace.unwrap_or_default(),
            ..Verdict::rejected(mistake)
        }
    }
}

//! The table-driven LL(1) parser.

use super::sentence::Sentence;
use super::trace::Tape;
use super::verdict::{Mistake, Verdict};
use crate::automaton::ll1::Table;
use crate::grammar::bits;
use crate::grammar::tree::{LARGEST_TREE, Step, Tree};
use crate::grammar::{FlatGrammar, Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::hash::Map;

pub struct Predictive<'g> {
    grammar: &'g Grammar,
    cells: Map<(NonterminalId, TerminalId), ProductionId>,
}

impl<'g> Predictive<'g> {
    /// The table must have no conflict.
    pub fn new(grammar: &'g Grammar, table: &Table<'_>) -> Self {
        let row = |rule| {
            table
                .row(rule)
                .into_iter()
                .map(move |(token, productions)| ((rule, token), productions[0]))
        };
        Predictive {
            grammar,
            cells: grammar.own_rules().flat_map(row).collect(),
        }
    }

    pub fn parse(&self, sentence: &Sentence, traced: bool) -> Verdict {
        let (grammar, mut tape) = (self.grammar, Tape::new(self.grammar, sentence));
        // Each symbol, with the number of nodes that end with it.
        let mut stack = vec![
            (Symbol::Terminal(grammar.end()), 0),
            (
                Symbol::Nonterminal(grammar.starts[sentence.start].symbol),
                0,
            ),
        ];
        let (mut steps, mut trace, mut sought) = (Vec::new(), Vec::new(), grammar.no_terminals());
        loop {
            let (top, closes) = stack[stack.len() - 1];
            let fits = |token: TerminalId| match top {
                Symbol::Terminal(wanted) => wanted == token,
                Symbol::Nonterminal(rule) => self.cells.contains_key(&(rule, token)),
            };
            let token = tape
                .next(fits)
                .filter(|&token| fits(token) && steps.len() < LARGEST_TREE);
            let mut note = |action: &dyn Fn() -> String| {
                trace.extend(traced.then(|| {
                    tape.row(
                        stack
                            .iter()
                            .map(|&(symbol, _)| grammar.label(symbol).to_string()),
                        action(),
                    )
                }));
            };
            match (top, token) {
                (_, None) => {
                    note(&|| "error".to_string());
                    let ahead: Vec<Symbol> =
                        stack.iter().rev().map(|&(symbol, _)| symbol).collect();
                    let is_expected =
                        |token| sought.contains(token) || grammar.beginner(&ahead, token).is_some();
                    return Verdict {
                        trace,
                        ..Verdict::rejected(Mistake::new(
                            grammar,
                            tape.at.min(sentence.tokens.len()),
                            is_expected,
                        ))
                    };
                }
                (Symbol::Terminal(end), _) if end == grammar.end() => {
                    note(&|| "accept".to_string());
                    return Verdict {
                        trace,
                        ..Verdict::accepted(Tree(steps), sentence.tokens.len())
                    };
                }
                (Symbol::Terminal(_), _) => {
                    note(&|| format!("match {}", grammar.label(top)));
                    stack.pop();
                    steps.extend(
                        std::iter::once(Step::Leaf(top))
                            .chain(std::iter::repeat_n(Step::Close, closes)),
                    );
                    (tape.at, sought) = (tape.at + 1, grammar.no_terminals());
                }
                (Symbol::Nonterminal(rule), Some(token)) => {
                    let production = self.cells[&(rule, token)];
                    note(&|| {
                        format!(
                            "predict {}",
                            grammar.show(production, None, FlatGrammar::label)
                        )
                    });
                    bits::union(sought.words_mut(), grammar.first(rule));
                    stack.pop();
                    steps.push(Step::Open(production));
                    let mut ends = closes + 1;
                    stack.extend(
                        grammar.productions[production]
                            .rhs
                            .iter()
                            .rev()
                            .map(|&symbol| (symbol, std::mem::take(&mut ends))),
                    );
                    steps.extend(std::iter::repeat_n(Step::Close, ends));
                }
            }
        }
    }
}

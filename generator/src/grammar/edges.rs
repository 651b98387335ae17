//! Finds the rules that can start or end with an empty production. Only for those do `$leftpos` and `$rightpos` differ
//! from `$startpos` and `$endpos`.

use super::bits::BitMatrix;
use super::graph::Graph;
use crate::lower::flat::{FlatGrammar, Recipe, Symbol};
use crate::support::ids::Id;

/// Each matrix has one column, and a row for each nonterminal.
pub struct EmptyEdges {
    at_start: BitMatrix,
    at_end: BitMatrix,
}

impl EmptyEdges {
    pub fn new(grammar: &FlatGrammar) -> EmptyEdges {
        let rules = grammar.nonterminals.len();
        let mut at_start = BitMatrix::new(rules, 1);
        let mut at_end = BitMatrix::new(rules, 1);
        let mut firsts = Vec::new();
        let mut lasts = Vec::new();
        for production in grammar.productions.iter() {
            let lhs = production.lhs;
            if production
                .recipe
                .as_deref()
                .is_some_and(starts_with_nothing)
            {
                at_start.insert(lhs.index(), 0);
            }
            if production.rhs.is_empty() {
                at_end.insert(lhs.index(), 0);
            }
            if let Some(Symbol::Nonterminal(first)) = production.rhs.first() {
                firsts.push((lhs.0, first.0));
            }
            if let Some(Symbol::Nonterminal(last)) = production.rhs.last() {
                lasts.push((lhs.0, last.0));
            }
        }
        Graph::new(rules, &firsts).propagate(&mut at_start);
        Graph::new(rules, &lasts).propagate(&mut at_end);
        EmptyEdges { at_start, at_end }
    }

    /// An empty production that is inlined counts here, since it moves `$startpos`.
    pub fn is_at_start(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(rule) if self.at_start.contains(rule.index(), 0))
    }

    pub fn is_at_end(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(rule) if self.at_end.contains(rule.index(), 0))
    }
}

fn starts_with_nothing(mut recipe: &Recipe) -> bool {
    while let Some(first) = recipe.operands.first() {
        match &first.inlined {
            Some(inner) => recipe = inner,
            None => return false,
        }
    }
    true
}

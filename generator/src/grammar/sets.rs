//! Nullable, FIRST and FOLLOW, each in time linear in the grammar.

use super::bits::BitMatrix;
use super::graph::Graph;
use super::{FlatGrammar, Grammar, NonterminalId, ProductionId, Symbol};
use crate::support::ids::{Id, IdVec};

/// The nonterminals that derive some sentence, or without `terminals`, the empty one.
pub fn deriving(grammar: &FlatGrammar, terminals: bool) -> IdVec<NonterminalId, bool> {
    let mut derives = IdVec::filled(false, grammar.nonterminals.len());
    let mut users: IdVec<NonterminalId, Vec<ProductionId>> =
        IdVec::filled(Vec::new(), grammar.nonterminals.len());
    // How many symbols of each production are not known to derive such a sentence.
    let mut missing: IdVec<ProductionId, usize> = IdVec::default();
    let mut ready = Vec::new();
    for (id, production) in grammar.productions.entries() {
        let mut count = 0;
        for &symbol in &production.rhs {
            if let Symbol::Nonterminal(nonterminal) = symbol {
                users[nonterminal].push(id);
            }
            count += usize::from(!terminals || matches!(symbol, Symbol::Nonterminal(_)));
        }
        missing.push(count);
        if count == 0 {
            ready.push(production.lhs);
        }
    }
    while let Some(nonterminal) = ready.pop() {
        if !std::mem::replace(&mut derives[nonterminal], true) {
            for &user in &users[nonterminal] {
                missing[user] -= 1;
                if missing[user] == 0 {
                    ready.push(grammar.productions[user].lhs);
                }
            }
        }
    }
    derives
}

pub fn first(grammar: &FlatGrammar, nullable: &IdVec<NonterminalId, bool>) -> BitMatrix {
    let mut sets = BitMatrix::new(grammar.nonterminals.len(), grammar.terminals.len());
    let mut edges = Vec::new();
    for production in grammar.productions.iter() {
        for &symbol in &production.rhs {
            match symbol {
                Symbol::Terminal(terminal) => sets.insert(production.lhs.index(), terminal.index()),
                Symbol::Nonterminal(inner) => edges.push((production.lhs.0, inner.0)),
            }
            if !matches!(symbol, Symbol::Nonterminal(inner) if nullable[inner]) {
                break;
            }
        }
    }
    Graph::new(grammar.nonterminals.len(), &edges).propagate(&mut sets);
    sets
}

pub fn follow(grammar: &Grammar) -> BitMatrix {
    let mut sets = BitMatrix::new(grammar.nonterminals.len(), grammar.terminals.len());
    for start in &grammar.starts {
        sets.insert(
            grammar.productions[start.production].lhs.index(),
            grammar.end().index(),
        );
    }
    let mut edges = Vec::new();
    for (id, item) in grammar.items.entries() {
        if let Some(Symbol::Nonterminal(next)) = item.next {
            grammar.add_first(id.advanced(), sets.row_mut(next.index()));
            if item.transparent {
                edges.push((next.0, item.lhs.0));
            }
        }
    }
    Graph::new(grammar.nonterminals.len(), &edges).propagate(&mut sets);
    sets
}

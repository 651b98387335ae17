//! Facts about the grammar with which the search rules out moves that cannot lead to a match.

use crate::grammar::bits::{self, BitMatrix};
use crate::grammar::graph::Graph;
use crate::grammar::{Grammar, ItemId, NonterminalId, Symbol};
use crate::support::hash::Map;
use crate::support::ids::{Id, IdVec};

pub struct Relations<'a> {
    grammar: &'a Grammar,
    /// For each item, FIRST of what follows its dot.
    first: BitMatrix,
    /// The items that have each nonterminal after the dot.
    pub uses: IdVec<NonterminalId, Vec<ItemId>>,
    /// Leads from a nonterminal to those with a production that can start with it.
    begun_by: Graph,
    /// All that a nonterminal leads to in `begun_by`, worked out when first needed.
    ancestors: Map<NonterminalId, Vec<u64>>,
}

impl<'a> Relations<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut first = BitMatrix::new(grammar.items.len(), grammar.terminals.len());
        let mut uses = IdVec::filled(Vec::new(), grammar.nonterminals.len());
        let mut edges = Vec::new();
        for (id, item) in grammar.items.entries() {
            grammar.add_first(id, first.row_mut(id.index()));
            if let Some(Symbol::Nonterminal(next)) = item.next {
                uses[next].push(id);
                if item.leading {
                    edges.push((next.0, item.lhs.0));
                }
            }
        }
        Relations {
            grammar,
            first,
            uses,
            begun_by: Graph::new(grammar.nonterminals.len(), &edges),
            ancestors: Map::default(),
        }
    }

    /// Whether `outer` can derive something that starts with `inner`.
    pub fn starts_with(&mut self, outer: NonterminalId, inner: NonterminalId) -> bool {
        let ancestors = self
            .ancestors
            .entry(inner)
            .or_insert_with(|| reachable(&self.begun_by, inner.0));
        bits::contains(ancestors, outer.index())
    }

    /// Whether the rest of an item and a symbol can start with the same token.
    pub fn can_start_alike(&self, item: ItemId, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Terminal(token) => self.first.contains(item.index(), token.index()),
            Symbol::Nonterminal(rule) => {
                bits::overlap(self.first.row(item.index()), self.grammar.first(rule))
            }
        }
    }
}

/// The bit set of the nodes that one edge or more lead to from `start`.
fn reachable(graph: &Graph, start: u32) -> Vec<u64> {
    let mut reached = bits::empty(graph.nodes());
    let mut work = vec![start];
    while let Some(node) = work.pop() {
        for &next in graph.successors(node as usize) {
            if !bits::contains(&reached, next as usize) {
                bits::insert(&mut reached, next as usize);
                work.push(next);
            }
        }
    }
    reached
}

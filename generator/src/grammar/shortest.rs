//! Shortest derivations, by Knuth's "A Generalization of Dijkstra's Algorithm" (1977).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::tree::Step;
use super::{Grammar, ItemId, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::ids::IdVec;

/// The length of a sentence, and then the size of its tree.
type Cost = (u32, u32);

/// A derivation with more nodes than this is left as a leaf: they can be exponentially large.
const LARGEST: u32 = 500;

pub struct Shortest<'g> {
    grammar: &'g Grammar,
    /// For a nonterminal that derives a sentence, the production that starts a shortest one.
    best: IdVec<NonterminalId, Option<(Cost, ProductionId)>>,
    /// For each symbol, terminals first, the items that have it next and only nullable symbols before.
    leading: Vec<Vec<ItemId>>,
}

/// For each nonterminal that can start with one token, the item by which it does so most briefly.
pub struct Beginnings(IdVec<NonterminalId, Option<ItemId>>);

impl<'g> Shortest<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut users: IdVec<NonterminalId, Vec<ProductionId>> =
            IdVec::filled(Vec::new(), grammar.nonterminals.len());
        let mut pending: IdVec<ProductionId, (usize, Cost)> = IdVec::default();
        let mut queue = BinaryHeap::new();
        let mut leading = vec![Vec::new(); grammar.symbol_count()];
        for (id, production) in grammar.productions.entries() {
            let (mut missing, mut cost, mut item) =
                (0, (0_u32, 1_u32), Some(grammar.first_item[id]));
            for &symbol in &production.rhs {
                match symbol {
                    // No input has `error` in it, so an example should do without.
                    Symbol::Terminal(terminal) => {
                        cost.0 += if terminal == grammar.error() {
                            1_000
                        } else {
                            1
                        }
                    }
                    Symbol::Nonterminal(inner) => {
                        users[inner].push(id);
                        missing += 1;
                    }
                }
                leading[grammar.symbol_index(symbol)].extend(item);
                item = item
                    .filter(|_| grammar.is_nullable(symbol))
                    .map(ItemId::advanced);
            }
            pending.push((missing, cost));
            queue.extend((missing == 0).then_some(Reverse((cost, id))));
        }
        let mut best = IdVec::filled(None, grammar.nonterminals.len());
        while let Some(Reverse((cost, production))) = queue.pop() {
            let lhs = grammar.productions[production].lhs;
            if best[lhs].is_none() {
                best[lhs] = Some((cost, production));
                for &user in &users[lhs] {
                    let (missing, total) = &mut pending[user];
                    (*missing, *total) = (
                        *missing - 1,
                        (
                            total.0.saturating_add(cost.0),
                            total.1.saturating_add(cost.1),
                        ),
                    );
                    queue.extend((*missing == 0).then_some(Reverse((*total, user))));
                }
            }
        }
        Shortest {
            grammar,
            best,
            leading,
        }
    }

    /// The length of a shortest sentence of `symbol`.
    pub fn length(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Terminal(_) => 1,
            Symbol::Nonterminal(nonterminal) => {
                self.best[nonterminal].map_or(u32::MAX, |((length, _), _)| length)
            }
        }
    }

    /// The production that starts a shortest sentence.
    pub fn production(&self, rule: NonterminalId) -> Option<ProductionId> {
        self.best[rule].map(|(_, production)| production)
    }

    /// Appends a shortest derivation of `symbol`, which is empty if it can be.
    pub fn derive(&self, symbol: Symbol, steps: &mut Vec<Step>) {
        let mut work = vec![Step::Leaf(symbol)];
        while let Some(step) = work.pop() {
            match step {
                Step::Leaf(Symbol::Nonterminal(nonterminal)) => match self.best[nonterminal] {
                    Some(((_, nodes), production)) if nodes <= LARGEST => {
                        steps.push(Step::Open(production));
                        work.push(Step::Close);
                        work.extend(
                            self.grammar.productions[production]
                                .rhs
                                .iter()
                                .rev()
                                .map(|&inner| Step::Leaf(inner)),
                        );
                    }
                    _ => steps.push(step),
                },
                _ => steps.push(step),
            }
        }
    }

    pub fn beginnings(&self, token: TerminalId) -> Beginnings {
        let grammar = self.grammar;
        let mut found = IdVec::filled(None, grammar.nonterminals.len());
        let mut queue = BinaryHeap::new();
        let offer = |queue: &mut BinaryHeap<_>, symbol: Symbol, (leaves, depth): (usize, usize)| {
            for &item in &self.leading[grammar.symbol_index(symbol)] {
                queue.push(Reverse((
                    (leaves + grammar.rest(item).len() - 1, depth + 1),
                    item,
                )));
            }
        };
        offer(&mut queue, Symbol::Terminal(token), (1, 0));
        while let Some(Reverse((cost, item))) = queue.pop() {
            let lhs = grammar.items[item].lhs;
            if found[lhs].is_none() {
                found[lhs] = Some(item);
                offer(&mut queue, Symbol::Nonterminal(lhs), cost);
            }
        }
        Beginnings(found)
    }

    /// Appends a derivation of `symbol` that goes just far enough to start with the token of
    /// `beginnings`. The symbol must be able to.
    pub fn derive_beginning(
        &self,
        mut symbol: Symbol,
        beginnings: &Beginnings,
        steps: &mut Vec<Step>,
    ) {
        let grammar = self.grammar;
        let mut open = Vec::new();
        while let Symbol::Nonterminal(nonterminal) = symbol
            && let Some(item) = beginnings.0[nonterminal]
        {
            let (production, dot) = (
                grammar.items[item].production,
                grammar.items[item].dot as usize,
            );
            steps.push(Step::Open(production));
            grammar.productions[production].rhs[..dot]
                .iter()
                .for_each(|&empty| self.derive(empty, steps));
            symbol = grammar.productions[production].rhs[dot];
            open.push(item);
        }
        steps.push(Step::Leaf(symbol));
        for &item in open.iter().rev() {
            steps.extend(
                grammar
                    .rest(item.advanced())
                    .iter()
                    .map(|&symbol| Step::Leaf(symbol))
                    .chain([Step::Close]),
            );
        }
    }
}

//! Shortest derivations, by Knuth's "A Generalization of Dijkstra's Algorithm" (1977).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::analysed::Grammar;
use super::item::ItemId;
use super::tree::Step;
use crate::lower::flat::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::ids::IdVec;

/// A derivation with more nodes than this is left as a leaf: they can be exponentially large.
const MOST_NODES: u32 = 500;
/// No input has `error` in it, so it counts as this many tokens, and an example does without.
const LENGTH_OF_ERROR: u32 = 1_000;

/// The shorter sentence is the cheaper, and of two that are as long, that with the smaller tree.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    length: u32,
    nodes: u32,
}

/// The cheapest derivation that starts with a production.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Derivation {
    cost: Cost,
    production: ProductionId,
}

pub struct Shortest<'g> {
    grammar: &'g Grammar,
    /// A nonterminal that derives no sentence has none.
    best: IdVec<NonterminalId, Option<Derivation>>,
    /// For each symbol, terminals first, the items that have it next and only nullable symbols before.
    leading: Vec<Vec<ItemId>>,
}

/// For each nonterminal that can start with one token, the item by which it does so most briefly.
pub struct Beginnings(IdVec<NonterminalId, Option<ItemId>>);

impl<'g> Shortest<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut leading = vec![Vec::new(); grammar.symbol_count()];
        for (id, item) in grammar.items.entries() {
            if item.leading
                && let Some(next) = item.next
            {
                leading[grammar.symbol_index(next)].push(id);
            }
        }
        Shortest {
            grammar,
            best: best_derivations(grammar),
            leading,
        }
    }

    /// The length of a shortest sentence of `symbol`, or `u32::MAX` if it has none.
    pub fn length(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Terminal(_) => 1,
            Symbol::Nonterminal(rule) => self.best[rule].map_or(u32::MAX, |best| best.cost.length),
        }
    }

    /// The production that starts a shortest sentence.
    #[cfg(feature = "cli")]
    pub fn production(&self, rule: NonterminalId) -> Option<ProductionId> {
        self.best[rule].map(|best| best.production)
    }

    /// Appends a shortest derivation of `symbol`, which is empty if it can be.
    pub fn derive(&self, symbol: Symbol, steps: &mut Vec<Step>) {
        let mut work = vec![Step::Leaf(symbol)];
        while let Some(step) = work.pop() {
            if let Step::Leaf(Symbol::Nonterminal(rule)) = step
                && let Some(best) = self.best[rule]
                && best.cost.nodes <= MOST_NODES
            {
                steps.push(Step::Open(best.production));
                work.push(Step::Close);
                for &inner in self.grammar.productions[best.production].rhs.iter().rev() {
                    work.push(Step::Leaf(inner));
                }
            } else {
                steps.push(step);
            }
        }
    }

    /// Searches upwards from `token`, for the fewest leaves and then the least depth.
    pub fn beginnings(&self, token: TerminalId) -> Beginnings {
        let grammar = self.grammar;
        let offer = |queue: &mut BinaryHeap<_>, symbol: Symbol, leaves: usize, depth: usize| {
            for &item in &self.leading[grammar.symbol_index(symbol)] {
                let leaves_after = grammar.rest(item).len() - 1;
                queue.push(Reverse((leaves + leaves_after, depth + 1, item)));
            }
        };
        let mut found = IdVec::filled(None, grammar.nonterminals.len());
        let mut queue = BinaryHeap::new();
        offer(&mut queue, Symbol::Terminal(token), 1, 0);
        while let Some(Reverse((leaves, depth, item))) = queue.pop() {
            let lhs = grammar.items[item].lhs;
            if found[lhs].is_none() {
                found[lhs] = Some(item);
                offer(&mut queue, Symbol::Nonterminal(lhs), leaves, depth);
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
        while let Symbol::Nonterminal(rule) = symbol
            && let Some(item) = beginnings.0[rule]
        {
            steps.push(Step::Open(grammar.items[item].production));
            for &empty in grammar.before_dot(item) {
                self.derive(empty, steps);
            }
            symbol = grammar.rest(item)[0];
            open.push(item);
        }
        steps.push(Step::Leaf(symbol));
        for &item in open.iter().rev() {
            for &later in grammar.rest(item.advanced()) {
                steps.push(Step::Leaf(later));
            }
            steps.push(Step::Close);
        }
    }
}

/// A production whose cost is being added up.
struct Tally {
    cost: Cost,
    /// How many of its nonterminals have no cost yet.
    missing: usize,
}

/// Settles the rules cheapest first. A production is queued once all the rules in it are settled.
fn best_derivations(grammar: &Grammar) -> IdVec<NonterminalId, Option<Derivation>> {
    let mut users: IdVec<NonterminalId, Vec<ProductionId>> =
        IdVec::filled(Vec::new(), grammar.nonterminals.len());
    let mut tallies: IdVec<ProductionId, Tally> = IdVec::default();
    let mut queue = BinaryHeap::new();
    for (id, production) in grammar.productions.entries() {
        let mut cost = Cost {
            length: 0,
            nodes: 1,
        };
        let mut missing = 0;
        for &symbol in &production.rhs {
            match symbol {
                Symbol::Terminal(token) if token == grammar.error() => {
                    cost.length += LENGTH_OF_ERROR
                }
                Symbol::Terminal(_) => cost.length += 1,
                Symbol::Nonterminal(inner) => {
                    users[inner].push(id);
                    missing += 1;
                }
            }
        }
        tallies.push(Tally { cost, missing });
        if missing == 0 {
            queue.push(Reverse(Derivation {
                cost,
                production: id,
            }));
        }
    }

    let mut best = IdVec::filled(None, grammar.nonterminals.len());
    while let Some(Reverse(derivation)) = queue.pop() {
        let lhs = grammar.productions[derivation.production].lhs;
        if best[lhs].is_some() {
            continue;
        }
        best[lhs] = Some(derivation);
        for &user in &users[lhs] {
            let Tally { cost, missing } = &mut tallies[user];
            cost.length = cost.length.saturating_add(derivation.cost.length);
            cost.nodes = cost.nodes.saturating_add(derivation.cost.nodes);
            *missing -= 1;
            if *missing == 0 {
                queue.push(Reverse(Derivation {
                    cost: *cost,
                    production: user,
                }));
            }
        }
    }
    best
}

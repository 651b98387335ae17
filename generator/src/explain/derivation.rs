//! Builds the derivation that justifies one action at the end of a path of states.
//!
//! Such a derivation has a *spine*: the item of the action, an item that predicted it, and so on down to
//! a start item. This finds the spine that adds the fewest symbols after the dot.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::automaton::{Automaton, StateId};
use crate::grammar::shortest::{Beginnings, Shortest};
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, ItemId, NonterminalId, Symbol, TerminalId};
use crate::support::hash::Set;
use crate::support::ids::IdVec;
use crate::support::order::Order;

pub struct Deriver<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    pub shortest: &'a Shortest<'a>,
    beginnings: IdVec<TerminalId, OnceCell<Beginnings>>,
    /// The items of each state that have a nonterminal next, in the order of that nonterminal.
    predictors: IdVec<StateId, OnceCell<Vec<(NonterminalId, ItemId)>>>,
}

/// An item of a spine.
#[derive(Clone, Copy)]
struct Link {
    item: ItemId,
    /// The index in the path of the state that has it.
    place: usize,
    /// Whether the token has yet to come from an item further out.
    lacking: bool,
    /// The index of the link that this one predicts.
    inner: Option<usize>,
}

/// A derivation from a start symbol, with a hole for the node of one item.
pub struct Context {
    pub item: ItemId,
    pub before: Vec<Step>,
    pub after: Vec<Step>,
}

impl Context {
    /// The whole derivation, with `node` in the hole.
    pub fn around(&self, node: &[Step]) -> Tree {
        Tree([&self.before, node, &self.after].concat())
    }
}

impl<'a> Deriver<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, shortest: &'a Shortest<'a>) -> Self {
        let beginnings = grammar.terminals.iter().map(|_| OnceCell::new()).collect();
        Deriver {
            grammar,
            automaton,
            shortest,
            beginnings,
            predictors: automaton.states.iter().map(|_| OnceCell::new()).collect(),
        }
    }

    /// The items of `state` that have `nonterminal` after the dot, each beside that nonterminal.
    pub fn predictors(
        &self,
        state: StateId,
        nonterminal: NonterminalId,
    ) -> &[(NonterminalId, ItemId)] {
        let all = self.predictors[state].get_or_init(|| self.all_predictors(state));
        let start = all.partition_point(|&(next, _)| next < nonterminal);
        let mut end = start;
        while end < all.len() && all[end].0 == nonterminal {
            end += 1;
        }
        &all[start..end]
    }

    fn all_predictors(&self, state: StateId) -> Vec<(NonterminalId, ItemId)> {
        let mut items = self.automaton.core(state).kernel.clone();
        for &(predicted, _) in &self.automaton.states[state].gotos {
            items.extend_from_slice(&self.grammar.corners[predicted]);
        }
        let mut predictors = Vec::new();
        for item in items {
            if let Some(Symbol::Nonterminal(next)) = self.grammar.items[item].next {
                predictors.push((next, item));
            }
        }
        predictors.order();
        predictors
    }

    /// The context of the best of `items`, which are in the last state of `path`. If `token` is
    /// given, it comes right after the item's node, as it must be able to on that path.
    pub fn context(
        &self,
        path: &[StateId],
        items: &[ItemId],
        token: Option<TerminalId>,
    ) -> Context {
        let grammar = self.grammar;
        let spine = self.spine(path, items, token);
        let (&item, outer_items) = spine.split_last().expect("a spine has its item");
        let mut before = Vec::new();
        for &outer in outer_items {
            open_node(grammar, outer, &mut before);
        }
        let mut after = Vec::new();
        let mut lacking = token;
        for &outer in outer_items.iter().rev() {
            for &symbol in grammar.rest(outer.advanced()) {
                match lacking {
                    Some(token) if grammar.begins(symbol, token) => {
                        self.derive_beginning(symbol, token, &mut after);
                        lacking = None;
                    }
                    // This symbol stands in the way of the token, so it derives nothing.
                    Some(_) => self.shortest.derive(symbol, &mut after),
                    None => after.push(Step::Leaf(symbol)),
                }
            }
            after.push(Step::Close);
        }
        Context {
            item,
            before,
            after,
        }
    }

    /// Appends a derivation of `symbol` that goes just far enough to start with `token`.
    pub fn derive_beginning(&self, symbol: Symbol, token: TerminalId, steps: &mut Vec<Step>) {
        let beginnings = self.beginnings[token].get_or_init(|| self.shortest.beginnings(token));
        self.shortest.derive_beginning(symbol, beginnings, steps);
    }

    /// Searches outwards from `items`, cheapest first, and gives the spine from its start item inwards.
    fn spine(&self, path: &[StateId], items: &[ItemId], token: Option<TerminalId>) -> Vec<ItemId> {
        let grammar = self.grammar;
        let mut links = Vec::new();
        // An entry is the number of symbols after the dots, the number of items, and a link.
        let mut queue = BinaryHeap::new();
        for &item in items {
            queue.push(Reverse((grammar.rest(item).len(), 0, links.len())));
            links.push(Link {
                item,
                place: path.len() - 1,
                lacking: token.is_some(),
                inner: None,
            });
        }
        let mut seen = Set::default();
        while let Some(Reverse((symbols, depth, index))) = queue.pop() {
            let link = links[index];
            let item = grammar.items[link.item];
            if grammar.is_start(item.production) {
                if !link.lacking || token == Some(grammar.end()) {
                    return items_inwards(&links, index);
                }
                continue;
            }
            let place = link.place - item.dot as usize;
            if !seen.insert((place, item.lhs, link.lacking)) {
                continue;
            }
            for &(_, outer) in self.predictors(path[place], item.lhs) {
                let rest = grammar.rest(outer.advanced());
                let lacking = link.lacking
                    && token.is_some_and(|token| grammar.beginner(rest, token).is_none());
                if !lacking || grammar.items[outer].transparent {
                    queue.push(Reverse((symbols + rest.len(), depth + 1, links.len())));
                    links.push(Link {
                        item: outer,
                        place,
                        lacking,
                        inner: Some(index),
                    });
                }
            }
        }
        unreachable!("the path was chosen so that the item is valid at its end")
    }
}

/// The items of the link at `index` and of all those inside it.
fn items_inwards(links: &[Link], mut index: usize) -> Vec<ItemId> {
    let mut items = vec![links[index].item];
    while let Some(inner) = links[index].inner {
        items.push(links[inner].item);
        index = inner;
    }
    items
}

/// Appends the start of an item's node, up to its dot.
pub fn open_node(grammar: &Grammar, item: ItemId, steps: &mut Vec<Step>) {
    steps.push(Step::Open(grammar.items[item].production));
    for &symbol in grammar.before_dot(item) {
        steps.push(Step::Leaf(symbol));
    }
}

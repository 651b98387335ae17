//! Builds the derivation that justifies one action at the end of a path of states.
//!
//! Such a derivation has a *spine*: the item of the action, an item that predicted it, and so on down to
//! a start item. This finds the spine that adds the fewest symbols after the dot.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::automaton::{Automaton, StateId};
use crate::grammar::shortest::{Beginnings, Shortest};
use crate::grammar::tree::Step;
use crate::grammar::{Grammar, ItemId, NonterminalId, Symbol, TerminalId};
use crate::support::hash::Set;
use crate::support::ids::IdVec;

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
    inner: Option<usize>,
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

    /// The items of `state` that have `nonterminal` after the dot.
    fn predictors(
        &self,
        state: StateId,
        nonterminal: NonterminalId,
    ) -> impl Iterator<Item = ItemId> {
        let all = self.predictors[state].get_or_init(|| {
            let corners = self.automaton.states[state]
                .gotos
                .iter()
                .flat_map(|&(outer, _)| &self.grammar.corners[outer]);
            let keyed = |&item: &ItemId| match self.grammar.items[item].next? {
                Symbol::Nonterminal(next) => Some((next, item)),
                Symbol::Terminal(_) => None,
            };
            let mut all: Vec<_> = self
                .automaton
                .core(state)
                .kernel
                .iter()
                .chain(corners)
                .filter_map(keyed)
                .collect();
            all.sort_unstable();
            all
        });
        let start = all.partition_point(|&(next, _)| next < nonterminal);
        all[start..]
            .iter()
            .take_while(move |&&(next, _)| next == nonterminal)
            .map(|&(_, item)| item)
    }

    /// The best of `items`, which are in the last state of `path`, and what comes before and after its node in
    /// a derivation. If `token` is given, it comes right after the node, as it must be able to on that path.
    pub fn context(
        &self,
        path: &[StateId],
        items: &[ItemId],
        mut token: Option<TerminalId>,
    ) -> (ItemId, Vec<Step>, Vec<Step>) {
        let grammar = self.grammar;
        let spine = self.spine(path, items, token);
        let (&item, outer) = spine.split_last().expect("a spine has its item");
        let mut after = Vec::new();
        for &item in outer.iter().rev() {
            for &symbol in grammar.rest(item.advanced()) {
                match token {
                    Some(wanted) if grammar.begins(symbol, wanted) => {
                        self.derive_beginning(symbol, wanted, &mut after);
                        token = None;
                    }
                    Some(_) => self.shortest.derive(symbol, &mut after),
                    None => after.push(Step::Leaf(symbol)),
                }
            }
            after.push(Step::Close);
        }
        (
            item,
            outer
                .iter()
                .flat_map(|&item| opening(grammar, item))
                .collect(),
            after,
        )
    }

    /// Appends a derivation of `symbol` that goes just far enough to start with `token`.
    pub fn derive_beginning(&self, symbol: Symbol, token: TerminalId, steps: &mut Vec<Step>) {
        self.shortest.derive_beginning(
            symbol,
            self.beginnings[token].get_or_init(|| self.shortest.beginnings(token)),
            steps,
        );
    }

    /// From the start item inwards.
    fn spine(&self, path: &[StateId], items: &[ItemId], token: Option<TerminalId>) -> Vec<ItemId> {
        let grammar = self.grammar;
        let mut links: Vec<Link> = items
            .iter()
            .map(|&item| Link {
                item,
                place: path.len() - 1,
                lacking: token.is_some(),
                inner: None,
            })
            .collect();
        let mut queue: BinaryHeap<_> = items
            .iter()
            .enumerate()
            .map(|(index, &item)| Reverse((grammar.rest(item).len(), 0, index)))
            .collect();
        let mut seen = Set::default();
        while let Some(Reverse((symbols, depth, index))) = queue.pop() {
            let Link {
                item,
                place,
                lacking,
                ..
            } = links[index];
            let item = grammar.items[item];
            if grammar.is_start(item.production) {
                if lacking && token != Some(grammar.end()) {
                    continue;
                }
                return std::iter::successors(Some(index), |&outer| links[outer].inner)
                    .map(|index| links[index].item)
                    .collect();
            }
            let place = place - item.dot as usize;
            if !seen.insert((place, item.lhs, lacking)) {
                continue;
            }
            for outer in self.predictors(path[place], item.lhs) {
                let rest = grammar.rest(outer.advanced());
                let lacking = lacking
                    && token
                        .and_then(|token| grammar.beginner(rest, token))
                        .is_none();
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

/// The start of an item's node, up to its dot.
pub fn opening(grammar: &Grammar, item: ItemId) -> impl Iterator<Item = Step> {
    let item = grammar.items[item];
    let before = grammar.productions[item.production].rhs[..item.dot as usize]
        .iter()
        .map(|&symbol| Step::Leaf(symbol));
    std::iter::once(Step::Open(item.production)).chain(before)
}

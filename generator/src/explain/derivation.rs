//! Builds the derivation that justifies one action at the end of a path of states.
//!
//! Such a derivation has a *spine*: the item of the action, an item that predicted it, and so on down to
//! a start item. This finds the spine that adds the fewest symbols after the dot.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Reading;
use crate::automaton::{Automaton, StateId};
use crate::grammar::shortest::{Beginnings, Shortest};
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, ItemId, NonterminalId, Symbol, TerminalId};
use crate::support::hash::Set;
use crate::support::ids::IdVec;

pub struct Deriver<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    shortest: &'a Shortest<'a>,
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
    pub fn predictors(&self, state: StateId, nonterminal: NonterminalId) -> impl Iterator<Item = ItemId> {
        let all = self.predictors[state].get_or_init(|| {
            let corners =
                self.automaton.states[state].gotos.iter().flat_map(|&(outer, _)| &self.grammar.corners[outer]);
            let keyed = |&item: &ItemId| match self.grammar.items[item].next? {
                Symbol::Nonterminal(next) => Some((next, item)),
                Symbol::Terminal(_) => None,
            };
            let mut all: Vec<_> = self.automaton.core(state).kernel.iter().chain(corners).filter_map(keyed).collect();
            all.sort_unstable();
            all
        });
        let start = all.partition_point(|&(next, _)| next < nonterminal);
        all[start..].iter().take_while(move |&&(next, _)| next == nonterminal).map(|&(_, item)| item)
    }

    /// The best reading for any of `items`, which are in the last state of `path`. If `token` is given,
    /// it must be able to follow on that path.
    pub fn reading(&self, path: &[StateId], items: &[ItemId], token: Option<TerminalId>) -> Reading {
        let spine = self.spine(path, items, token);
        let prefix =
            path.iter().filter_map(|&state| self.automaton.known_suffix(self.grammar, state).last().copied()).collect();
        Reading { item: spine[spine.len() - 1], prefix, tree: self.tree(&spine, token), token_follows: token.is_some() }
    }

    /// From the start item inwards.
    fn spine(&self, path: &[StateId], items: &[ItemId], token: Option<TerminalId>) -> Vec<ItemId> {
        let grammar = self.grammar;
        let mut links: Vec<Link> = items
            .iter()
            .map(|&item| Link { item, place: path.len() - 1, lacking: token.is_some(), inner: None })
            .collect();
        let mut queue: BinaryHeap<_> =
            items.iter().enumerate().map(|(index, &item)| Reverse((grammar.rest(item).len(), 0, index))).collect();
        let mut seen = Set::default();
        while let Some(Reverse((symbols, depth, index))) = queue.pop() {
            let Link { item, place, lacking, .. } = links[index];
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
                let lacking = lacking && token.and_then(|token| grammar.beginner(rest, token)).is_none();
                if !lacking || grammar.items[outer].transparent {
                    queue.push(Reverse((symbols + rest.len(), depth + 1, links.len())));
                    links.push(Link { item: outer, place, lacking, inner: Some(index) });
                }
            }
        }
        unreachable!("the path was chosen so that the item is valid at its end")
    }

    fn tree(&self, spine: &[ItemId], mut token: Option<TerminalId>) -> Tree {
        let grammar = self.grammar;
        let leaves = |symbols: &'a [Symbol]| symbols.iter().map(|&symbol| Step::Leaf(symbol));
        // The start production is the user's only if the conflict is about accepting.
        let (start, own) = (spine[0], &spine[1..]);
        if own.is_empty() {
            return Tree(
                leaves(&grammar.productions[grammar.items[start].production].rhs).chain([Step::Dot]).collect(),
            );
        }
        let mut steps = Vec::new();
        for item in own.iter().map(|&item| grammar.items[item]) {
            steps.push(Step::Open(item.production));
            steps.extend(leaves(&grammar.productions[item.production].rhs[..item.dot as usize]));
        }
        steps.push(Step::Dot);
        for (depth, &item) in own.iter().rev().enumerate() {
            for &symbol in grammar.rest(if depth == 0 { item } else { item.advanced() }) {
                match token {
                    Some(wanted) if grammar.begins(symbol, wanted) => {
                        let beginnings = self.beginnings[wanted].get_or_init(|| self.shortest.beginnings(wanted));
                        self.shortest.derive_beginning(symbol, beginnings, &mut steps);
                        token = None;
                    }
                    Some(_) => self.shortest.derive(symbol, &mut steps),
                    None => steps.push(Step::Leaf(symbol)),
                }
            }
            steps.push(Step::Close);
        }
        Tree(steps)
    }
}

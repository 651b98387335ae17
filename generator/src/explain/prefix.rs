//! Finds a shortest path to a conflict along which the token can really follow the reductions.
//!
//! The shortest path to the state may not do: it may be from a context with other lookaheads. So this
//! searches backwards, keeping for each reduction the kernel items that could still hand the token
//! down to it, until each has been given the token by some state on the way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::automaton::flow::{Flows, Source};
use crate::automaton::{Automaton, Skeleton, StateId};
use crate::grammar::graph::Graph;
use crate::grammar::{Grammar, ItemId, Symbol, TerminalId, bits};
use crate::support::hash::Set;
use crate::support::ids::{Id, IdVec};

/// What a transition costs if no input takes it: it is on `error`, or precedence has removed it.
const DETOUR: u32 = 1_000;

/// For each reduction that still lacks the token, the items that it could come from.
type Needs = Vec<Vec<ItemId>>;

pub struct Prefixes<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    flows: &'a Flows<'a>,
    pub predecessors: Graph,
    /// The cost of a shortest path from a start state, and the state before the last on it.
    nearest: IdVec<StateId, (u32, Option<StateId>)>,
}

impl<'a> Prefixes<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, flows: &'a Flows<'a>) -> Self {
        let nearest = IdVec::filled((u32::MAX, None), automaton.states.len());
        let mut prefixes = Prefixes {
            grammar,
            automaton,
            flows,
            predecessors: automaton.predecessors(),
            nearest,
        };
        let mut queue = BinaryHeap::new();
        for start in Skeleton::starts(grammar) {
            prefixes.nearest[start].0 = 0;
            queue.push(Reverse((0, start)));
        }
        while let Some(Reverse((cost, state))) = queue.pop() {
            for (symbol, target) in automaton.states[state].transitions() {
                if cost < prefixes.nearest[target].0 {
                    let cost = cost + prefixes.cost(state, symbol);
                    if cost < prefixes.nearest[target].0 {
                        prefixes.nearest[target] = (cost, Some(state));
                        queue.push(Reverse((cost, target)));
                    }
                }
            }
        }
        prefixes
    }

    fn cost(&self, state: StateId, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Terminal(token)
                if token == self.grammar.error()
                    || !self.automaton.actions[state].may_shift(token) =>
            {
                DETOUR
            }
            _ => 1,
        }
    }

    pub fn distance(&self, state: StateId) -> u32 {
        self.nearest[state].0
    }

    /// The states from a start state to `state`.
    pub fn shortest(&self, state: StateId) -> Vec<StateId> {
        let mut path: Vec<StateId> =
            std::iter::successors(Some(state), |&state| self.nearest[state].1).collect();
        path.reverse();
        path
    }

    /// As `shortest`, but such that `token` can follow each of the finished items `reductions`. This is
    /// A* search, with the distance from the start as its estimate.
    pub fn find(
        &self,
        state: StateId,
        token: TerminalId,
        reductions: &[ItemId],
    ) -> Option<Vec<StateId>> {
        let needs = self.restate(state, token, reductions.iter().map(|&item| vec![item]))?;
        let mut nodes: Vec<(StateId, Needs, Option<usize>)> = vec![(state, needs, None)];
        // Of two with one estimate, the longer is nearer to its end.
        let mut queue = BinaryHeap::from([(Reverse(self.nearest[state].0), 0, Reverse(0))]);
        let mut seen = Set::default();
        while let Some((_, cost, Reverse(index))) = queue.pop() {
            let (here, needs, _) = nodes[index].clone();
            let symbol = self.automaton.known_suffix(self.grammar, here).last();
            // A start state's only item has the end of input as its lookahead, and `restate` let it stand.
            let Some(&symbol) = symbol.filter(|_| !needs.is_empty()) else {
                let mut path = self.shortest(here);
                path.extend(
                    std::iter::successors(nodes[index].2, |&later| nodes[later].2)
                        .map(|later| nodes[later].0),
                );
                return Some(path);
            };
            if !seen.insert((here, needs.clone())) {
                continue;
            }
            for &before in self.predecessors.successors(here.index()) {
                let before = StateId(before);
                let earlier = needs
                    .iter()
                    .map(|items| items.iter().map(|item| item.retreated()).collect());
                if let Some(needs) = self.restate(before, token, earlier) {
                    let cost = cost + self.cost(before, symbol);
                    queue.push((
                        Reverse(cost + self.nearest[before].0),
                        cost,
                        Reverse(nodes.len()),
                    ));
                    nodes.push((before, needs, Some(index)));
                }
            }
        }
        None
    }

    /// Restates needs in terms of the kernel of `state`, leaving out those that it meets. Returns nothing
    /// if one can no longer be met.
    fn restate(
        &self,
        state: StateId,
        token: TerminalId,
        needs: impl Iterator<Item = Vec<ItemId>>,
    ) -> Option<Needs> {
        let kernel = &self.automaton.core(state).kernel;
        let mut open = Vec::new();
        'needs: for items in needs {
            let mut sources = Vec::new();
            for item in items {
                match self.flows.source(state, item) {
                    Source::Kernel(_) => sources.push(item),
                    Source::Predicted(goto)
                        if self
                            .flows
                            .of(state)
                            .spontaneous
                            .contains(goto, token.index()) =>
                    {
                        continue 'needs;
                    }
                    Source::Predicted(goto) => sources.extend(
                        bits::ones(self.flows.of(state).inherited.row(goto))
                            .map(|index| kernel[index]),
                    ),
                }
            }
            sources.retain(|&item| {
                bits::contains(
                    self.automaton.lookahead(self.grammar, state, item),
                    token.index(),
                )
            });
            sources.sort_unstable();
            sources.dedup();
            if sources.is_empty() {
                return None;
            }
            open.push(sources);
        }
        Some(open)
    }
}

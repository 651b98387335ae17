//! Finds a shortest path to a conflict along which the token can really follow the reductions.
//!
//! The shortest path to the state may not do: it may be from a context with other lookaheads. So this
//! searches backwards, keeping for each reduction the kernel items that could still hand the token
//! down to it, until each has been given the token by some state on the way.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[cfg(feature = "cli")]
use crate::automaton::Choice;
use crate::automaton::flow::{Flows, Source};
use crate::automaton::{Automaton, Skeleton, StateId};
use crate::grammar::graph::Graph;
use crate::grammar::{Grammar, ItemId, Symbol, TerminalId, bits};
use crate::support::hash::Set;
use crate::support::ids::{Id, IdVec};
use crate::support::order::Order;

/// What a transition costs if no input takes it: it is on `error`, or precedence has removed it.
const DETOUR: u32 = 1_000;

/// For each reduction that still lacks the token, the items that it could come from.
type Needs = Vec<Vec<ItemId>>;

pub struct Prefixes<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    flows: &'a Flows<'a>,
    pub predecessors: Graph,
    routes: IdVec<StateId, Route>,
}

/// The cheapest way from a start state to some state.
#[derive(Clone, Copy)]
struct Route {
    cost: u32,
    /// The state before the last. A start state has none.
    previous: Option<StateId>,
}

/// A state that the search has come back to.
struct Node {
    state: StateId,
    needs: Needs,
    /// The index of the node that is one step nearer to the conflict.
    later: Option<usize>,
}

/// A shortest stack that has a choice, and if there can be one, such that the token really follows.
#[cfg(feature = "cli")]
pub fn prefix(
    grammar: &Grammar,
    automaton: &Automaton,
    state: StateId,
    choice: &Choice,
) -> Vec<Symbol> {
    let flows = Flows::new(grammar, automaton);
    let prefixes = Prefixes::new(grammar, automaton, &flows);
    let mut finished = Vec::new();
    for &production in choice.reductions.iter().take(2) {
        finished.push(grammar.last_item(production));
    }
    let path = prefixes
        .find(state, choice.token, &finished)
        .unwrap_or_else(|| prefixes.shortest(state));
    path.into_iter()
        .filter_map(|state| prefixes.symbol_into(state))
        .collect()
}

/// The states that are `steps` transitions before any of `states`, in order.
pub fn walk_back(predecessors: &Graph, states: &[StateId], steps: u32) -> Vec<StateId> {
    let mut states = states.to_vec();
    for _ in 0..steps {
        let mut earlier = Vec::new();
        for &state in &states {
            earlier.extend_from_slice(predecessors.successors(state.index()));
        }
        earlier.order();
        earlier.dedup();
        states = earlier.into_iter().map(StateId).collect();
    }
    states
}

impl<'a> Prefixes<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, flows: &'a Flows<'a>) -> Self {
        let unreached = Route {
            cost: u32::MAX,
            previous: None,
        };
        let mut prefixes = Prefixes {
            grammar,
            automaton,
            flows,
            predecessors: automaton.predecessors(),
            routes: IdVec::filled(unreached, automaton.states.len()),
        };
        prefixes.find_routes();
        prefixes
    }

    /// Fills `routes` by Dijkstra's algorithm.
    fn find_routes(&mut self) {
        let mut queue = BinaryHeap::new();
        for start in Skeleton::starts(self.grammar) {
            self.routes[start].cost = 0;
            queue.push(Reverse((0, start)));
        }
        while let Some(Reverse((cost_here, state))) = queue.pop() {
            for (symbol, target) in self.automaton.states[state].transitions() {
                // Most transitions can be ruled out without working out what they cost.
                if cost_here >= self.routes[target].cost {
                    continue;
                }
                let cost = cost_here + self.transition_cost(state, symbol);
                if cost < self.routes[target].cost {
                    self.routes[target] = Route {
                        cost,
                        previous: Some(state),
                    };
                    queue.push(Reverse((cost, target)));
                }
            }
        }
    }

    fn transition_cost(&self, state: StateId, symbol: Symbol) -> u32 {
        let Symbol::Terminal(token) = symbol else {
            return 1;
        };
        if token == self.grammar.error() || !self.automaton.actions[state].may_ever_shift(token) {
            DETOUR
        } else {
            1
        }
    }

    /// The symbol of every transition into `state`. A start state has none.
    fn symbol_into(&self, state: StateId) -> Option<Symbol> {
        self.automaton
            .known_suffix(self.grammar, state)
            .last()
            .copied()
    }

    /// The cost of the cheapest path from a start state.
    pub fn distance(&self, state: StateId) -> u32 {
        self.routes[state].cost
    }

    /// The states from a start state to `state`.
    pub fn shortest(&self, mut state: StateId) -> Vec<StateId> {
        let mut path = vec![state];
        while let Some(previous) = self.routes[state].previous {
            path.push(previous);
            state = previous;
        }
        path.reverse();
        path
    }

    /// As `shortest`, but such that `token` can follow each of the finished items `reductions`. This
    /// is A* search, with the distance from the start as its estimate.
    pub fn find(
        &self,
        state: StateId,
        token: TerminalId,
        reductions: &[ItemId],
    ) -> Option<Vec<StateId>> {
        let needs = self.restate(state, token, reductions.iter().map(|&item| vec![item]))?;
        let mut nodes = vec![Node {
            state,
            needs,
            later: None,
        }];
        // An entry is an estimate, the cost so far and a node. Of two with one estimate, that with
        // the higher cost is nearer to its end, and goes first.
        let mut queue = BinaryHeap::from([(Reverse(self.distance(state)), 0, Reverse(0))]);
        let mut seen = Set::default();
        while let Some((_, cost_here, Reverse(index))) = queue.pop() {
            let here = nodes[index].state;
            let needs = std::mem::take(&mut nodes[index].needs);
            if needs.is_empty() {
                return Some(self.path_through(&nodes, index));
            }
            let Some(symbol) = self.symbol_into(here) else {
                // A start state's only lookahead is the end of input. `restate` let the needs
                // stand, so that is the token.
                return Some(self.path_through(&nodes, index));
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
                    let cost = cost_here + self.transition_cost(before, symbol);
                    let estimate = cost + self.distance(before);
                    queue.push((Reverse(estimate), cost, Reverse(nodes.len())));
                    nodes.push(Node {
                        state: before,
                        needs,
                        later: Some(index),
                    });
                }
            }
        }
        None
    }

    /// The shortest path to the node at `index`, and then the search's way from it to the conflict.
    fn path_through(&self, nodes: &[Node], mut index: usize) -> Vec<StateId> {
        let mut path = self.shortest(nodes[index].state);
        while let Some(later) = nodes[index].later {
            path.push(nodes[later].state);
            index = later;
        }
        path
    }

    /// Restates needs in terms of the kernel of `state`, leaving out those that it meets. Returns
    /// nothing if one can no longer be met.
    fn restate(
        &self,
        state: StateId,
        token: TerminalId,
        needs: impl Iterator<Item = Vec<ItemId>>,
    ) -> Option<Needs> {
        let kernel = &self.automaton.core(state).kernel;
        let mut unmet = Vec::new();
        'needs: for items in needs {
            let mut sources = Vec::new();
            for item in items {
                match self.flows.source(state, item) {
                    Source::Kernel(_) => sources.push(item),
                    Source::Predicted(goto) => {
                        let flow = self.flows.of(state);
                        if flow.spontaneous.contains(goto, token.index()) {
                            continue 'needs;
                        }
                        for index in bits::ones(flow.inherited.row(goto)) {
                            sources.push(kernel[index]);
                        }
                    }
                }
            }
            sources.retain(|&item| {
                let lookaheads = self.automaton.lookahead(self.grammar, state, item);
                bits::contains(lookaheads, token.index())
            });
            if sources.is_empty() {
                return None;
            }
            sources.order();
            sources.dedup();
            unmet.push(sources);
        }
        Some(unmet)
    }
}

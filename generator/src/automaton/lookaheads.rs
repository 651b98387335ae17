//! Lookahead sets by the method of DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead
//! Sets" (1982). On the LR(0) automaton they are LALR's; on a split one they are as exact as the split.
//!
//! For a goto `(p, A)`, `Read` is what can be shifted right after it, and `Follow` adds what follows
//! each goto `(q, B)` that it *includes*: where `B -> x A y`, `x` leads from `q` to `p`, and `y` can be
//! empty. In place of their *lookback* relation, `Follow` is carried forward along the kernel items,
//! which gives every item its lookaheads and not just the finished ones.

use super::skeleton::{Skeleton, StateId};
use crate::grammar::bits::{self, BitMatrix};
use crate::grammar::graph::Graph;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};
use crate::support::ids::{Id, IdVec};

pub struct Lookaheads {
    /// The rows of a state's gotos in `follows`, and of its kernel items in `items`, start here.
    first_goto: IdVec<StateId, usize>,
    first_item: IdVec<StateId, usize>,
    follows: BitMatrix,
    items: BitMatrix,
}

impl Lookaheads {
    pub fn new(grammar: &Grammar, skeleton: &Skeleton) -> Lookaheads {
        let (mut first_goto, mut first_item) = (IdVec::default(), IdVec::default());
        let (mut gotos, mut items) = (0, 0);
        for (id, state) in skeleton.states.entries() {
            first_goto.push(gotos);
            first_item.push(items);
            gotos += state.gotos.len();
            items += skeleton.core(id).kernel.len();
        }
        let terminals = grammar.terminals.len();
        let (follows, items) = (
            BitMatrix::new(gotos, terminals),
            BitMatrix::new(items, terminals),
        );
        let mut lookaheads = Lookaheads {
            first_goto,
            first_item,
            follows,
            items,
        };
        lookaheads.read(grammar, skeleton);
        Graph::new(gotos, &lookaheads.includes(grammar, skeleton))
            .propagate(&mut lookaheads.follows);
        lookaheads.enter_kernels(grammar, skeleton);
        lookaheads.advance_kernels(grammar, skeleton);
        lookaheads
    }

    pub fn of_goto(&self, state: StateId, index: usize) -> &[u64] {
        self.follows.row(self.first_goto[state] + index)
    }

    pub fn of_kernel_item(&self, state: StateId, index: usize) -> &[u64] {
        self.items.row(self.first_item[state] + index)
    }

    /// `Read` depends only on where a goto leads, so it is solved once a state.
    fn read(&mut self, grammar: &Grammar, skeleton: &Skeleton) {
        let mut readable = BitMatrix::new(skeleton.states.len(), grammar.terminals.len());
        let mut reads = Vec::new();
        for (id, state) in skeleton.states.entries() {
            let row = readable.row_mut(id.index());
            for &(terminal, _) in &state.shifts {
                bits::insert(row, terminal.index());
            }
            if skeleton
                .core(id)
                .reductions
                .last()
                .is_some_and(|&last| grammar.is_start(last))
            {
                bits::insert(row, grammar.end().index());
            }
            for &(nonterminal, target) in &state.gotos {
                if grammar.nullable[nonterminal] {
                    reads.push((id.0, target.0));
                }
            }
        }
        Graph::new(skeleton.states.len(), &reads).propagate(&mut readable);
        for (id, state) in skeleton.states.entries() {
            for (row, &(_, target)) in (self.first_goto[id]..).zip(&state.gotos) {
                bits::union(self.follows.row_mut(row), readable.row(target.index()));
            }
        }
    }

    fn includes(&self, grammar: &Grammar, skeleton: &Skeleton) -> Vec<(u32, u32)> {
        let ends_in_nonterminal = |&production: &ProductionId| {
            matches!(
                grammar.productions[production].rhs.last(),
                Some(Symbol::Nonterminal(_))
            )
        };
        let open_ended: IdVec<NonterminalId, Vec<ProductionId>> = grammar
            .nonterminals
            .iter()
            .map(|nonterminal| {
                nonterminal
                    .productions
                    .iter()
                    .copied()
                    .filter(ends_in_nonterminal)
                    .collect()
            })
            .collect();
        let mut edges = Vec::new();
        for (id, state) in skeleton.states.entries() {
            for (outer, &(nonterminal, _)) in (self.first_goto[id] as u32..).zip(&state.gotos) {
                for &production in &open_ended[nonterminal] {
                    let (mut here, mut item) = (id, grammar.first_item[production]);
                    while let Some(symbol) = grammar.items[item].next {
                        let state = &skeleton.states[here];
                        here = match symbol {
                            Symbol::Terminal(terminal) => {
                                state.shift(terminal).expect("the item is in this state")
                            }
                            Symbol::Nonterminal(inner) => {
                                let index = state.goto_index(inner);
                                if grammar.items[item].transparent {
                                    edges.push(((self.first_goto[here] + index) as u32, outer));
                                }
                                state.gotos.as_slice()[index].1
                            }
                        };
                        item = item.advanced();
                    }
                }
            }
        }
        edges
    }

    /// Gives their lookaheads to the items that have one symbol before the dot.
    fn enter_kernels(&mut self, grammar: &Grammar, skeleton: &Skeleton) {
        // For each state, the row and the left-hand side of those items. One stands for all of its rule.
        let mut entered: IdVec<StateId, Vec<(usize, NonterminalId)>> =
            IdVec::filled(Vec::new(), skeleton.states.len());
        let mut copies = Vec::new();
        let mut leader: IdVec<NonterminalId, Option<(StateId, usize)>> =
            IdVec::filled(None, grammar.nonterminals.len());
        for id in skeleton.states.ids() {
            for (index, &item) in skeleton.core(id).kernel.iter().enumerate() {
                let (item, row) = (&grammar.items[item], self.first_item[id] + index);
                if grammar.is_start(item.production) {
                    self.items.insert(row, grammar.end().index());
                } else if item.dot == 1 {
                    match leader[item.lhs] {
                        Some((state, first)) if state == id => copies.push((row, first)),
                        _ => {
                            leader[item.lhs] = Some((id, row));
                            entered[id].push((row, item.lhs));
                        }
                    }
                }
            }
        }
        let mut goto_row: IdVec<NonterminalId, usize> =
            IdVec::filled(0, grammar.nonterminals.len());
        for (id, state) in skeleton
            .states
            .entries()
            .filter(|(_, state)| !state.gotos.is_empty())
        {
            for (index, &(nonterminal, _)) in state.gotos.iter().enumerate() {
                goto_row[nonterminal] = self.first_goto[id] + index;
            }
            for index in 0..state.degree() {
                for &(row, lhs) in &entered[state.target(index)] {
                    bits::union(self.items.row_mut(row), self.follows.row(goto_row[lhs]));
                }
            }
        }
        for (row, first) in copies {
            self.items.union_rows(row, first);
        }
    }

    /// Carries lookaheads along each production, one place of the dot at a time.
    fn advance_kernels(&mut self, grammar: &Grammar, skeleton: &Skeleton) {
        let mut by_dot: Vec<Vec<(usize, usize)>> = Vec::new();
        for (id, state) in skeleton.states.entries() {
            for (index, &item) in skeleton.core(id).kernel.iter().enumerate() {
                let Some(target) = grammar.items[item]
                    .next
                    .and_then(|symbol| state.successor(symbol))
                else {
                    continue;
                };
                let there = skeleton
                    .core(target)
                    .kernel
                    .partition_point(|&other| other <= item);
                let dot = grammar.items[item].dot as usize;
                by_dot.resize(by_dot.len().max(dot + 1), Vec::new());
                by_dot[dot].push((self.first_item[target] + there, self.first_item[id] + index));
            }
        }
        for &(target, source) in by_dot.iter().flatten() {
            self.items.union_rows(target, source);
        }
    }
}

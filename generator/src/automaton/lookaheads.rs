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
use crate::grammar::{Grammar, ItemId, NonterminalId, ProductionId, Symbol};
use crate::support::ids::{Id, IdVec};

pub struct Lookaheads {
    /// The row of each state's first goto in `follows`.
    first_goto: IdVec<StateId, usize>,
    /// The row of each state's first kernel item in `items`.
    first_item: IdVec<StateId, usize>,
    follows: BitMatrix,
    items: BitMatrix,
}

/// A kernel item with one symbol before its dot. Its lookaheads are the `Follow` of the goto on its
/// rule, in each state that leads to its own.
#[derive(Clone, Copy)]
struct Entrance {
    rule: NonterminalId,
    row: usize,
}

/// The row `target` of `items` has all the lookaheads of the row `source`.
#[derive(Clone, Copy)]
struct Transfer {
    target: usize,
    source: usize,
}

impl Lookaheads {
    pub fn new(grammar: &Grammar, skeleton: &Skeleton) -> Lookaheads {
        Lookaheads::within(
            grammar,
            skeleton,
            &IdVec::filled(true, skeleton.states.len()),
        )
    }

    /// The lookaheads that the automaton would have with only the states that are `reached`. All that one of those
    /// leads to must be among them.
    pub fn within(
        grammar: &Grammar,
        skeleton: &Skeleton,
        reached: &IdVec<StateId, bool>,
    ) -> Lookaheads {
        let mut first_goto = IdVec::default();
        let mut first_item = IdVec::default();
        let mut goto_count = 0;
        let mut item_count = 0;
        for (id, state) in skeleton.states.entries() {
            first_goto.push(goto_count);
            first_item.push(item_count);
            goto_count += state.gotos.len();
            item_count += skeleton.core(id).kernel.len();
        }
        let mut lookaheads = Lookaheads {
            first_goto,
            first_item,
            follows: BitMatrix::new(goto_count, grammar.terminals.len()),
            items: BitMatrix::new(item_count, grammar.terminals.len()),
        };
        lookaheads.read(grammar, skeleton, reached);
        let includes = Graph::new(goto_count, &lookaheads.includes(grammar, skeleton));
        includes.propagate(&mut lookaheads.follows);
        lookaheads.enter_kernels(grammar, skeleton);
        lookaheads.advance_kernels(grammar, skeleton);
        lookaheads
    }

    /// The lookaheads of an item that a state has in its kernel, or predicts.
    pub fn of_item(
        &self,
        grammar: &Grammar,
        skeleton: &Skeleton,
        state: StateId,
        item: ItemId,
    ) -> &[u64] {
        if let Ok(index) = skeleton.core(state).kernel.binary_search(&item) {
            return self.of_kernel_item(state, index);
        }
        let index = skeleton.states[state].goto_index(grammar.items[item].lhs);
        self.follows.row(self.first_goto[state] + index)
    }

    pub fn of_kernel_item(&self, state: StateId, index: usize) -> &[u64] {
        self.items.row(self.first_item[state] + index)
    }

    /// Puts `Read` in `follows`. It depends only on where a goto leads, so it is solved once a state.
    fn read(&mut self, grammar: &Grammar, skeleton: &Skeleton, reached: &IdVec<StateId, bool>) {
        let mut readable = BitMatrix::new(skeleton.states.len(), grammar.terminals.len());
        let mut reads = Vec::new();
        for (id, state) in skeleton.states.entries() {
            let row = readable.row_mut(id.index());
            for &(terminal, _) in &state.shifts {
                bits::insert(row, terminal.index());
            }
            // To accept is as good as to shift the end of input. Start productions sort last.
            if let Some(&last) = skeleton.core(id).reductions.last()
                && grammar.is_start(last)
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
            if !reached[id] {
                continue;
            }
            for (row, &(_, target)) in (self.first_goto[id]..).zip(&state.gotos) {
                bits::union(self.follows.row_mut(row), readable.row(target.index()));
            }
        }
    }

    /// The edges from each goto to those that it includes, between rows of `follows`.
    fn includes(&self, grammar: &Grammar, skeleton: &Skeleton) -> Vec<(u32, u32)> {
        // Only a production that ends in a nonterminal can give an edge.
        let mut open_ended: IdVec<NonterminalId, Vec<ProductionId>> =
            IdVec::filled(Vec::new(), grammar.nonterminals.len());
        for (id, production) in grammar.productions.entries() {
            if let Some(Symbol::Nonterminal(_)) = production.rhs.last() {
                open_ended[production.lhs].push(id);
            }
        }
        let mut edges = Vec::new();
        // Most of these productions are short and start with a nonterminal, so the first step is worth a table.
        let mut goto_indices = vec![0; grammar.nonterminals.len()];
        for (id, state) in skeleton.states.entries() {
            for (index, &(rule, _)) in state.gotos.iter().enumerate() {
                goto_indices[rule.index()] = index;
            }
            for (outer_row, &(rule, _)) in (self.first_goto[id] as u32..).zip(&state.gotos) {
                for &production in &open_ended[rule] {
                    // Follow the production through the automaton, from the state that predicts it.
                    let mut here = id;
                    let mut item = grammar.first_item[production];
                    while let Some(symbol) = grammar.items[item].next {
                        let state = &skeleton.states[here];
                        here = match symbol {
                            Symbol::Terminal(terminal) => {
                                state.shift(terminal).expect("the item is in this state")
                            }
                            Symbol::Nonterminal(inner) => {
                                let index = if here == id {
                                    goto_indices[inner.index()]
                                } else {
                                    state.goto_index(inner)
                                };
                                if grammar.items[item].transparent {
                                    edges.push(((self.first_goto[here] + index) as u32, outer_row));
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

    /// Gives their lookaheads to the start items, and to those with one symbol before the dot.
    fn enter_kernels(&mut self, grammar: &Grammar, skeleton: &Skeleton) {
        // In one state, all such items of a rule have the same lookaheads. So only the first is an
        // entrance, and the others copy from it afterwards.
        let mut entrances: IdVec<StateId, Vec<Entrance>> =
            IdVec::filled(Vec::new(), skeleton.states.len());
        let mut latest_entrance: IdVec<NonterminalId, Option<(StateId, usize)>> =
            IdVec::filled(None, grammar.nonterminals.len());
        let mut copies = Vec::new();
        for id in skeleton.states.ids() {
            for (row, &item) in (self.first_item[id]..).zip(&skeleton.core(id).kernel) {
                let item = &grammar.items[item];
                if grammar.is_start(item.production) {
                    self.items.insert(row, grammar.end().index());
                } else if item.dot == 1 {
                    if let Some((state, source)) = latest_entrance[item.lhs]
                        && state == id
                    {
                        copies.push(Transfer {
                            target: row,
                            source,
                        });
                    } else {
                        latest_entrance[item.lhs] = Some((id, row));
                        entrances[id].push(Entrance {
                            rule: item.lhs,
                            row,
                        });
                    }
                }
            }
        }

        // For the state in hand, the row in `follows` of its goto on each rule.
        let mut goto_row: IdVec<NonterminalId, usize> =
            IdVec::filled(0, grammar.nonterminals.len());
        for (id, state) in skeleton.states.entries() {
            if state.gotos.is_empty() {
                continue;
            }
            for (index, &(rule, _)) in state.gotos.iter().enumerate() {
                goto_row[rule] = self.first_goto[id] + index;
            }
            for index in 0..state.degree() {
                for &Entrance { rule, row } in &entrances[state.target(index)] {
                    bits::union(self.items.row_mut(row), self.follows.row(goto_row[rule]));
                }
            }
        }
        for Transfer { target, source } in copies {
            self.items.union_rows(target, source);
        }
    }

    /// Carries lookaheads along each production. Going one place of the dot at a time means that
    /// every set is complete before it is passed on.
    fn advance_kernels(&mut self, grammar: &Grammar, skeleton: &Skeleton) {
        let mut by_dot: Vec<Vec<Transfer>> = Vec::new();
        for (id, state) in skeleton.states.entries() {
            for (index, &item) in skeleton.core(id).kernel.iter().enumerate() {
                let Some(symbol) = grammar.items[item].next else {
                    continue;
                };
                let next_state = state.successor(symbol).expect("the item is in this state");
                let next_kernel = &skeleton.core(next_state).kernel;
                let next_index = next_kernel.partition_point(|&other| other <= item);
                let dot = grammar.items[item].dot as usize;
                if by_dot.len() <= dot {
                    by_dot.resize(dot + 1, Vec::new());
                }
                by_dot[dot].push(Transfer {
                    target: self.first_item[next_state] + next_index,
                    source: self.first_item[id] + index,
                });
            }
        }
        for &Transfer { target, source } in by_dot.iter().flatten() {
            self.items.union_rows(target, source);
        }
    }
}

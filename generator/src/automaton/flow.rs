//! How lookaheads flow through a state, from its kernel items to those of its successors.
//!
//! The items that a state predicts for a nonterminal share one lookahead set. Part of that set is
//! *spontaneous*: it comes from what follows the nonterminal in some item, whatever led to the state.
//! The rest is *inherited* from kernel items. Both depend only on the core.

use std::cell::OnceCell;

use super::skeleton::{CoreId, Skeleton, StateId};
use crate::grammar::bits::{self, BitMatrix};
use crate::grammar::graph::Graph;
use crate::grammar::{Grammar, ItemId, Symbol};
use crate::support::ids::IdVec;

/// Both have a row for each goto of the state.
pub struct Flow {
    /// The terminals that the predicted items have as lookaheads in every context.
    pub spontaneous: BitMatrix,
    /// The indices of the kernel items whose lookaheads they have too.
    pub inherited: BitMatrix,
}

/// Where an item of a state gets its lookaheads.
#[derive(Clone, Copy)]
pub enum Source {
    /// It is the kernel item at this index.
    Kernel(usize),
    /// It is predicted for the goto at this index.
    Predicted(usize),
}

/// The flow of each core, worked out when first needed.
pub struct Flows<'a> {
    grammar: &'a Grammar,
    skeleton: &'a Skeleton,
    flows: IdVec<CoreId, OnceCell<Flow>>,
}

impl<'a> Flows<'a> {
    pub fn new(grammar: &'a Grammar, skeleton: &'a Skeleton) -> Self {
        let flows = skeleton.cores.iter().map(|_| OnceCell::new()).collect();
        Flows {
            grammar,
            skeleton,
            flows,
        }
    }

    pub fn of(&self, state: StateId) -> &Flow {
        self.flows[self.skeleton.states[state].core].get_or_init(|| self.compute(state))
    }

    /// `item` must be in the closure of `state`.
    pub fn source(&self, state: StateId, item: ItemId) -> Source {
        let details = &self.grammar.items[item];
        if details.dot == 0 && !self.grammar.is_start(details.production) {
            return Source::Predicted(self.skeleton.states[state].goto_index(details.lhs));
        }
        let kernel = &self.skeleton.core(state).kernel;
        Source::Kernel(kernel.partition_point(|&other| other < item))
    }

    /// The kernel lookaheads of `to` when it is entered from `from` with the kernel lookaheads `current`.
    pub fn successor(&self, from: StateId, current: &BitMatrix, to: StateId) -> BitMatrix {
        let kernel = &self.skeleton.core(to).kernel;
        let mut next = BitMatrix::new(kernel.len(), self.grammar.terminals.len());
        for (index, &item) in kernel.iter().enumerate() {
            let row = next.row_mut(index);
            match self.source(from, item.retreated()) {
                Source::Kernel(source) => row.copy_from_slice(current.row(source)),
                Source::Predicted(goto) => {
                    let flow = self.of(from);
                    row.copy_from_slice(flow.spontaneous.row(goto));
                    for source in bits::ones(flow.inherited.row(goto)) {
                        bits::union(row, current.row(source));
                    }
                }
            }
        }
        next
    }

    /// The kernel lookaheads of a start state.
    pub fn initial(&self) -> BitMatrix {
        let mut lookaheads = BitMatrix::new(1, self.grammar.terminals.len());
        lookaheads.insert(0, self.grammar.end().0 as usize);
        lookaheads
    }

    fn compute(&self, id: StateId) -> Flow {
        let grammar = self.grammar;
        let state = &self.skeleton.states[id];
        let kernel = &self.skeleton.core(id).kernel;
        let mut spontaneous = BitMatrix::new(state.gotos.len(), grammar.terminals.len());
        let mut inherited = BitMatrix::new(state.gotos.len(), kernel.len());
        // Records what follows the next symbol of an item, and gives its goto if lookaheads pass through.
        let mut predict = |item: ItemId| {
            let Some(Symbol::Nonterminal(next)) = grammar.items[item].next else {
                return None;
            };
            let goto = state.goto_index(next);
            grammar.add_first(item.advanced(), spontaneous.row_mut(goto));
            if grammar.items[item].transparent {
                Some(goto)
            } else {
                None
            }
        };
        for (index, &item) in kernel.iter().enumerate() {
            if let Some(goto) = predict(item) {
                inherited.insert(goto, index);
            }
        }
        // An edge leads from a goto to one whose lookaheads pass through to it.
        let mut edges = Vec::new();
        for (outer, &(nonterminal, _)) in state.gotos.iter().enumerate() {
            for &item in &grammar.corners[nonterminal] {
                if let Some(goto) = predict(item) {
                    edges.push((goto as u32, outer as u32));
                }
            }
        }
        let graph = Graph::new(state.gotos.len(), &edges);
        graph.propagate(&mut spontaneous);
        graph.propagate(&mut inherited);
        Flow {
            spontaneous,
            inherited,
        }
    }
}

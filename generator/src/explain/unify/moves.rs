//! The moves by which the search grows two derivations, and the two trees that a row of them makes.

use crate::explain::derivation::{self, Deriver};
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, ItemId, ProductionId, Symbol, TerminalId};

/// A `side` is 0 or 1, for the first derivation or the second.
#[derive(Clone, Copy)]
pub enum Move {
    /// Begins each side with one item of the conflict.
    Start([ItemId; 2]),
    /// Wraps a side that has nothing left to match in an item that predicts it.
    Wrap { side: usize, item: ItemId },
    /// Replaces the first pending symbol of a side with the right-hand side of a production.
    Expand {
        side: usize,
        production: ProductionId,
    },
    /// Derives nothing from the first pending symbol of a side.
    Erase { side: usize },
    /// Takes the same symbol off both sides.
    Match,
}

/// Makes the moves of a successful search again, this time building the tree of each side.
pub fn replay(
    grammar: &Grammar,
    deriver: &Deriver<'_>,
    token: TerminalId,
    moves: &[Move],
) -> [Tree; 2] {
    let mut sides = [GrowingTree::default(), GrowingTree::default()];
    let mut has_token = false;
    for &next_move in moves {
        match next_move {
            Move::Start(items) => {
                for (side, item) in sides.iter_mut().zip(items) {
                    side.spine.push(item);
                    side.expect_children(grammar.rest(item));
                }
            }
            Move::Wrap { side, item } => {
                sides[side].spine.push(item);
                sides[side].expect_children(grammar.rest(item.advanced()));
            }
            Move::Expand { side, production } => {
                sides[side].take_symbol();
                sides[side].done.push(Step::Open(production));
                sides[side].expect_children(&grammar.productions[production].rhs);
            }
            Move::Erase { side } => {
                let symbol = sides[side].take_symbol();
                deriver.shortest.derive(symbol, &mut sides[side].done);
            }
            Move::Match => {
                for side in &mut sides {
                    let symbol = side.take_symbol();
                    if has_token {
                        side.done.push(Step::Leaf(symbol));
                    } else {
                        deriver.derive_beginning(symbol, token, &mut side.done);
                    }
                }
                has_token = true;
            }
        }
        for side in &mut sides {
            side.close_finished_nodes();
        }
    }
    sides.map(|side| side.finish(grammar))
}

#[derive(Default)]
struct GrowingTree {
    /// The items that hold the conflict, from the innermost outwards.
    spine: Vec<ItemId>,
    /// The steps from the dot on.
    done: Vec<Step>,
    /// The steps that are still to come, last first.
    pending: Vec<Step>,
}

impl GrowingTree {
    /// Makes `symbols`, and then the end of their node, the next things to come.
    fn expect_children(&mut self, symbols: &[Symbol]) {
        self.pending.push(Step::Close);
        for &symbol in symbols.iter().rev() {
            self.pending.push(Step::Leaf(symbol));
        }
    }

    fn take_symbol(&mut self) -> Symbol {
        match self.pending.pop() {
            Some(Step::Leaf(symbol)) => symbol,
            _ => unreachable!("the search saw a symbol here"),
        }
    }

    fn close_finished_nodes(&mut self) {
        while let Some(close) = self.pending.pop_if(|step| *step == Step::Close) {
            self.done.push(close);
        }
    }

    fn finish(self, grammar: &Grammar) -> Tree {
        let mut steps = Vec::new();
        for &item in self.spine.iter().rev() {
            derivation::open_node(grammar, item, &mut steps);
        }
        steps.push(Step::Dot);
        steps.extend(self.done);
        Tree(steps)
    }
}

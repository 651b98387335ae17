//! Turns the moves of a successful search into its two trees.

use super::Move;
use crate::explain::derivation::{self, Deriver};
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, ItemId, Symbol, TerminalId};

#[derive(Default)]
struct Side {
    /// From the conflict outwards.
    spine: Vec<ItemId>,
    /// The tree from the dot on, and what is still to come, last first.
    done: Vec<Step>,
    pending: Vec<Step>,
}

impl Side {
    fn open(&mut self, symbols: &[Symbol]) {
        self.pending.push(Step::Close);
        self.pending
            .extend(symbols.iter().rev().map(|&symbol| Step::Leaf(symbol)));
    }

    fn take(&mut self) -> Symbol {
        match self.pending.pop() {
            Some(Step::Leaf(symbol)) => symbol,
            _ => unreachable!("the search saw a symbol here"),
        }
    }
}

pub fn trees(
    grammar: &Grammar,
    deriver: &Deriver<'_>,
    token: TerminalId,
    moves: &[Move],
) -> ([ItemId; 2], [Tree; 2]) {
    let mut sides = [Side::default(), Side::default()];
    let mut has_token = false;
    for &step in moves {
        match step {
            Move::Start(items) => sides.iter_mut().zip(items).for_each(|(side, item)| {
                side.spine.push(item);
                side.open(grammar.rest(item));
            }),
            Move::Wrap(side, item) => {
                sides[side].spine.push(item);
                sides[side].open(grammar.rest(item.advanced()));
            }
            Move::Expand(side, production) => {
                sides[side].take();
                sides[side].done.push(Step::Open(production));
                sides[side].open(&grammar.productions[production].rhs);
            }
            Move::Erase(side) => deriver
                .shortest
                .derive(sides[side].take(), &mut sides[side].done),
            Move::Match => {
                for side in &mut sides {
                    match side.take() {
                        symbol if has_token => side.done.push(Step::Leaf(symbol)),
                        symbol => deriver.derive_beginning(symbol, token, &mut side.done),
                    }
                }
                has_token = true;
            }
        }
        for side in &mut sides {
            while let Some(close) = side.pending.pop_if(|step| *step == Step::Close) {
                side.done.push(close);
            }
        }
    }
    let tree = |side: &Side| {
        let opening = side
            .spine
            .iter()
            .rev()
            .flat_map(|&item| derivation::opening(grammar, item));
        Tree(
            opening
                .chain([Step::Dot])
                .chain(side.done.iter().copied())
                .collect(),
        )
    };
    (
        sides.each_ref().map(|side| side.spine[0]),
        sides.each_ref().map(tree),
    )
}

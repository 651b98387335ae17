//! Lists of symbols that share their tails. Equal lists have one id.

use crate::grammar::Symbol;
use crate::support::hash::Map;
use crate::support::ids::{IdVec, define_id};

define_id!(ListId);

#[derive(Clone)]
struct Cell {
    /// Only the empty list has none.
    head: Option<Symbol>,
    tail: ListId,
    length: usize,
}

pub struct Lists {
    cells: IdVec<ListId, Cell>,
    /// The id of each list, by its head and its tail.
    known: Map<(Symbol, ListId), ListId>,
}

impl Lists {
    pub const EMPTY: ListId = ListId(0);

    pub fn new() -> Lists {
        let empty = Cell {
            head: None,
            tail: Lists::EMPTY,
            length: 0,
        };
        Lists {
            cells: IdVec::filled(empty, 1),
            known: Map::default(),
        }
    }

    pub fn prepend(&mut self, symbols: &[Symbol], mut list: ListId) -> ListId {
        for &symbol in symbols.iter().rev() {
            list = *self.known.entry((symbol, list)).or_insert_with(|| {
                let length = self.cells[list].length + 1;
                self.cells.push(Cell {
                    head: Some(symbol),
                    tail: list,
                    length,
                })
            });
        }
        list
    }

    #[inline(always)]
    pub fn head(&self, list: ListId) -> Option<Symbol> {
        self.cells[list].head
    }

    #[inline(always)]
    pub fn tail(&self, list: ListId) -> ListId {
        self.cells[list].tail
    }

    #[inline(always)]
    pub fn length(&self, list: ListId) -> usize {
        self.cells[list].length
    }
}

//! Lists of symbols that share their tails. Equal lists have one id.

use crate::grammar::Symbol;
use crate::support::hash::Map;
use crate::support::ids::{IdVec, define_id};

define_id!(ListId);

pub struct Lists {
    /// The head, the tail and the length.
    cells: IdVec<ListId, (Option<Symbol>, ListId, usize)>,
    known: Map<(Symbol, ListId), ListId>,
}

impl Lists {
    pub const EMPTY: ListId = ListId(0);

    pub fn new() -> Lists {
        Lists {
            cells: IdVec::filled((None, Lists::EMPTY, 0), 1),
            known: Map::default(),
        }
    }

    pub fn prepend(&mut self, symbols: &[Symbol], mut list: ListId) -> ListId {
        for &symbol in symbols.iter().rev() {
            list = *self.known.entry((symbol, list)).or_insert_with(|| {
                self.cells
                    .push((Some(symbol), list, self.cells[list].2 + 1))
            });
        }
        list
    }

    #[inline(always)]
    pub fn head(&self, list: ListId) -> Option<Symbol> {
        self.cells[list].0
    }

    #[inline(always)]
    pub fn tail(&self, list: ListId) -> ListId {
        self.cells[list].1
    }

    #[inline(always)]
    pub fn length(&self, list: ListId) -> usize {
        self.cells[list].2
    }
}

//! LR(0) items: productions with a dot in them.

use crate::lower::flat::{NonterminalId, ProductionId, Symbol};
use crate::support::ids::define_id;

define_id!(
    /// A production with a dot in it. The items of a production are numbered in a row.
    ItemId
);

impl ItemId {
    /// The item with the dot one symbol further on.
    #[inline(always)]
    pub fn advanced(self) -> ItemId {
        ItemId(self.0 + 1)
    }

    /// The item with the dot one symbol further back.
    #[inline(always)]
    pub fn retreated(self) -> ItemId {
        ItemId(self.0 - 1)
    }
}

#[derive(Clone, Copy)]
pub struct Item {
    pub production: ProductionId,
    pub lhs: NonterminalId,
    /// How many symbols are before the dot.
    pub dot: u32,
    /// The symbol after the dot.
    pub next: Option<Symbol>,
    /// Whether all that is before the dot can be empty, so that `next` can start the rule.
    pub leading: bool,
    /// Whether all that follows `next` can be empty, so that the item's lookahead can follow `next`.
    pub transparent: bool,
}

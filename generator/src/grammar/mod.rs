//! A flat grammar with its LR items, and what can be known of it without an automaton.

mod analysed;
pub mod bits;
mod defects;
mod edges;
pub mod graph;
mod item;
mod sets;
pub mod shortest;
pub mod tree;

pub use crate::lower::flat::{
    FlatGrammar, NonterminalId, PrecedenceId, Production, ProductionId, Symbol, TerminalId,
};
pub use analysed::Grammar;
pub use defects::{check, hidden_left_recursions};
pub use item::ItemId;
#[cfg(feature = "cli")]
pub use sets::productive;

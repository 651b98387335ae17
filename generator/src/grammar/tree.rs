//! Derivation trees, kept flat so that no depth of nesting needs recursion.

use super::{ProductionId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// A node begins. Its children follow, and then its `Close`.
    Open(ProductionId),
    Close,
    /// A token, or a nonterminal that is not derived further.
    Leaf(Symbol),
    /// The point of a conflict.
    Dot,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Tree(pub Vec<Step>);

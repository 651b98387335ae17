//! Derivation trees, kept flat so that no depth of nesting needs recursion.

use super::analysed::Grammar;
use crate::lower::flat::{ProductionId, Symbol, TerminalId};

/// The steps of a tree at which a parser gives up. Even the empty sentence can have an exponential one.
#[cfg(feature = "cli")]
pub const LARGEST_TREE: usize = 50_000_000;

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

impl Tree {
    pub fn root(&self, grammar: &Grammar) -> Option<Symbol> {
        self.0.first()?.symbol(grammar)
    }

    pub fn leaves(&self) -> impl Iterator<Item = Symbol> {
        self.0.iter().filter_map(|step| match *step {
            Step::Leaf(symbol) => Some(symbol),
            _ => None,
        })
    }

    /// The leaves that are tokens.
    pub fn tokens(&self) -> Vec<TerminalId> {
        let mut tokens = Vec::new();
        for leaf in self.leaves() {
            if let Symbol::Terminal(token) = leaf {
                tokens.push(token);
            }
        }
        tokens
    }

    /// Removes the root if it is an added start production, which the user never wrote.
    pub fn without_start(self, grammar: &Grammar) -> Tree {
        match &self.0[..] {
            [Step::Open(root), inside @ .., Step::Close] if grammar.is_start(*root) => {
                Tree(inside.to_vec())
            }
            _ => self,
        }
    }
}

impl Step {
    /// The symbol of the node that it begins.
    pub fn symbol(self, grammar: &Grammar) -> Option<Symbol> {
        match self {
            Step::Open(production) => {
                Some(Symbol::Nonterminal(grammar.productions[production].lhs))
            }
            Step::Leaf(symbol) => Some(symbol),
            Step::Close | Step::Dot => None,
        }
    }
}

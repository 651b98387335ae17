//! A flat grammar with its LR items, and what can be known of it without an automaton.

pub mod bits;
mod defects;
pub mod graph;
mod sets;
pub mod shortest;
pub mod tree;

use std::ops::Deref;

pub use crate::lower::flat::{
    FlatGrammar, NonterminalId, PrecedenceId, ProductionId, Symbol, TerminalId,
};
use crate::support::diagnostic::Diagnostic;
use crate::support::ids::{Id, IdVec, define_id};
use crate::support::limits::Limit;
use bits::{BitMatrix, TerminalSet};
pub use defects::check;
#[cfg(feature = "cli")]
pub use sets::deriving;

define_id!(
    /// A production with a dot in it. The items of a production are numbered in a row.
    ItemId
);

impl ItemId {
    #[inline(always)]
    pub fn advanced(self) -> ItemId {
        ItemId(self.0 + 1)
    }

    #[inline(always)]
    pub fn retreated(self) -> ItemId {
        ItemId(self.0 - 1)
    }
}

#[derive(Clone, Copy)]
pub struct Item {
    pub production: ProductionId,
    pub lhs: NonterminalId,
    pub dot: u32,
    /// The symbol after the dot.
    pub next: Option<Symbol>,
    /// Whether all that follows `next` can be empty, so that the item's lookahead can follow `next`.
    pub transparent: bool,
}

pub struct Grammar {
    flat: FlatGrammar,
    pub items: IdVec<ItemId, Item>,
    /// The item of each production with the dot at the start.
    pub first_item: IdVec<ProductionId, ItemId>,
    /// The first items of each nonterminal's productions that start with a nonterminal.
    pub corners: IdVec<NonterminalId, Vec<ItemId>>,
    pub nullable: IdVec<NonterminalId, bool>,
    /// By nonterminal.
    first: BitMatrix,
}

impl Deref for Grammar {
    type Target = FlatGrammar;

    #[inline(always)]
    fn deref(&self) -> &FlatGrammar {
        &self.flat
    }
}

impl Grammar {
    pub fn new(flat: FlatGrammar) -> Result<Grammar, Box<Diagnostic>> {
        // The automaton would have a set of tokens for each production at least, and some sets are made before it.
        if flat
            .productions
            .len()
            .saturating_mul(flat.terminals.len() / 8)
            > flat.limits.get(Limit::Automaton)
        {
            let message = "the grammar has too many productions for so many tokens";
            return Err(flat
                .limits
                .exceeded(Limit::Automaton, flat.starts[0].name.span, message)
                .into());
        }
        let nullable = sets::deriving(&flat, false);
        let first = sets::first(&flat, &nullable);
        let (mut items, mut first_item) = (IdVec::default(), IdVec::default());
        let mut corners = IdVec::filled(Vec::new(), flat.nonterminals.len());
        for (id, production) in flat.productions.entries() {
            let (lhs, rhs) = (production.lhs, &production.rhs);
            first_item.push(items.next_id());
            if let Some(Symbol::Nonterminal(_)) = rhs.first() {
                corners[lhs].push(items.next_id());
            }
            let last_solid = rhs.iter().rposition(
                |symbol| !matches!(*symbol, Symbol::Nonterminal(inner) if nullable[inner]),
            );
            for dot in 0..=rhs.len() {
                let transparent = dot >= last_solid.unwrap_or(0);
                items.push(Item {
                    production: id,
                    lhs,
                    dot: dot as u32,
                    next: rhs.get(dot).copied(),
                    transparent,
                });
            }
        }
        Ok(Grammar {
            flat,
            items,
            first_item,
            corners,
            nullable,
            first,
        })
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(nonterminal) if self.nullable[nonterminal])
    }

    pub fn first(&self, nonterminal: NonterminalId) -> &[u64] {
        self.first.row(nonterminal.index())
    }

    /// Adds the terminals that can start what follows the dot of `item`.
    pub fn add_first(&self, mut item: ItemId, set: &mut [u64]) {
        loop {
            match self.items[item].next {
                None => return,
                Some(Symbol::Terminal(terminal)) => return bits::insert(set, terminal.index()),
                Some(Symbol::Nonterminal(nonterminal)) => {
                    bits::union(set, self.first(nonterminal));
                    if !self.nullable[nonterminal] {
                        return;
                    }
                }
            }
            item = item.advanced();
        }
    }

    /// Whether `symbol` can start with `terminal`.
    pub fn begins(&self, symbol: Symbol, terminal: TerminalId) -> bool {
        match symbol {
            Symbol::Terminal(other) => other == terminal,
            Symbol::Nonterminal(nonterminal) => {
                self.first.contains(nonterminal.index(), terminal.index())
            }
        }
    }

    /// The first of `symbols` that can start with `terminal` and has only nullable ones before it.
    pub fn beginner(&self, symbols: &[Symbol], terminal: TerminalId) -> Option<usize> {
        let index = symbols
            .iter()
            .position(|&symbol| self.begins(symbol, terminal) || !self.is_nullable(symbol))?;
        self.begins(symbols[index], terminal).then_some(index)
    }

    /// The symbols after the dot.
    pub fn rest(&self, item: ItemId) -> &[Symbol] {
        let item = &self.items[item];
        &self.productions[item.production].rhs[item.dot as usize..]
    }

    pub fn symbol_count(&self) -> usize {
        self.terminals.len() + self.nonterminals.len()
    }

    /// Numbers all symbols in a row, terminals first.
    #[inline(always)]
    pub fn symbol_index(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(nonterminal) => self.terminals.len() + nonterminal.index(),
        }
    }

    /// FOLLOW, by nonterminal.
    pub fn follow(&self) -> BitMatrix {
        sets::follow(self)
    }

    pub fn last_item(&self, production: ProductionId) -> ItemId {
        ItemId::new(self.first_item[production].index() + self.productions[production].rhs.len())
    }

    pub fn no_terminals(&self) -> TerminalSet {
        TerminalSet::empty(self.terminals.len())
    }

    /// Refuses to write `what` if it would have too many symbols and cells.
    pub fn check_output(&self, what: &str, size: usize) -> Result<(), Box<Diagnostic>> {
        if size <= self.limits.get(Limit::Output) {
            return Ok(());
        }
        Err(self
            .limits
            .exceeded(
                Limit::Output,
                self.starts[0].name.span,
                &format!("{what} would be too large"),
            )
            .into())
    }

    pub fn show_item(&self, item: ItemId, spell: fn(&FlatGrammar, Symbol) -> &str) -> String {
        self.show(
            self.items[item].production,
            Some(self.items[item].dot as usize),
            spell,
        )
    }
}

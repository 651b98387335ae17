//! A flat grammar with its items, nullable and FIRST, which every later stage works from.

use std::ops::Deref;

use super::bits::{self, BitMatrix, TerminalSet};
use super::edges::EmptyEdges;
use super::graph::Graph;
use super::item::{Item, ItemId};
use super::sets;
use crate::lower::flat::{
    FlatGrammar, NonterminalId, Production, ProductionId, Symbol, TerminalId,
};
use crate::support::diagnostic::Diagnostic;
use crate::support::ids::{Id, IdVec};
use crate::support::limits::Limit;

pub struct Grammar {
    flat: FlatGrammar,
    pub items: IdVec<ItemId, Item>,
    /// The item of each production with the dot at the start.
    pub first_item: IdVec<ProductionId, ItemId>,
    /// The first items of each nonterminal's productions that start with a nonterminal.
    pub corners: IdVec<NonterminalId, Vec<ItemId>>,
    pub nullable: IdVec<NonterminalId, bool>,
    /// FIRST, with a row for each nonterminal.
    first: BitMatrix,
    /// Whether the `%eof` token only marks the end of the input. Otherwise it is also a token like any other.
    pub eof_is_marker: bool,
    /// Only a grammar that `looks_ahead`, or `recovers_as_lalrpop`, needs these.
    pub empty_edges: Option<EmptyEdges>,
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
        check_size(&flat)?;
        let nullable = sets::nullable(&flat);
        let first = sets::first(&flat, &nullable);
        let mut items = IdVec::default();
        let mut first_item = IdVec::default();
        let mut corners = IdVec::filled(Vec::new(), flat.nonterminals.len());
        for (id, production) in flat.productions.entries() {
            first_item.push(items.next_id());
            if let Some(Symbol::Nonterminal(_)) = production.rhs.first() {
                corners[production.lhs].push(items.next_id());
            }
            push_items(id, production, &nullable, &mut items);
        }
        let needs_edges = flat.looks_ahead || flat.recovers_as_lalrpop;
        let mut grammar = Grammar {
            empty_edges: needs_edges.then(|| EmptyEdges::new(&flat)),
            flat,
            items,
            first_item,
            corners,
            nullable,
            first,
            eof_is_marker: true,
        };
        grammar.eof_is_marker = grammar.only_the_end_follows_eof();
        Ok(grammar)
    }

    pub fn productions_of(&self, rule: NonterminalId) -> impl Iterator<Item = &Production> {
        let ids = self.nonterminals[rule].productions.iter();
        ids.map(|&id| &self.productions[id])
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(nonterminal) if self.nullable[nonterminal])
    }

    /// The bit set of the terminals that can start a nonterminal.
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

    /// The index of the first of `symbols` that can start with `terminal` and has only nullable ones
    /// before it.
    pub fn beginner(&self, symbols: &[Symbol], terminal: TerminalId) -> Option<usize> {
        for (index, &symbol) in symbols.iter().enumerate() {
            if self.begins(symbol, terminal) {
                return Some(index);
            }
            if !self.is_nullable(symbol) {
                break;
            }
        }
        None
    }

    /// The symbols before the dot.
    pub fn before_dot(&self, item: ItemId) -> &[Symbol] {
        let item = &self.items[item];
        &self.productions[item.production].rhs[..item.dot as usize]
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

    /// Works out FOLLOW, with a row for each nonterminal.
    pub fn follow(&self) -> BitMatrix {
        let mut sets = BitMatrix::new(self.nonterminals.len(), self.terminals.len());
        for start in &self.starts {
            let added_rule = self.productions[start.production].lhs;
            sets.insert(added_rule.index(), self.end().index());
        }
        // An edge leads from a rule to one whose FOLLOW it includes.
        let mut edges = Vec::new();
        for (id, item) in self.items.entries() {
            if let Some(Symbol::Nonterminal(next)) = item.next {
                self.add_first(id.advanced(), sets.row_mut(next.index()));
                if item.transparent {
                    edges.push((next.0, item.lhs.0));
                }
            }
        }
        Graph::new(self.nonterminals.len(), &edges).propagate(&mut sets);
        sets
    }

    /// Whether no token can follow the `%eof` token.
    fn only_the_end_follows_eof(&self) -> bool {
        let Some(eof) = self.eof else {
            return true;
        };
        let follow = self.follow();
        let mut followers = self.no_terminals();
        for (id, item) in self.items.entries() {
            if item.next == Some(Symbol::Terminal(eof)) {
                self.add_first(id.advanced(), followers.words_mut());
                if item.transparent {
                    bits::union(followers.words_mut(), follow.row(item.lhs.index()));
                }
            }
        }
        followers.remove(self.end());
        followers.is_empty()
    }

    /// The first item of a rule's first production. A state predicts all the productions of a rule
    /// or none, and with the same lookaheads, so this can stand for them all.
    pub fn first_item_of_rule(&self, rule: NonterminalId) -> ItemId {
        self.first_item[self.nonterminals[rule].productions[0]]
    }

    /// The item of a production with the dot at the end.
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
        let span = self.starts[0].name.span;
        let message = format!("{what} would be too large");
        Err(self.limits.exceeded(Limit::Output, span, &message).into())
    }

    /// As in `expr -> expr . "+" expr`, with `spell` being `name` or `label`.
    pub fn show_item(&self, item: ItemId, spell: fn(&FlatGrammar, Symbol) -> &str) -> String {
        let item = &self.items[item];
        self.show(item.production, Some(item.dot as usize), spell)
    }
}

/// The automaton would have a set of tokens for each production at least. Some sets are made before
/// it, so its limit is checked here first.
fn check_size(flat: &FlatGrammar) -> Result<(), Box<Diagnostic>> {
    let bytes_in_a_set = flat.terminals.len() / 8;
    let bytes = flat.productions.len().saturating_mul(bytes_in_a_set);
    if bytes <= flat.limits.get(Limit::Automaton) {
        return Ok(());
    }
    let span = flat.starts[0].name.span;
    let message = "the grammar has too many productions for so many tokens";
    Err(flat.limits.exceeded(Limit::Automaton, span, message).into())
}

/// Adds an item for each place of the dot in a production.
fn push_items(
    id: ProductionId,
    production: &Production,
    nullable: &IdVec<NonterminalId, bool>,
    items: &mut IdVec<ItemId, Item>,
) {
    let rhs = production.rhs.as_slice();
    // A solid symbol is one that cannot be empty.
    let is_solid = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(_) => true,
        Symbol::Nonterminal(rule) => !nullable[rule],
    };
    let first_solid = rhs.iter().position(is_solid).unwrap_or(rhs.len());
    let last_solid = rhs.iter().rposition(is_solid).unwrap_or(0);
    for dot in 0..rhs.len() + 1 {
        items.push(Item {
            production: id,
            lhs: production.lhs,
            dot: dot as u32,
            next: rhs.get(dot).copied(),
            leading: dot <= first_solid,
            transparent: dot >= last_solid,
        });
    }
}

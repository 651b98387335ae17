//! Finds what is left of the `%inline` rules that a message may name.
//!
//! Most such rules are helpers whose names mean nothing to the writer of a text. So one is named only if it has a
//! `%label`, or if its name is one of a few common words.

use trilith_runtime::engine::names;

use super::rules::Part;
use crate::grammar::bits::{self, TerminalSet};
use crate::grammar::{Grammar, ItemId, Symbol};
use crate::lower::flat::InlinedRule;
use crate::support::hash::Map;
use crate::support::ids::Id;
use crate::support::source::Span;

const COMMON_PHRASES: [&str; 8] = [
    "a declaration",
    "a parameter",
    "a pattern",
    "a statement",
    "a type",
    "a value",
    "an argument",
    "an expression",
];

#[derive(Default)]
pub struct Inlined {
    parts: Vec<Part>,
    /// The index of the outermost part that starts at the dot of an item.
    starts: Map<ItemId, usize>,
}

impl Inlined {
    pub fn new(grammar: &Grammar) -> Inlined {
        let mut inlined = Inlined::default();
        let mut indexes: Map<Span, Option<usize>> = Map::default();
        for (id, production) in grammar.productions.entries() {
            production.for_each_recipe(&mut |recipe, offset| {
                let Some(rule) = &recipe.inlined_rule else {
                    return;
                };
                let entry = indexes.entry(rule.name.span);
                let index = *entry.or_insert_with(|| inlined.add_part(grammar, rule));
                if let (Some(index), true) = (index, recipe.width > 0) {
                    let symbols = &production.rhs[offset..offset + recipe.width];
                    add_first(grammar, symbols, &mut inlined.parts[index].first);
                    let item = ItemId::new(grammar.first_item[id].index() + offset);
                    inlined.starts.entry(item).or_insert(index);
                }
            });
        }
        inlined
    }

    fn add_part(&mut self, grammar: &Grammar, rule: &InlinedRule) -> Option<usize> {
        let own_phrase = names::noun_phrase(&names::split(&rule.name.text));
        if rule.phrase.is_none() && !COMMON_PHRASES.contains(&own_phrase.as_str()) {
            return None;
        }
        self.parts.push(Part {
            phrase: rule.phrase.clone().unwrap_or(own_phrase),
            is_labelled: rule.phrase.is_some(),
            first: grammar.no_terminals(),
        });
        Some(self.parts.len() - 1)
    }

    /// The rule that started at the dot of an item before it was inlined.
    pub fn at(&self, item: ItemId) -> Option<&Part> {
        let part = &self.parts[*self.starts.get(&item)?];
        (part.is_labelled || part.first.len() >= 2).then_some(part)
    }
}

/// Adds the terminals that can start a row of symbols.
fn add_first(grammar: &Grammar, symbols: &[Symbol], set: &mut TerminalSet) {
    for &symbol in symbols {
        match symbol {
            Symbol::Terminal(token) => set.insert(token),
            Symbol::Nonterminal(rule) => _ = bits::union(set.words_mut(), grammar.first(rule)),
        }
        if !grammar.is_nullable(symbol) {
            break;
        }
    }
}

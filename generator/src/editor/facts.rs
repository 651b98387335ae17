//! The types and FIRST sets of a grammar, which are known only while it has no errors.
//!
//! They are kept by how a symbol is written and not by its place, so that they still serve while the text is broken.

use crate::grammar::{Grammar, Symbol, bits};
use crate::lower::flat::{Origin, Type};
use crate::support::hash::Map;
use crate::support::ids::Id;
use crate::support::source::{FileId, Sources, Span};

#[derive(Default)]
pub struct Facts {
    /// What messages call each token.
    labels: Vec<String>,
    by_spelling: Map<(FileId, String), Fact>,
}

pub struct Fact {
    /// Missing if it is not known, or differs between the instances of a rule.
    pub ty: Option<String>,
    pub is_nullable: bool,
    first: Vec<u64>,
}

impl Facts {
    pub fn new(grammar: &Grammar, sources: &Sources) -> Facts {
        let mut facts = Facts {
            labels: grammar
                .terminals
                .iter()
                .map(|token| token.label().to_string())
                .collect(),
            by_spelling: Map::default(),
        };
        let mut add = |span: Span, ty: Option<&Type>, symbols: &[Symbol]| {
            if sources.is_grammar(span.file) {
                facts.add(grammar, key(sources, span), ty, symbols);
            }
        };
        for id in grammar.own_rules() {
            let rule = &grammar.nonterminals[id];
            if rule.origin == Origin::Own && !rule.name.contains('(') {
                add(rule.span, rule.ty.as_ref().ok(), &[Symbol::Nonterminal(id)]);
            }
        }
        for production in grammar.productions.iter() {
            production.for_each_recipe(&mut |recipe, offset| {
                for (operand, start) in recipe.placed_operands(offset) {
                    let symbols = &production.rhs[start..start + operand.width()];
                    let Some(inlined) = &operand.inlined else {
                        add(operand.span, type_of(grammar, symbols[0]), symbols);
                        continue;
                    };
                    add(operand.span, inlined.ty.as_ref(), symbols);
                    if let Some(rule) = &inlined.inlined_rule {
                        add(rule.name.span, inlined.ty.as_ref(), symbols);
                    }
                }
            });
        }
        facts
    }

    pub fn is_empty(&self) -> bool {
        self.by_spelling.is_empty()
    }

    /// What is known of the symbol or the call that is written at a place.
    pub fn of(&self, sources: &Sources, span: Span) -> Option<&Fact> {
        self.by_spelling.get(&key(sources, span))
    }

    pub fn first<'f>(&'f self, fact: &'f Fact) -> impl Iterator<Item = &'f str> {
        bits::ones(&fact.first).map(|token| self.labels[token].as_str())
    }

    /// Takes in one of the rows of symbols that something stands for.
    fn add(
        &mut self,
        grammar: &Grammar,
        key: (FileId, String),
        ty: Option<&Type>,
        symbols: &[Symbol],
    ) {
        let ty = ty.map(|ty| ty.rust.to_rust("ErrorRecovery").replace("__rt::", ""));
        let fact = self.by_spelling.entry(key).or_insert_with(|| Fact {
            ty: ty.clone(),
            is_nullable: false,
            first: bits::empty(grammar.terminals.len()),
        });
        if fact.ty != ty {
            fact.ty = None;
        }
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(token) => bits::insert(&mut fact.first, token.index()),
                Symbol::Nonterminal(rule) => _ = bits::union(&mut fact.first, grammar.first(rule)),
            }
            if !grammar.is_nullable(symbol) {
                return;
            }
        }
        fact.is_nullable = true;
    }
}

fn key(sources: &Sources, span: Span) -> (FileId, String) {
    let words: Vec<&str> = sources.text(span).split_whitespace().collect();
    (span.file, words.join(" "))
}

fn type_of(grammar: &Grammar, symbol: Symbol) -> Option<&Type> {
    match symbol {
        Symbol::Terminal(token) => grammar.terminals[token].ty.as_ref(),
        Symbol::Nonterminal(rule) => grammar.nonterminals[rule].ty.as_ref().ok(),
    }
}

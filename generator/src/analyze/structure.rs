//! Recursion and useless symbols.

use crate::grammar::graph::Graph;
use crate::grammar::{Grammar, NonterminalId, Symbol, productive};
use crate::support::diagnostic::Lint;
use crate::support::hash::Set;
use crate::support::ids::{Id, IdVec};

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Left,
    Right,
}

pub struct Recursion {
    pub rule: NonterminalId,
    /// The next rule on a way back to this one, unless one of its own productions does it.
    pub through: Option<NonterminalId>,
}

/// The rules that can derive something with themselves at one end.
pub fn recursion(grammar: &Grammar, side: Side) -> Vec<Recursion> {
    let graph = rules_at_the_end(grammar, side);
    let components = graph.components();
    let mut found = Vec::new();
    for rule in grammar.own_rules() {
        let successors = graph.successors(rule.index());
        let leads_back = |&next: &u32| components[next as usize] == components[rule.index()];
        if successors.contains(&rule.0) {
            found.push(Recursion {
                rule,
                through: None,
            });
        } else if let Some(next) = successors.iter().copied().find(leads_back) {
            found.push(Recursion {
                rule,
                through: Some(NonterminalId(next)),
            });
        }
    }
    found
}

/// Leads from each rule to those that can be at one end of its productions.
fn rules_at_the_end(grammar: &Grammar, side: Side) -> Graph {
    let mut edges = Vec::new();
    for production in grammar.productions.iter() {
        let mut symbols = production.rhs.clone();
        if side == Side::Right {
            symbols.reverse();
        }
        for symbol in symbols {
            if let Symbol::Nonterminal(inner) = symbol {
                edges.push((production.lhs.0, inner.0));
            }
            if !grammar.is_nullable(symbol) {
                break;
            }
        }
    }
    Graph::new(grammar.nonterminals.len(), &edges)
}

/// The names of the symbols that are in no derivation of a sentence. None is in both lists.
pub struct Useless {
    pub unproductive: Vec<String>,
    /// Also those that are reached only beside an unproductive one.
    pub unreachable: Vec<String>,
}

/// `lints` tells of the rules that never got into the flat grammar.
pub fn useless(grammar: &Grammar, lints: &[(Lint, String)]) -> Useless {
    let mut unproductive = Vec::new();
    let mut unreachable = Vec::new();
    for (lint, name) in lints {
        match lint {
            Lint::EmptyLanguage => unproductive.push(name.clone()),
            Lint::UnreachableRule => unreachable.push(name.clone()),
            _ => {}
        }
    }

    let productive = productive(grammar);
    let reached = reached_symbols(grammar, &productive);
    for rule in grammar.own_rules() {
        let symbol = Symbol::Nonterminal(rule);
        if !productive[rule] {
            unproductive.push(grammar.name(symbol).to_string());
        } else if !reached.contains(&symbol) {
            unreachable.push(grammar.name(symbol).to_string());
        }
    }
    for (token, _) in grammar.tokens() {
        let symbol = Symbol::Terminal(token);
        if !reached.contains(&symbol) {
            unreachable.push(grammar.name(symbol).to_string());
        }
    }

    let mut listed = Set::default();
    unproductive.retain(|name| listed.insert(name.clone()));
    unreachable.retain(|name| listed.insert(name.clone()));
    Useless {
        unproductive,
        unreachable,
    }
}

/// The symbols that a start symbol leads to, through productions that derive some sentence.
fn reached_symbols(grammar: &Grammar, productive: &IdVec<NonterminalId, bool>) -> Set<Symbol> {
    let is_productive = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(_) => true,
        Symbol::Nonterminal(rule) => productive[rule],
    };
    let mut reached = Set::default();
    let mut work = Vec::new();
    for start in &grammar.starts {
        work.push(Symbol::Nonterminal(start.symbol));
    }
    while let Some(symbol) = work.pop() {
        let is_new = reached.insert(symbol);
        if is_new && let Symbol::Nonterminal(rule) = symbol {
            for production in grammar.productions_of(rule) {
                if production.rhs.iter().all(is_productive) {
                    work.extend_from_slice(&production.rhs);
                }
            }
        }
    }
    reached
}

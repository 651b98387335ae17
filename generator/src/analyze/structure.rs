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
    let mut edges = Vec::new();
    for production in grammar.productions.iter() {
        let mut symbols = production.rhs.iter();
        while let Some(&Symbol::Nonterminal(inner)) = if side == Side::Left {
            symbols.next()
        } else {
            symbols.next_back()
        } {
            edges.push((production.lhs.0, inner.0));
            if !grammar.nullable[inner] {
                break;
            }
        }
    }
    let graph = Graph::new(grammar.nonterminals.len(), &edges);
    let components = graph.components();
    let of = |rule: NonterminalId| {
        let inner = graph.successors(rule.index());
        let next = inner
            .iter()
            .find(|&&inner| components[inner as usize] == components[rule.index()])?;
        Some(Recursion {
            rule,
            through: (!inner.contains(&rule.0)).then_some(NonterminalId(*next)),
        })
    };
    grammar.own_rules().filter_map(of).collect()
}

/// The names of the symbols that are in no derivation of a sentence.
pub struct Useless {
    pub unproductive: Vec<String>,
    /// Also those that are reached only beside an unproductive one.
    pub unreachable: Vec<String>,
}

/// `lints` tells of the rules that never got into the flat grammar.
pub fn useless(grammar: &Grammar, lints: &[(Lint, String)]) -> Useless {
    let productive = productive(grammar);
    let is_productive =
        |symbol: &Symbol| !matches!(*symbol, Symbol::Nonterminal(rule) if !productive[rule]);
    let mut reached: IdVec<NonterminalId, bool> = IdVec::filled(false, grammar.nonterminals.len());
    let mut tokens = grammar.no_terminals();
    let mut work: Vec<Symbol> = grammar
        .starts
        .iter()
        .map(|start| Symbol::Nonterminal(start.symbol))
        .collect();
    while let Some(symbol) = work.pop() {
        match symbol {
            Symbol::Terminal(token) => tokens.insert(token),
            Symbol::Nonterminal(rule) if std::mem::replace(&mut reached[rule], true) => {}
            Symbol::Nonterminal(rule) => {
                let sides = grammar.nonterminals[rule]
                    .productions
                    .iter()
                    .map(|&id| &grammar.productions[id].rhs);
                work.extend(sides.filter(|rhs| rhs.iter().all(is_productive)).flatten());
            }
        }
    }
    let mut seen = Set::default();
    let mut names = |wanted: Lint, symbols: Vec<Symbol>| {
        let linted = lints
            .iter()
            .filter(|(lint, _)| *lint == wanted)
            .map(|(_, name)| name.clone());
        let all = linted.chain(
            symbols
                .into_iter()
                .map(|symbol| grammar.name(symbol).to_string()),
        );
        all.filter(|name| seen.insert(name.clone())).collect()
    };
    let unproductive = names(
        Lint::EmptyLanguage,
        grammar
            .own_rules()
            .filter(|&rule| !productive[rule])
            .map(Symbol::Nonterminal)
            .collect(),
    );
    let rules = grammar
        .own_rules()
        .filter(|&rule| !reached[rule])
        .map(Symbol::Nonterminal);
    let unused = grammar
        .tokens()
        .filter(|&(token, _)| !tokens.contains(token))
        .map(|(token, _)| Symbol::Terminal(token));
    Useless {
        unproductive,
        unreachable: names(Lint::UnreachableRule, rules.chain(unused).collect()),
    }
}

//! Which rules are nullable or productive, and FIRST, each in time linear in the grammar.

use super::bits::BitMatrix;
use super::graph::Graph;
use crate::lower::flat::{FlatGrammar, NonterminalId, ProductionId, Symbol};
use crate::support::ids::{Id, IdVec};

/// The nonterminals that derive the empty sentence.
pub fn nullable(grammar: &FlatGrammar) -> IdVec<NonterminalId, bool> {
    deriving(grammar, Goal::EmptySentence)
}

/// The nonterminals that derive some sentence.
pub fn productive(grammar: &FlatGrammar) -> IdVec<NonterminalId, bool> {
    deriving(grammar, Goal::AnySentence)
}

#[derive(Clone, Copy)]
enum Goal {
    EmptySentence,
    AnySentence,
}

/// A rule meets the goal once all the symbols of one of its productions do.
fn deriving(grammar: &FlatGrammar, goal: Goal) -> IdVec<NonterminalId, bool> {
    let mut derives = IdVec::filled(false, grammar.nonterminals.len());
    let mut users: IdVec<NonterminalId, Vec<ProductionId>> =
        IdVec::filled(Vec::new(), grammar.nonterminals.len());
    // How many symbols of each production are not known to meet the goal.
    let mut missing: IdVec<ProductionId, usize> = IdVec::default();
    let mut ready = Vec::new();
    for (id, production) in grammar.productions.entries() {
        let mut count = 0;
        for &symbol in &production.rhs {
            match (symbol, goal) {
                (Symbol::Nonterminal(rule), _) => {
                    users[rule].push(id);
                    count += 1;
                }
                (Symbol::Terminal(_), Goal::EmptySentence) => count += 1,
                (Symbol::Terminal(_), Goal::AnySentence) => {}
            }
        }
        missing.push(count);
        if count == 0 {
            ready.push(production.lhs);
        }
    }
    while let Some(rule) = ready.pop() {
        if derives[rule] {
            continue;
        }
        derives[rule] = true;
        for &user in &users[rule] {
            missing[user] -= 1;
            if missing[user] == 0 {
                ready.push(grammar.productions[user].lhs);
            }
        }
    }
    derives
}

/// FIRST, with a row for each nonterminal.
pub fn first(grammar: &FlatGrammar, nullable: &IdVec<NonterminalId, bool>) -> BitMatrix {
    let mut sets = BitMatrix::new(grammar.nonterminals.len(), grammar.terminals.len());
    // An edge leads from a rule to one whose FIRST it includes.
    let mut edges = Vec::new();
    for production in grammar.productions.iter() {
        for &symbol in &production.rhs {
            match symbol {
                Symbol::Terminal(terminal) => {
                    sets.insert(production.lhs.index(), terminal.index());
                    break;
                }
                Symbol::Nonterminal(inner) => {
                    edges.push((production.lhs.0, inner.0));
                    if !nullable[inner] {
                        break;
                    }
                }
            }
        }
    }
    Graph::new(grammar.nonterminals.len(), &edges).propagate(&mut sets);
    sets
}

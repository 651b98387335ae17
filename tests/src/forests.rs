//! All parses of a sentence at once: the values of the random `%glr` grammars, and a plain reference for them.

use std::collections::HashMap;
use std::ops::Range;

use crate::owned::Owned;
use crate::random::{Grammar, Symbol, digest};

/// A set of trees. Each tree weighs the product of the weights of its nodes, which depend on their spans.
#[derive(Clone, Debug, PartialEq)]
pub struct Trees {
    pub count: u64,
    /// That of all trees together.
    weight: Owned,
}

impl Trees {
    pub fn token(value: usize) -> Trees {
        Trees {
            count: 1,
            weight: Owned::new(2 * value + 3),
        }
    }

    /// What an action does.
    pub fn node(production: usize, span: Range<usize>, children: Vec<Trees>) -> Trees {
        let mut count = 1_u64;
        let mut weight = digest(production, &[span.start, span.end]) | 1;
        for child in children {
            count = count.wrapping_mul(child.count);
            weight = weight.wrapping_mul(child.weight.number());
        }
        let weight = Owned::new(weight);
        Trees { count, weight }
    }

    /// What `%merge` does.
    pub fn merge(self, other: Trees) -> Trees {
        Trees {
            count: self.count.wrapping_add(other.count),
            weight: Owned::new(self.weight.number().wrapping_add(other.weight.number())),
        }
    }
}

/// The parses of some tokens that `%dprec` leaves.
#[derive(Clone)]
struct Best {
    /// The number of the top production, and the sum of all numbers.
    rank: (usize, usize),
    trees: Trees,
}

/// Tries every production on every way to divide every part of a sentence.
pub struct Divider<'a> {
    grammar: &'a Grammar,
    sentence: &'a [usize],
    nullable: Vec<bool>,
    known: HashMap<(usize, Range<usize>), Option<Best>>,
}

impl Divider<'_> {
    /// The token at the index `i` has the value `i` and the span `2 * i..2 * i + 1`. The grammar must have no cycle.
    pub fn trees(grammar: &Grammar, sentence: &[usize]) -> Option<Trees> {
        let mut divider = Divider {
            grammar,
            sentence,
            nullable: vec![false; grammar.rules],
            known: HashMap::new(),
        };
        for _ in 0..grammar.rules {
            for production in &grammar.productions {
                let is_nullable = production.rhs.iter().all(|&each| divider.is_nullable(each));
                divider.nullable[production.lhs] |= is_nullable;
            }
        }
        Some(divider.best(Symbol::Rule(0), 0..sentence.len())?.trees)
    }

    fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Rule(rule) if self.nullable[rule])
    }

    fn best(&mut self, symbol: Symbol, tokens: Range<usize>) -> Option<Best> {
        let rule = match symbol {
            Symbol::Rule(rule) => rule,
            Symbol::Token(token) => {
                return (self.sentence[tokens.clone()] == [token]).then(|| Best {
                    rank: (0, 0),
                    trees: Trees::token(tokens.start),
                });
            }
        };
        if let Some(known) = self.known.get(&(rule, tokens.clone())) {
            return known.clone();
        }
        let end = (2 * tokens.end).saturating_sub(1);
        let span = (2 * tokens.start).min(end)..end;
        let mut best: Option<Best> = None;
        let grammar = self.grammar;
        for (index, production) in grammar.productions.iter().enumerate() {
            if production.lhs != rule {
                continue;
            }
            for children in self.divisions(&production.rhs, tokens.clone()) {
                let sum: usize = children.iter().map(|child| child.rank.1).sum();
                let rank = (production.rank, production.rank + sum);
                let children = children.into_iter().map(|child| child.trees).collect();
                let trees = Trees::node(index, span.clone(), children);
                best = Some(match best {
                    Some(old) if old.rank > rank => old,
                    Some(old) if old.rank == rank => Best {
                        rank,
                        trees: old.trees.merge(trees),
                    },
                    _ => Best { rank, trees },
                });
            }
        }
        self.known.insert((rule, tokens), best.clone());
        best
    }

    /// The children for each way in which some symbols cover some tokens.
    fn divisions(&mut self, symbols: &[Symbol], tokens: Range<usize>) -> Vec<Vec<Best>> {
        let Some((&last, others)) = symbols.split_last() else {
            return vec![Vec::new(); usize::from(tokens.is_empty())];
        };
        let mut divisions = Vec::new();
        for middle in tokens.start..=tokens.end {
            // Ruling these out first keeps a rule from being tried on the tokens that it is being tried on.
            let lacks_last = middle == tokens.end && !self.is_nullable(last);
            let lacks_others =
                middle == tokens.start && !others.iter().all(|&other| self.is_nullable(other));
            if lacks_last || lacks_others {
                continue;
            }
            if let Some(child) = self.best(last, middle..tokens.end) {
                for mut children in self.divisions(others, tokens.start..middle) {
                    children.push(child.clone());
                    divisions.push(children);
                }
            }
        }
        divisions
    }
}

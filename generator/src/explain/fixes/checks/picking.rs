//! Tells which tree of an ambiguous example the parser builds after a fix.
//!
//! The fix may have rewritten the rules, so trees are compared by their phrases: which tokens each covers, and failing
//! that, what its rule is called.

use super::probes::Probe;
use crate::automaton::recogniser::{Recognition, derive};
use crate::explain::explanation::{Explanation, Reading};
use crate::explain::fixes::subject::Subject;
use crate::grammar::tree::Step;
use crate::grammar::{Grammar, ProductionId, Symbol};

#[derive(PartialEq)]
struct Phrase<'a> {
    start: usize,
    end: usize,
    rule: &'a str,
    symbols: usize,
}

impl<'a> Phrase<'a> {
    fn of(grammar: &'a Grammar, id: ProductionId, start: usize, end: usize) -> Phrase<'a> {
        let production = &grammar.productions[id];
        Phrase {
            start,
            end,
            rule: grammar.nonterminals[production.lhs].rule_name(),
            symbols: production.rhs.len(),
        }
    }
}

/// The index of the reading that is nearest to what `new` builds. The parser must be unable to loop.
pub fn picked_reading(
    old: Subject<'_>,
    new: Subject<'_>,
    explanation: &Explanation,
) -> Option<usize> {
    let Probe { start, tokens } = Probe::of(old.grammar, &explanation.readings[0].sentence)?;
    let mut reductions = Vec::new();
    if derive(new.grammar, new.automaton, start, &tokens, &mut reductions) != Recognition::Accepted
    {
        return None;
    }
    let built = phrases_of_parse(new.grammar, reductions, tokens.len());
    let distance = |reading: &Reading| {
        let mut uncovered = 0;
        let mut renamed = 0;
        for phrase in phrases_of_reading(old.grammar, reading) {
            let covers =
                |other: &Phrase<'_>| (other.start, other.end) == (phrase.start, phrase.end);
            uncovered += usize::from(phrase.end > phrase.start + 1 && !built.iter().any(covers));
            renamed += usize::from(!built.contains(&phrase));
        }
        (uncovered, renamed)
    };
    let first = distance(&explanation.readings[0]);
    let second = distance(&explanation.readings[1]);
    (first != second).then_some(usize::from(second < first))
}

fn phrases_of_reading<'a>(grammar: &'a Grammar, reading: &Reading) -> Vec<Phrase<'a>> {
    let mut phrases = Vec::new();
    let mut open = Vec::new();
    let mut position = 0;
    for &step in &reading.sentence.0 {
        match step {
            Step::Open(id) => open.push((id, position)),
            Step::Leaf(_) => position += 1,
            Step::Close => {
                phrases.extend(
                    open.pop()
                        .map(|(id, start)| Phrase::of(grammar, id, start, position)),
                );
            }
            Step::Dot => {}
        }
    }
    phrases
}

/// Backwards, the reductions of a parse are a derivation that always expands the last rule.
fn phrases_of_parse(
    grammar: &Grammar,
    mut reductions: Vec<ProductionId>,
    length: usize,
) -> Vec<Phrase<'_>> {
    struct Open {
        production: ProductionId,
        end: usize,
        symbols_left: usize,
    }
    let mut phrases = Vec::new();
    let mut open: Vec<Open> = Vec::new();
    let mut position = length;
    while let Some(production) = reductions.pop() {
        open.push(Open {
            production,
            end: position,
            symbols_left: grammar.productions[production].rhs.len(),
        });
        while let Some(node) = open.last_mut() {
            if node.symbols_left == 0 {
                phrases.push(Phrase::of(grammar, node.production, position, node.end));
                open.pop();
                continue;
            }
            node.symbols_left -= 1;
            match grammar.productions[node.production].rhs[node.symbols_left] {
                Symbol::Terminal(_) => position -= 1,
                Symbol::Nonterminal(_) => break,
            }
        }
    }
    phrases
}

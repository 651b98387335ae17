//! The least k for which a grammar is LL(k) or LR(k), by the canonical constructions (Aho and Ullman, "The
//! Theory of Parsing, Translation, and Compiling", 1972). Both can be exponential, so they run on a budget.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::grammar::{Grammar, ItemId, NonterminalId, Symbol, TerminalId};
use crate::support::hash::Set;
use crate::support::ids::IdVec;

pub const MOST: usize = 3;

#[derive(Clone, Copy)]
pub enum Least {
    Is(usize),
    /// No k up to [`MOST`] will do.
    Beyond,
    /// The budget ran out on this k, and no lower one will do.
    Unknown(usize),
}

/// Up to k terminals, and then `None`s.
type Word = [Option<TerminalId>; MOST];
type Words = BTreeSet<Word>;

const EMPTY: Word = [None; MOST];

struct OutOfSteps;

struct Search<'g> {
    grammar: &'g Grammar,
    k: usize,
    steps: usize,
    /// FIRST_k of what follows the dot.
    first: IdVec<ItemId, Words>,
}

/// For a grammar that is not LL(1).
pub fn least_ll(grammar: &Grammar, budget: usize) -> Least {
    least(grammar, budget, |search| search.is_ll())
}

/// For a grammar that is not LR(1).
pub fn least_lr(grammar: &Grammar, budget: usize) -> Least {
    least(grammar, budget, |search| search.is_lr())
}

fn least(
    grammar: &Grammar,
    mut steps: usize,
    test: fn(&mut Search<'_>) -> Result<bool, OutOfSteps>,
) -> Least {
    for k in 2..=MOST {
        let mut search = Search {
            grammar,
            k,
            steps,
            first: IdVec::filled(Words::new(), grammar.items.len()),
        };
        match search.find_first().and_then(|()| test(&mut search)) {
            Ok(true) => return Least::Is(k),
            Ok(false) => steps = search.steps,
            Err(OutOfSteps) => return Least::Unknown(k),
        }
    }
    Least::Beyond
}

fn single(token: TerminalId) -> Words {
    [[Some(token), None, None]].into()
}

impl Search<'_> {
    fn spend(&mut self, steps: usize) -> Result<(), OutOfSteps> {
        self.steps = self.steps.checked_sub(steps + 1).ok_or(OutOfSteps)?;
        Ok(())
    }

    /// Each word of `left` and then each of `right`, cut to k.
    fn join(&mut self, left: &Words, right: &Words) -> Result<Words, OutOfSteps> {
        let mut joined = Words::new();
        for start in left {
            let length = start.iter().flatten().count();
            let wanted = if length == self.k {
                right.len().min(1)
            } else {
                right.len()
            };
            self.spend(wanted)?;
            joined.extend(right.iter().take(wanted).map(|end| {
                let mut word = *start;
                word[length..self.k].copy_from_slice(&end[..self.k - length]);
                word
            }));
        }
        Ok(joined)
    }

    /// What can come at the dot of an item, if `then` follows its production.
    fn ahead(&mut self, item: ItemId, then: &Words) -> Result<Words, OutOfSteps> {
        let first = std::mem::take(&mut self.first[item]);
        let joined = self.join(&first, then);
        self.first[item] = first;
        joined
    }

    fn find_first(&mut self) -> Result<(), OutOfSteps> {
        let grammar = self.grammar;
        let mut rules: IdVec<NonterminalId, Words> =
            IdVec::filled(Words::new(), grammar.nonterminals.len());
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for id in grammar.items.ids().rev() {
                let item = grammar.items[id];
                let rest = item
                    .next
                    .map(|_| self.first[id.advanced()].clone())
                    .unwrap_or_default();
                self.spend(rest.len())?;
                self.first[id] = match item.next {
                    None => [EMPTY].into(),
                    Some(Symbol::Terminal(token)) => self.join(&single(token), &rest)?,
                    Some(Symbol::Nonterminal(rule)) => self.join(&rules[rule], &rest)?,
                };
                if item.dot == 0 {
                    self.first[id]
                        .iter()
                        .for_each(|&word| grew |= rules[item.lhs].insert(word));
                }
            }
        }
        Ok(())
    }

    /// No two productions of a rule may be able to start alike, in any context that the rule can have.
    fn is_ll(&mut self) -> Result<bool, OutOfSteps> {
        let grammar = self.grammar;
        let mut work: VecDeque<_> = grammar
            .starts
            .iter()
            .map(|start| (start.symbol, single(grammar.end())))
            .collect();
        let mut seen = Set::default();
        while let Some((rule, then)) = work.pop_front() {
            let mut claimed = Words::new();
            for &production in &grammar.nonterminals[rule].productions {
                let mut item = grammar.first_item[production];
                if !self
                    .ahead(item, &then)?
                    .into_iter()
                    .all(|word| claimed.insert(word))
                {
                    return Ok(false);
                }
                for &symbol in &grammar.productions[production].rhs {
                    item = item.advanced();
                    if let Symbol::Nonterminal(inner) = symbol {
                        let context = (inner, self.ahead(item, &then)?);
                        work.extend(seen.insert(context.clone()).then_some(context));
                    }
                }
            }
        }
        Ok(true)
    }

    /// No state of the canonical LR(k) automaton may have two actions on one word.
    fn is_lr(&mut self) -> Result<bool, OutOfSteps> {
        let grammar = self.grammar;
        let kernel =
            |production| BTreeMap::from([(grammar.first_item[production], single(grammar.end()))]);
        let mut work: VecDeque<_> = grammar
            .starts
            .iter()
            .map(|start| kernel(start.production))
            .collect();
        let mut seen = Set::default();
        while let Some(kernel) = work.pop_front() {
            let (mut shifted, mut reduced) = (Words::new(), Words::new());
            let mut successors: BTreeMap<Symbol, BTreeMap<ItemId, Words>> = BTreeMap::new();
            for (item, then) in self.close(kernel)? {
                self.spend(then.len())?;
                let Some(symbol) = grammar.items[item].next else {
                    if !then.into_iter().all(|word| reduced.insert(word)) {
                        return Ok(false);
                    }
                    continue;
                };
                if let Symbol::Terminal(_) = symbol {
                    shifted.extend(self.ahead(item, &then)?);
                }
                successors
                    .entry(symbol)
                    .or_default()
                    .insert(item.advanced(), then);
            }
            if !shifted.is_disjoint(&reduced) {
                return Ok(false);
            }
            work.extend(
                successors
                    .into_values()
                    .filter(|kernel| seen.insert(kernel.clone())),
            );
        }
        Ok(true)
    }

    fn close(
        &mut self,
        kernel: BTreeMap<ItemId, Words>,
    ) -> Result<BTreeMap<ItemId, Words>, OutOfSteps> {
        let grammar = self.grammar;
        let (mut work, mut items): (Vec<_>, BTreeMap<ItemId, Words>) =
            (kernel.into_iter().collect(), BTreeMap::new());
        while let Some((item, mut fresh)) = work.pop() {
            self.spend(fresh.len())?;
            let known = items.entry(item).or_default();
            fresh.retain(|&word| known.insert(word));
            if let Some(Symbol::Nonterminal(rule)) =
                grammar.items[item].next.filter(|_| !fresh.is_empty())
            {
                let (then, productions) = (
                    self.ahead(item.advanced(), &fresh)?,
                    &grammar.nonterminals[rule].productions,
                );
                self.spend(then.len() * productions.len())?;
                work.extend(
                    productions
                        .iter()
                        .map(|&production| (grammar.first_item[production], then.clone())),
                );
            }
        }
        Ok(items)
    }
}

//! The least k for which a grammar is LL(k) or LR(k), by the canonical constructions (Aho and Ullman,
//! "The Theory of Parsing, Translation, and Compiling", 1972). Both can be exponential, so they run
//! on a budget.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::grammar::{Grammar, ItemId, NonterminalId, Symbol, TerminalId};
use crate::support::hash::Set;
use crate::support::ids::IdVec;

/// The highest k that is tried.
pub const MOST: usize = 3;

#[derive(Clone, Copy)]
pub enum Least {
    Is(usize),
    /// No k up to [`MOST`] will do.
    Beyond,
    /// The budget ran out on this k, and no lower one will do.
    Unknown(usize),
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
    budget: usize,
    is_in_class: fn(&mut Search<'_>) -> Result<bool, OutOfSteps>,
) -> Least {
    let mut steps_left = budget;
    for k in 2..=MOST {
        let mut search = Search {
            grammar,
            k,
            steps_left,
            first: IdVec::filled(Words::new(), grammar.items.len()),
        };
        match search.find_first().and_then(|()| is_in_class(&mut search)) {
            Ok(true) => return Least::Is(k),
            Ok(false) => steps_left = search.steps_left,
            Err(OutOfSteps) => return Least::Unknown(k),
        }
    }
    Least::Beyond
}

/// Up to k terminals, and then `None`s.
type Word = [Option<TerminalId>; MOST];
type Words = BTreeSet<Word>;
/// LR(k) items: each LR(0) item with the words that can follow its production.
type Items = BTreeMap<ItemId, Words>;

const EMPTY: Word = [None; MOST];

/// The set whose only word is `token`.
fn just(token: TerminalId) -> Words {
    let mut word = EMPTY;
    word[0] = Some(token);
    Words::from([word])
}

/// Adds `words` to `claimed`, and returns whether all of them were new.
fn claim(claimed: &mut Words, words: Words) -> bool {
    for word in words {
        if !claimed.insert(word) {
            return false;
        }
    }
    true
}

/// A rule at some place of a leftmost derivation.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Context {
    rule: NonterminalId,
    follow: Words,
}

struct OutOfSteps;

/// The work for one value of k.
struct Search<'g> {
    grammar: &'g Grammar,
    k: usize,
    steps_left: usize,
    /// FIRST_k of what follows the dot of each item.
    first: IdVec<ItemId, Words>,
}

impl Search<'_> {
    /// Pays for an operation on so many words.
    fn spend(&mut self, words: usize) -> Result<(), OutOfSteps> {
        self.steps_left = self.steps_left.checked_sub(words + 1).ok_or(OutOfSteps)?;
        Ok(())
    }

    /// Each word of `left` and then each of `right`, cut to k.
    fn concatenate(&mut self, left: &Words, right: &Words) -> Result<Words, OutOfSteps> {
        let mut joined = Words::new();
        for start in left {
            let length = start.iter().flatten().count();
            // A full word comes out the same whatever follows it, so one ending is enough.
            let endings = if length == self.k {
                right.len().min(1)
            } else {
                right.len()
            };
            self.spend(endings)?;
            for ending in right.iter().take(endings) {
                let mut word = *start;
                word[length..self.k].copy_from_slice(&ending[..self.k - length]);
                joined.insert(word);
            }
        }
        Ok(joined)
    }

    /// What can come at the dot of an item, if `follow` comes after its production.
    fn words_at_dot(&mut self, item: ItemId, follow: &Words) -> Result<Words, OutOfSteps> {
        // The set is taken out for a moment, because `concatenate` needs all of `self`.
        let first = std::mem::take(&mut self.first[item]);
        let joined = self.concatenate(&first, follow);
        self.first[item] = first;
        joined
    }

    /// Fills `first`, by going over the grammar until the set of no rule grows.
    fn find_first(&mut self) -> Result<(), OutOfSteps> {
        let grammar = self.grammar;
        let mut of_rule: IdVec<NonterminalId, Words> =
            IdVec::filled(Words::new(), grammar.nonterminals.len());
        let mut grew = true;
        while grew {
            grew = false;
            for id in grammar.items.ids().rev() {
                let item = grammar.items[id];
                let rest = match item.next {
                    Some(_) => self.first[id.advanced()].clone(),
                    None => Words::new(),
                };
                self.spend(rest.len())?;
                self.first[id] = match item.next {
                    None => Words::from([EMPTY]),
                    Some(Symbol::Terminal(token)) => self.concatenate(&just(token), &rest)?,
                    Some(Symbol::Nonterminal(rule)) => self.concatenate(&of_rule[rule], &rest)?,
                };
                if item.dot == 0 {
                    for &word in &self.first[id] {
                        grew |= of_rule[item.lhs].insert(word);
                    }
                }
            }
        }
        Ok(())
    }

    /// No two productions of a rule may be able to start alike, in any context that the rule can have.
    fn is_ll(&mut self) -> Result<bool, OutOfSteps> {
        let grammar = self.grammar;
        let mut work = VecDeque::new();
        for start in &grammar.starts {
            work.push_back(Context {
                rule: start.symbol,
                follow: just(grammar.end()),
            });
        }
        let mut seen = Set::default();
        while let Some(Context { rule, follow }) = work.pop_front() {
            let mut claimed = Words::new();
            for &production in &grammar.nonterminals[rule].productions {
                let mut item = grammar.first_item[production];
                if !claim(&mut claimed, self.words_at_dot(item, &follow)?) {
                    return Ok(false);
                }
                for &symbol in &grammar.productions[production].rhs {
                    item = item.advanced();
                    let Symbol::Nonterminal(inner) = symbol else {
                        continue;
                    };
                    let context = Context {
                        rule: inner,
                        follow: self.words_at_dot(item, &follow)?,
                    };
                    if seen.insert(context.clone()) {
                        work.push_back(context);
                    }
                }
            }
        }
        Ok(true)
    }

    /// No state of the canonical LR(k) automaton may have two actions on one word.
    fn is_lr(&mut self) -> Result<bool, OutOfSteps> {
        let grammar = self.grammar;
        let mut work = VecDeque::new();
        for start in &grammar.starts {
            let item = grammar.first_item[start.production];
            work.push_back(Items::from([(item, just(grammar.end()))]));
        }
        let mut seen = Set::default();
        while let Some(kernel) = work.pop_front() {
            let mut shifted = Words::new();
            let mut reduced = Words::new();
            let mut successors: BTreeMap<Symbol, Items> = BTreeMap::new();
            for (item, follow) in self.closure(kernel)? {
                self.spend(follow.len())?;
                let Some(symbol) = grammar.items[item].next else {
                    if !claim(&mut reduced, follow) {
                        return Ok(false);
                    }
                    continue;
                };
                if let Symbol::Terminal(_) = symbol {
                    shifted.extend(self.words_at_dot(item, &follow)?);
                }
                let successor = successors.entry(symbol).or_default();
                successor.insert(item.advanced(), follow);
            }
            if !shifted.is_disjoint(&reduced) {
                return Ok(false);
            }
            for successor in successors.into_values() {
                if seen.insert(successor.clone()) {
                    work.push_back(successor);
                }
            }
        }
        Ok(true)
    }

    /// A kernel and all that it predicts.
    fn closure(&mut self, kernel: Items) -> Result<Items, OutOfSteps> {
        let grammar = self.grammar;
        let mut items = Items::new();
        let mut work: Vec<(ItemId, Words)> = kernel.into_iter().collect();
        while let Some((item, mut follow)) = work.pop() {
            self.spend(follow.len())?;
            // Only the words that are new to the item need to be passed on.
            let known = items.entry(item).or_default();
            follow.retain(|&word| known.insert(word));
            if !follow.is_empty()
                && let Some(Symbol::Nonterminal(rule)) = grammar.items[item].next
            {
                let inner_follow = self.words_at_dot(item.advanced(), &follow)?;
                let productions = &grammar.nonterminals[rule].productions;
                self.spend(inner_follow.len() * productions.len())?;
                for &production in productions {
                    work.push((grammar.first_item[production], inner_follow.clone()));
                }
            }
        }
        Ok(items)
    }
}

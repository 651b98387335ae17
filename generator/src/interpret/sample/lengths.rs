//! Which lengths of sentence each rule has, and random sentences of a given length.
//!
//! The lengths of a context-free language repeat from some point on (Parikh, 1966). They are worked out up to
//! [`EXACT`], and beyond that taken to repeat every [`PERIOD`]. Where that is wrong, a draw fails.

use std::collections::VecDeque;

use crate::grammar::bits::BitMatrix;
use crate::grammar::graph::Graph;
use crate::grammar::{Grammar, ItemId, NonterminalId, Symbol, TerminalId};
use crate::support::ids::{Id, IdVec};
use crate::support::random::Random;

const EXACT: usize = 500;
const PERIOD: usize = 120;

pub struct Lengths<'g> {
    grammar: &'g Grammar,
    known: usize,
    /// In order.
    rules: IdVec<NonterminalId, Vec<usize>>,
    /// Of what follows the dot.
    items: BitMatrix,
}

impl<'g> Lengths<'g> {
    pub fn new(grammar: &'g Grammar, wanted: usize) -> Self {
        let known = wanted.saturating_add(PERIOD).min(EXACT);
        let (rules, items) = (
            IdVec::filled(Vec::new(), grammar.nonterminals.len()),
            BitMatrix::new(grammar.items.len(), known + 1),
        );
        let mut lengths = Lengths {
            grammar,
            known,
            rules,
            items,
        };
        let uses = grammar.items.iter().filter_map(|item| {
            if let Some(Symbol::Nonterminal(inner)) = item.next {
                Some((item.lhs.0, inner.0))
            } else {
                None
            }
        });
        let uses: Vec<(u32, u32)> = uses.collect();
        let graph = Graph::new(grammar.nonterminals.len(), &uses);
        let components = graph.components();
        let inner = uses
            .iter()
            .filter(|&&(user, used)| components[user as usize] == components[used as usize]);
        let users = Graph::new(
            graph.nodes(),
            &inner.map(|&(user, used)| (used, user)).collect::<Vec<_>>(),
        );
        let mut queued = vec![false; graph.nodes()];
        graph.for_each_component(|rules| {
            for length in 0..=known {
                let mut work: VecDeque<u32> = rules.iter().copied().collect();
                rules.iter().for_each(|&rule| queued[rule as usize] = true);
                while let Some(rule) = work.pop_front() {
                    queued[rule as usize] = false;
                    if lengths.grow(NonterminalId(rule), length) {
                        let users = users.successors(rule as usize).iter();
                        work.extend(
                            users.filter(|&&user| {
                                !std::mem::replace(&mut queued[user as usize], true)
                            }),
                        );
                    }
                }
            }
        });
        lengths
    }

    /// Returns whether the rule has gained the length.
    fn grow(&mut self, rule: NonterminalId, length: usize) -> bool {
        let (grammar, mut has) = (self.grammar, false);
        for &production in &grammar.nonterminals[rule].productions {
            let first = grammar.first_item[production];
            for item in (first.0..=grammar.last_item(production).0)
                .rev()
                .map(ItemId)
            {
                let fits =
                    |own: usize| own <= length && self.item_has(item.advanced(), length - own);
                if match grammar.items[item].next {
                    None => length == 0,
                    Some(Symbol::Terminal(token)) => token != grammar.error() && fits(1),
                    Some(Symbol::Nonterminal(inner))
                        if grammar.items[item.advanced()].next.is_none() =>
                    {
                        self.has(inner, length)
                    }
                    Some(Symbol::Nonterminal(inner)) => {
                        self.item_has(item, length)
                            || self.rules[inner].iter().any(|&own| fits(own))
                    }
                } {
                    self.items.insert(item.index(), length);
                }
            }
            has |= self.item_has(first, length);
        }
        let is_new = has && self.rules[rule].last() != Some(&length);
        self.rules[rule].extend(is_new.then_some(length));
        is_new
    }

    fn folded(&self, length: usize) -> usize {
        length - length.saturating_sub(self.known).div_ceil(PERIOD) * PERIOD
    }

    fn item_has(&self, item: ItemId, length: usize) -> bool {
        self.items.contains(item.index(), self.folded(length))
    }

    fn has(&self, rule: NonterminalId, length: usize) -> bool {
        self.rules[rule].binary_search(&self.folded(length)).is_ok()
    }

    /// The length nearest to `wanted` that a rule has.
    pub fn nearest(&self, rule: NonterminalId, wanted: usize) -> Option<usize> {
        let around =
            (0..=PERIOD).flat_map(|distance| [wanted.saturating_sub(distance), wanted + distance]);
        around
            .chain(self.rules[rule].iter().copied())
            .filter(|&length| self.has(rule, length))
            .min_by_key(|length| length.abs_diff(wanted))
    }

    /// Every production that can give the length is equally likely, and so is every way to share it out.
    pub fn draw(
        &self,
        rule: NonterminalId,
        length: usize,
        random: &mut Random,
    ) -> Option<Vec<TerminalId>> {
        let grammar = self.grammar;
        let (mut tokens, mut work) = (Vec::new(), vec![(Symbol::Nonterminal(rule), length)]);
        // Going round cycles is a random walk, which may be a very long one.
        for _ in 0..(length + 1).saturating_mul(1_000 + 2 * grammar.nonterminals.len()) {
            let (rule, mut left) = match work.pop() {
                None => return Some(tokens),
                Some((Symbol::Terminal(token), _)) => {
                    tokens.push(token);
                    continue;
                }
                Some((Symbol::Nonterminal(rule), length)) => (rule, length),
            };
            let firsts = grammar.nonterminals[rule]
                .productions
                .iter()
                .map(|&production| grammar.first_item[production]);
            let (mut item, mark) = (
                random.pick(firsts.filter(|&item| self.item_has(item, left)))?,
                work.len(),
            );
            while let Some(symbol) = grammar.items[item].next {
                item = item.advanced();
                let own = if let Symbol::Nonterminal(inner) = symbol {
                    self.share(inner, item, left, random)?
                } else {
                    1
                };
                left = left.checked_sub(own)?;
                work.extend((own > 0).then_some((symbol, own)));
            }
            work[mark..].reverse();
        }
        None
    }

    /// A length for `rule` that leaves a possible one for the `rest`.
    fn share(
        &self,
        rule: NonterminalId,
        rest: ItemId,
        length: usize,
        random: &mut Random,
    ) -> Option<usize> {
        if self.grammar.items[rest].next.is_none() {
            return Some(length);
        }
        let fits = |&own: &usize| self.item_has(rest, length - own) && self.has(rule, own);
        // If guesses fail, one of the two is short.
        let ends = (0..=length.min(self.known)).flat_map(|short| [short, length - short]);
        (0..8)
            .map(|_| random.below(length + 1))
            .find(fits)
            .or_else(|| random.pick(ends.filter(fits)))
    }
}

//! Which lengths of sentence each rule has, and random sentences of a given length.
//!
//! The lengths of a context-free language repeat from some point on (Parikh, 1966). They are worked
//! out up to [`EXACT`], and beyond that taken to repeat every [`PERIOD`]. Where that is wrong, a draw
//! fails.

use std::collections::VecDeque;

use crate::grammar::bits::BitMatrix;
use crate::grammar::graph::Graph;
use crate::grammar::{Grammar, ItemId, NonterminalId, Symbol, TerminalId};
use crate::support::ids::{Id, IdVec};
use crate::support::random::Random;

const EXACT: usize = 500;
const PERIOD: usize = 120;
/// How often the length of a symbol is guessed before the possible ones are listed.
const GUESSES: usize = 8;

pub struct Lengths<'g> {
    grammar: &'g Grammar,
    /// The greatest length that has been worked out.
    longest_known: usize,
    /// The lengths of each rule, in order.
    of_rules: IdVec<NonterminalId, Vec<usize>>,
    /// The lengths of what follows the dot, with a row for each item.
    of_items: BitMatrix,
}

/// A symbol that is still to be derived, to so many tokens.
struct Pending {
    symbol: Symbol,
    length: usize,
}

impl<'g> Lengths<'g> {
    /// Works out enough to find the length nearest to `wanted`.
    pub fn new(grammar: &'g Grammar, wanted: usize) -> Self {
        let longest_known = wanted.saturating_add(PERIOD).min(EXACT);
        let mut lengths = Lengths {
            grammar,
            longest_known,
            of_rules: IdVec::filled(Vec::new(), grammar.nonterminals.len()),
            of_items: BitMatrix::new(grammar.items.len(), longest_known + 1),
        };
        let mut edges = Vec::new();
        for item in grammar.items.iter() {
            if let Some(Symbol::Nonterminal(used)) = item.next {
                edges.push((item.lhs.0, used.0));
            }
        }
        let uses = Graph::new(grammar.nonterminals.len(), &edges);
        let recursive_users = reversed_within_components(&uses, &edges);
        let mut queued = vec![false; uses.nodes()];
        // A component comes after all that it uses, so only its own rules can still change.
        uses.for_each_component(|rules| {
            for length in 0..=longest_known {
                lengths.solve(rules, length, &recursive_users, &mut queued);
            }
        });
        lengths
    }

    /// Finds which rules of one component have `length`, once the shorter lengths are known. `queued`
    /// is all false before and after.
    fn solve(&mut self, rules: &[u32], length: usize, users: &Graph, queued: &mut [bool]) {
        let mut work = VecDeque::new();
        for &rule in rules {
            queued[rule as usize] = true;
            work.push_back(rule);
        }
        while let Some(rule) = work.pop_front() {
            queued[rule as usize] = false;
            if !self.update_rule(NonterminalId(rule), length) {
                continue;
            }
            for &user in users.successors(rule as usize) {
                if !queued[user as usize] {
                    queued[user as usize] = true;
                    work.push_back(user);
                }
            }
        }
    }

    /// Gives `length` to those items of a rule that can have it by what is known so far. Returns
    /// whether the rule has gained it.
    fn update_rule(&mut self, rule: NonterminalId, length: usize) -> bool {
        let grammar = self.grammar;
        let mut has_length = false;
        for &production in &grammar.nonterminals[rule].productions {
            let first = grammar.first_item[production];
            let last = grammar.last_item(production);
            for item in (first.0..=last.0).rev() {
                if self.can_have(ItemId(item), length) {
                    self.of_items.insert(item as usize, length);
                }
            }
            has_length |= self.item_has(first, length);
        }
        let is_new = has_length && self.of_rules[rule].last() != Some(&length);
        if is_new {
            self.of_rules[rule].push(length);
        }
        is_new
    }

    /// Whether `length` can be shared between the next symbol of an item and those after it.
    fn can_have(&self, item: ItemId, length: usize) -> bool {
        let grammar = self.grammar;
        let Some(symbol) = grammar.items[item].next else {
            return length == 0;
        };
        let rest = item.advanced();
        let leaves_a_fit = |share: usize| share <= length && self.item_has(rest, length - share);
        match symbol {
            Symbol::Terminal(token) => token != grammar.error() && leaves_a_fit(1),
            Symbol::Nonterminal(rule) if grammar.items[rest].next.is_none() => {
                self.rule_has(rule, length)
            }
            Symbol::Nonterminal(rule) => {
                let is_known = self.item_has(item, length);
                is_known || self.of_rules[rule].iter().any(|&share| leaves_a_fit(share))
            }
        }
    }

    /// Takes whole periods off a length until it is among those that have been worked out.
    fn folded(&self, length: usize) -> usize {
        let excess = length.saturating_sub(self.longest_known);
        length - excess.div_ceil(PERIOD) * PERIOD
    }

    fn item_has(&self, item: ItemId, length: usize) -> bool {
        self.of_items.contains(item.index(), self.folded(length))
    }

    fn rule_has(&self, rule: NonterminalId, length: usize) -> bool {
        let length = self.folded(length);
        self.of_rules[rule].binary_search(&length).is_ok()
    }

    /// The length nearest to `wanted` that a rule has, and of two as near, the shorter.
    pub fn nearest(&self, rule: NonterminalId, wanted: usize) -> Option<usize> {
        for distance in 0..=PERIOD {
            for length in [wanted.saturating_sub(distance), wanted + distance] {
                if self.rule_has(rule, length) {
                    return Some(length);
                }
            }
        }
        let known = self.of_rules[rule].iter().copied();
        known.min_by_key(|length| length.abs_diff(wanted))
    }

    /// A random sentence of a rule with `length` tokens. Every production that can give the length is
    /// equally likely, and so is every way to share it out.
    pub fn draw(
        &self,
        rule: NonterminalId,
        length: usize,
        random: &mut Random,
    ) -> Option<Vec<TerminalId>> {
        // Going round cycles is a random walk, which may be a very long one.
        let steps_for_a_token = 1_000 + 2 * self.grammar.nonterminals.len();
        let most_steps = (length + 1).saturating_mul(steps_for_a_token);
        let mut tokens = Vec::new();
        let mut work = vec![Pending {
            symbol: Symbol::Nonterminal(rule),
            length,
        }];
        for _ in 0..most_steps {
            let Some(Pending { symbol, length }) = work.pop() else {
                return Some(tokens);
            };
            match symbol {
                Symbol::Terminal(token) => tokens.push(token),
                Symbol::Nonterminal(rule) => self.expand(rule, length, random, &mut work)?,
            }
        }
        None
    }

    /// Picks a production, and pushes its symbols with their shares of `length`, last first. Those
    /// that get no tokens are left out.
    fn expand(
        &self,
        rule: NonterminalId,
        length: usize,
        random: &mut Random,
        work: &mut Vec<Pending>,
    ) -> Option<()> {
        let grammar = self.grammar;
        let productions = grammar.nonterminals[rule].productions.iter();
        let first_items = productions.map(|&production| grammar.first_item[production]);
        let mut item = random.pick(first_items.filter(|&item| self.item_has(item, length)))?;

        let first_pushed = work.len();
        let mut tokens_left = length;
        while let Some(symbol) = grammar.items[item].next {
            item = item.advanced();
            let share = match symbol {
                Symbol::Terminal(_) => 1,
                Symbol::Nonterminal(inner) => self.pick_share(inner, item, tokens_left, random)?,
            };
            tokens_left = tokens_left.checked_sub(share)?;
            if share > 0 {
                work.push(Pending {
                    symbol,
                    length: share,
                });
            }
        }
        work[first_pushed..].reverse();
        Some(())
    }

    /// A part of `length` for `rule` that leaves a possible one for the `rest`.
    fn pick_share(
        &self,
        rule: NonterminalId,
        rest: ItemId,
        length: usize,
        random: &mut Random,
    ) -> Option<usize> {
        if self.grammar.items[rest].next.is_none() {
            return Some(length);
        }
        let fits = |share: usize| self.item_has(rest, length - share) && self.rule_has(rule, share);
        for _ in 0..GUESSES {
            let guess = random.below(length + 1);
            if fits(guess) {
                return Some(guess);
            }
        }
        // Few shares fit, so either the rule or the rest is likely to have only short sentences.
        let mut fitting = Vec::new();
        for short in 0..=length.min(self.longest_known) {
            for share in [short, length - short] {
                if fits(share) {
                    fitting.push(share);
                }
            }
        }
        random.pick(fitting.into_iter())
    }
}

/// Those of the `edges` of `graph` that lie within a component, turned round.
fn reversed_within_components(graph: &Graph, edges: &[(u32, u32)]) -> Graph {
    let components = graph.components();
    let mut reversed = Vec::new();
    for &(from, to) in edges {
        if components[from as usize] == components[to as usize] {
            reversed.push((to, from));
        }
    }
    Graph::new(graph.nodes(), &reversed)
}

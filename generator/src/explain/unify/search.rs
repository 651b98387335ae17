//! One search for an ambiguity: best first, over pairs of partial derivations.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::lists::{ListId, Lists};
use super::moves::{self, Move};
use super::past::{Past, PastId};
use super::relations::Relations;
use crate::automaton::{Automaton, StateId};
use crate::explain::derivation::Deriver;
use crate::grammar::graph::Graph;
use crate::grammar::tree::Tree;
use crate::grammar::{Grammar, ItemId, NonterminalId, Symbol, TerminalId, bits};
use crate::support::hash::Set;
use crate::support::ids::Id;

/// A longer example would explain nothing, and each step takes time in proportion to the length.
const LONGEST: u32 = 150;
/// What each symbol that is still to be matched is expected to cost.
const ESTIMATE_FOR_A_SYMBOL: u32 = 3;
/// What it costs to derive nothing from a symbol.
const PRICE_OF_ERASING: usize = 2;
/// What it costs extra to expand a symbol that could be matched as it is.
const PRICE_OF_NOT_MATCHING: usize = 6;

/// Two derivations of one nonterminal, with the same leaves.
pub struct Ambiguity {
    pub root: NonterminalId,
    /// The states in which it can start.
    pub origins: Vec<StateId>,
    /// The item of the conflict in each tree.
    pub items: [ItemId; 2],
    pub trees: [Tree; 2],
    /// Whether the token is among the leaves. If not, it follows the root.
    pub has_token: bool,
}

/// What is kept from one search to the next.
pub struct Unifier<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    deriver: &'a Deriver<'a>,
    past: Past<'a>,
    relations: Relations<'a>,
}

impl<'a> Unifier<'a> {
    pub fn new(
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        predecessors: &'a Graph,
        deriver: &'a Deriver<'a>,
    ) -> Self {
        Unifier {
            grammar,
            automaton,
            deriver,
            past: Past::new(grammar, automaton, predecessors),
            relations: Relations::new(grammar),
        }
    }

    /// Tries each pair of items, all at once. Takes the steps that it makes from `budget`.
    pub fn search(
        &mut self,
        state: StateId,
        token: TerminalId,
        pairs: &[[ItemId; 2]],
        budget: &mut usize,
    ) -> Option<Ambiguity> {
        self.past.forget_paths();
        let mut search = Search {
            unifier: self,
            state,
            token,
            lists: Lists::new(),
            visited: Vec::new(),
            offers: Vec::new(),
            queue: BinaryHeap::new(),
            steps: 0,
        };
        for &pair in pairs {
            search.enqueue(
                Offer {
                    from: 0,
                    next_move: Move::Start(pair),
                    cost: 0,
                },
                0,
            );
        }
        let found = search.run(*budget);
        *budget = budget.saturating_sub(search.steps);
        found
    }
}

/// One of the two derivations, as far as it matters for going on.
#[derive(Clone, Copy)]
struct Side {
    root: NonterminalId,
    /// How many symbols before the conflict it starts.
    depth: u32,
    /// Its symbols that the other side has not matched yet.
    pending: ListId,
}

/// A point of the search.
#[derive(Clone, Copy)]
struct Configuration {
    sides: [Side; 2],
    past: PastId,
    /// Whether the token of the conflict has been matched.
    has_token: bool,
    /// The offer that made it.
    origin: Offer,
}

/// A move to try. It is made only when its turn comes, which for most is never.
#[derive(Clone, Copy)]
struct Offer {
    /// The index of the configuration that it starts from, unless the move is `Start`.
    from: usize,
    next_move: Move,
    /// The cost of all the moves up to and with this one.
    cost: u32,
}

struct Search<'u, 'a> {
    unifier: &'u mut Unifier<'a>,
    state: StateId,
    token: TerminalId,
    lists: Lists,
    visited: Vec<Configuration>,
    offers: Vec<Offer>,
    /// The estimated total cost and the index of each offer that is waiting.
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    /// How much of the budget has been used.
    steps: usize,
}

impl Search<'_, '_> {
    fn run(&mut self, budget: usize) -> Option<Ambiguity> {
        let mut seen = Set::default();
        while self.steps < budget {
            let Reverse((_, offer)) = self.queue.pop()?;
            let earlier_offers = self.offers.len();
            if let Some(next) = self.make(self.offers[offer as usize])
                && seen.insert(self.key(&next))
            {
                self.visited.push(next);
                if let Some(ambiguity) = self.conclude(&next) {
                    return Some(ambiguity);
                }
                self.offer_moves(&next);
            }
            let work = self.offers.len() - earlier_offers + self.unifier.past.take_work();
            self.steps += 1 + work / 4;
        }
        None
    }

    /// Makes a move, unless the stack cannot have the items that it needs.
    fn make(&mut self, offer: Offer) -> Option<Configuration> {
        let mut next = match offer.next_move {
            Move::Start(_) => {
                // The move gives each side its real root.
                let blank = Side {
                    root: NonterminalId(0),
                    depth: 0,
                    pending: Lists::EMPTY,
                };
                Configuration {
                    sides: [blank; 2],
                    past: self.unifier.past.begin(self.state),
                    has_token: false,
                    origin: offer,
                }
            }
            _ => Configuration {
                origin: offer,
                ..self.visited[offer.from]
            },
        };
        let grammar = self.unifier.grammar;
        match offer.next_move {
            Move::Start([first, second]) => {
                self.wrap(&mut next, 0, first, grammar.rest(first))?;
                self.wrap(&mut next, 1, second, grammar.rest(second))?;
            }
            Move::Wrap { side, item } => {
                self.wrap(&mut next, side, item, grammar.rest(item.advanced()))?
            }
            Move::Expand { side, production } => {
                let tail = self.lists.tail(next.sides[side].pending);
                let rhs = &grammar.productions[production].rhs;
                next.sides[side].pending = self.lists.prepend(rhs, tail);
            }
            Move::Erase { side } => {
                next.sides[side].pending = self.lists.tail(next.sides[side].pending);
            }
            Move::Match => {
                for side in &mut next.sides {
                    side.pending = self.lists.tail(side.pending);
                }
                next.has_token = true;
            }
        }
        Some(next)
    }

    /// Makes `item` the outermost of a side, with `pending` left to match.
    fn wrap(
        &mut self,
        configuration: &mut Configuration,
        side: usize,
        item: ItemId,
        pending: &[Symbol],
    ) -> Option<()> {
        let details = &self.unifier.grammar.items[item];
        let depth = configuration.sides[side].depth;
        configuration.past = self.unifier.past.admit(configuration.past, depth, item)?;
        configuration.sides[side] = Side {
            root: details.lhs,
            depth: depth + details.dot,
            pending: self.lists.prepend(pending, Lists::EMPTY),
        };
        Some(())
    }

    /// All that decides how a configuration can go on, packed so that it is quick to hash.
    fn key(&self, configuration: &Configuration) -> [u64; 4] {
        let [first, second] = configuration.sides;
        let pack = |high: u32, low: u32| (high as u64) << 32 | low as u64;
        let lead = first.depth.wrapping_sub(second.depth);
        let shared_depth = first.depth.min(second.depth);
        [
            pack(first.root.0, second.root.0),
            pack(first.pending.0, second.pending.0),
            pack(lead, configuration.has_token as u32),
            self.unifier
                .past
                .fingerprint(configuration.past, shared_depth),
        ]
    }

    /// The ambiguity, if both sides are now the same nonterminal over the same symbols.
    fn conclude(&self, configuration: &Configuration) -> Option<Ambiguity> {
        let [first, second] = configuration.sides;
        let is_matched = first.pending == Lists::EMPTY && second.pending == Lists::EMPTY;
        if !is_matched || first.root != second.root || first.depth != second.depth {
            return None;
        }
        let grammar = self.unifier.grammar;
        let mut origins = self.unifier.past.frontier(configuration.past).to_vec();
        if !configuration.has_token {
            let root_item = grammar.first_item_of_rule(first.root);
            origins.retain(|&state| {
                let lookaheads = self.unifier.automaton.lookahead(grammar, state, root_item);
                bits::contains(lookaheads, self.token.index())
            });
        }
        if origins.is_empty() {
            return None;
        }

        let mut history = Vec::new();
        let mut offer = configuration.origin;
        let items = loop {
            history.push(offer.next_move);
            if let Move::Start(items) = offer.next_move {
                break items;
            }
            offer = self.visited[offer.from].origin;
        };
        history.reverse();
        let trees = moves::replay(grammar, self.unifier.deriver, self.token, &history);
        debug_assert!(trees[0] != trees[1] && trees[0].leaves().eq(trees[1].leaves()));
        Some(Ambiguity {
            root: first.root,
            origins,
            items,
            trees,
            has_token: configuration.has_token,
        })
    }

    /// Offers every move that makes sense from the configuration that was visited last.
    fn offer_moves(&mut self, from: &Configuration) {
        let [first, second] = from.sides;
        let heads = [
            self.lists.head(first.pending),
            self.lists.head(second.pending),
        ];
        for (side, head) in heads.into_iter().enumerate() {
            if head.is_some_and(|head| self.unifier.grammar.is_nullable(head)) {
                self.offer(from, Move::Erase { side }, PRICE_OF_ERASING, -1);
            }
        }
        match heads {
            [Some(first), Some(second)] => self.offer_for_heads(from, [first, second]),
            [None, Some(other)] => self.offer_wraps(from, 0, Some(other)),
            [Some(other), None] => self.offer_wraps(from, 1, Some(other)),
            [None, None] => {
                // The side that starts later has to grow whatever the other does.
                if first.depth <= second.depth {
                    self.offer_wraps(from, 0, None);
                }
                if second.depth <= first.depth {
                    self.offer_wraps(from, 1, None);
                }
            }
        }
    }

    /// Offers to wrap a side in each item that the stack can have, and that can go on as the other
    /// side does.
    fn offer_wraps(&mut self, from: &Configuration, side: usize, other_head: Option<Symbol>) {
        let grammar = self.unifier.grammar;
        let Side { root, depth, .. } = from.sides[side];
        let wanted = if from.has_token {
            other_head
        } else {
            Some(Symbol::Terminal(self.token))
        };
        let states = self.unifier.past.states_at(from.past, depth);
        let use_count = self.unifier.relations.uses[root].len();
        self.unifier.past.work += use_count;
        for index in 0..use_count {
            let relations = &self.unifier.relations;
            let item = relations.uses[root][index];
            let fits = grammar.items[item].transparent
                || wanted.is_none_or(|wanted| relations.can_start_alike(item.advanced(), wanted));
            if fits && self.unifier.past.has_item(states, item) {
                let before = grammar.items[item].dot as usize;
                let after = grammar.rest(item).len() - 1;
                self.offer(
                    from,
                    Move::Wrap { side, item },
                    1 + before + after,
                    after as isize,
                );
            }
        }
    }

    /// Offers to match the first pending symbols of the two sides, or to expand them until they do.
    fn offer_for_heads(&mut self, from: &Configuration, heads: [Symbol; 2]) {
        let grammar = self.unifier.grammar;
        let can_go_on = from.has_token
            || (grammar.begins(heads[0], self.token) && grammar.begins(heads[1], self.token));
        if !can_go_on {
            return;
        }
        if heads[0] == heads[1] {
            self.offer(from, Move::Match, 0, -2);
        }
        match heads {
            [Symbol::Terminal(_), Symbol::Terminal(_)] => {}
            [Symbol::Nonterminal(rule), Symbol::Terminal(_)] => {
                self.offer_expansions(from, 0, rule, heads[1])
            }
            [Symbol::Terminal(_), Symbol::Nonterminal(rule)] => {
                self.offer_expansions(from, 1, rule, heads[0])
            }
            [Symbol::Nonterminal(first), Symbol::Nonterminal(second)] => {
                // Unless one head can turn into the other, both must be expanded. The order is then
                // all the same, so only the first is offered now.
                let first_gives_second = self.unifier.relations.starts_with(first, second);
                let second_gives_first = self.unifier.relations.starts_with(second, first);
                if first_gives_second || !second_gives_first {
                    self.offer_expansions(from, 0, first, heads[1]);
                }
                if second_gives_first || first == second {
                    self.offer_expansions(from, 1, second, heads[0]);
                }
            }
        }
    }

    /// Offers to expand `head` by each production that can start as the other side does.
    fn offer_expansions(
        &mut self,
        from: &Configuration,
        side: usize,
        head: NonterminalId,
        other_head: Symbol,
    ) {
        let grammar = self.unifier.grammar;
        let wanted = if from.has_token {
            other_head
        } else {
            Symbol::Terminal(self.token)
        };
        let surcharge = if other_head == Symbol::Nonterminal(head) {
            PRICE_OF_NOT_MATCHING
        } else {
            0
        };
        for &production in &grammar.nonterminals[head].productions {
            let item = grammar.first_item[production];
            if self.unifier.relations.can_start_alike(item, wanted) {
                let length = grammar.productions[production].rhs.len();
                let expand = Move::Expand { side, production };
                self.offer(from, expand, length + surcharge, length as isize - 1);
            }
        }
    }

    /// Offers a move from the configuration that was visited last. `added` is how many more symbols
    /// there will be to match.
    fn offer(&mut self, from: &Configuration, next_move: Move, price: usize, added: isize) {
        let [first, second] = from.sides;
        let pending = self.lists.length(first.pending) + self.lists.length(second.pending);
        let unmatched = (pending as isize + added) as u32;
        let mut depths = [first.depth, second.depth];
        if let Move::Wrap { side, item } = next_move {
            depths[side] += self.unifier.grammar.items[item].dot;
        }
        if unmatched + depths[0].max(depths[1]) > LONGEST {
            return;
        }
        let offer = Offer {
            from: self.visited.len() - 1,
            next_move,
            cost: from.origin.cost + price as u32,
        };
        let symbols_to_go = unmatched + depths[0].abs_diff(depths[1]);
        self.enqueue(offer, ESTIMATE_FOR_A_SYMBOL * symbols_to_go);
    }

    #[inline(always)]
    fn enqueue(&mut self, offer: Offer, cost_to_come: u32) {
        let index = self.offers.len() as u32;
        self.queue.push(Reverse((offer.cost + cost_to_come, index)));
        self.offers.push(offer);
    }
}

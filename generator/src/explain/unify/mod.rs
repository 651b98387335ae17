//! Looks for an ambiguity behind a conflict: one sentential form with two trees, one for each action.
//!
//! The idea is that of Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts" (2015):
//! grow both derivations outwards from the conflict, in step. Two things make this search much smaller.
//! What precedes the conflict is tracked as *sets* of states, so it never branches over predecessors. And
//! what follows is a list of symbols still to be matched, whose heads are expanded only if they differ.
//!
//! For `e "+" e • "*"`, the sides start as `e -> e "+" e •`, with nothing to match, and `e -> e • "*" e`,
//! with `"*" e`. The first side has run out, so it is wrapped in an item that predicts it, `e -> e • "*" e`.
//! Now both lists match. The second side starts later than the first, so it is wrapped in
//! `e -> e "+" • e`. Both are now an `e` from the same place to the same place.

mod lists;
mod past;
mod replay;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::derivation::Deriver;
use crate::automaton::{Automaton, StateId};
use crate::grammar::bits::{self, BitMatrix};
use crate::grammar::graph::Graph;
use crate::grammar::tree::Tree;
use crate::grammar::{Grammar, ItemId, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::hash::{Map, Set};
use crate::support::ids::{Id, IdVec};
use lists::{ListId, Lists};
use past::{Past, PastId};

/// A longer example would explain nothing, and each step takes time in proportion to the length.
const LONGEST: u32 = 150;

/// Two derivations of one nonterminal, with the same leaves.
pub struct Ambiguity {
    pub root: NonterminalId,
    /// The states in which it can start.
    pub origins: Vec<StateId>,
    pub items: [ItemId; 2],
    pub trees: [Tree; 2],
    /// Whether the token is among the leaves. If not, it follows the root.
    pub has_token: bool,
}

/// The `usize` is the side, 0 or 1.
#[derive(Clone, Copy)]
enum Move {
    Start([ItemId; 2]),
    /// Wrap a side that has nothing left to match in this item.
    Wrap(usize, ItemId),
    Expand(usize, ProductionId),
    /// Derive nothing from the first symbol.
    Erase(usize),
    Match,
}

#[derive(Clone, Copy)]
struct Side {
    root: NonterminalId,
    /// How many symbols before the conflict it starts.
    depth: u32,
    pending: ListId,
}

#[derive(Clone, Copy)]
struct Configuration {
    sides: [Side; 2],
    past: PastId,
    has_token: bool,
    cost: u32,
    /// The configuration before, by index, and the move from it.
    origin: (usize, Move),
}

pub struct Unifier<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    deriver: &'a Deriver<'a>,
    past: Past<'a>,
    /// FIRST of each item's rest.
    first: BitMatrix,
    /// The items that have each nonterminal next.
    uses: IdVec<NonterminalId, Vec<ItemId>>,
    /// From a nonterminal to those that can start with it.
    cornered: Graph,
    ancestors: Map<NonterminalId, Vec<u64>>,
}

/// One search.
struct Search<'u, 'a> {
    unifier: &'u mut Unifier<'a>,
    state: StateId,
    token: TerminalId,
    lists: Lists,
    visited: Vec<Configuration>,
    /// Moves to try, each with the configuration that it starts from and its cost so far. They are made
    /// only when their turn comes.
    offers: Vec<(usize, Move, u32)>,
    queue: BinaryHeap<Reverse<(u32, u32)>>,
}

impl<'a> Unifier<'a> {
    pub fn new(
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        predecessors: &'a Graph,
        deriver: &'a Deriver<'a>,
    ) -> Self {
        let mut first = BitMatrix::new(grammar.items.len(), grammar.terminals.len());
        let mut uses = IdVec::filled(Vec::new(), grammar.nonterminals.len());
        let (mut edges, mut leads) = (Vec::new(), true);
        for (id, item) in grammar.items.entries() {
            grammar.add_first(id, first.row_mut(id.index()));
            leads |= item.dot == 0;
            if let Some(Symbol::Nonterminal(next)) = item.next {
                uses[next].push(id);
                edges.extend(leads.then_some((next.0, item.lhs.0)));
            }
            leads &= item.next.is_some_and(|next| grammar.is_nullable(next));
        }
        let (past, cornered) = (
            Past::new(grammar, automaton, predecessors),
            Graph::new(grammar.nonterminals.len(), &edges),
        );
        Unifier {
            grammar,
            automaton,
            deriver,
            past,
            first,
            uses,
            cornered,
            ancestors: Map::default(),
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
        let (lists, visited, offers, queue) =
            (Lists::new(), Vec::new(), Vec::new(), BinaryHeap::new());
        let mut search = Search {
            unifier: self,
            state,
            token,
            lists,
            visited,
            offers,
            queue,
        };
        for &pair in pairs {
            search.queue.push(Reverse((0, search.offers.len() as u32)));
            search.offers.push((0, Move::Start(pair), 0));
        }
        let (mut seen, mut steps) = (Set::default(), 0);
        let found = loop {
            let Some(Reverse((_, offer))) = search.queue.pop().filter(|_| steps < *budget) else {
                break None;
            };
            let offered = search.offers.len();
            if let Some(next) = search
                .make(search.offers[offer as usize])
                .filter(|next| seen.insert(search.key(next)))
            {
                search.visited.push(next);
                if let Some(ambiguity) = search.conclude(&next) {
                    break Some(ambiguity);
                }
                search.branch(&next);
            }
            steps += 1 + (search.offers.len() - offered + search.unifier.past.take_work()) / 4;
        };
        *budget = budget.saturating_sub(steps);
        found
    }

    /// Whether `outer` can derive something that starts with `inner`.
    fn starts_with(&mut self, outer: NonterminalId, inner: NonterminalId) -> bool {
        let ancestors = self.ancestors.entry(inner).or_insert_with(|| {
            let mut reached = vec![0; self.cornered.nodes().div_ceil(64)];
            let mut work = vec![inner.0];
            while let Some(node) = work.pop() {
                for &next in self.cornered.successors(node as usize) {
                    if !bits::contains(&reached, next as usize) {
                        bits::insert(&mut reached, next as usize);
                        work.push(next);
                    }
                }
            }
            reached
        });
        bits::contains(ancestors, outer.index())
    }

    /// Whether the rest of an item and a symbol can start with the same token.
    fn overlaps(&self, item: ItemId, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Terminal(terminal) => self.first.contains(item.index(), terminal.index()),
            Symbol::Nonterminal(nonterminal) => bits::overlap(
                self.first.row(item.index()),
                self.grammar.first(nonterminal),
            ),
        }
    }
}

impl Search<'_, '_> {
    fn make(&mut self, (from, step, cost): (usize, Move, u32)) -> Option<Configuration> {
        let grammar = self.unifier.grammar;
        let mut next = match step {
            Move::Start(_) => {
                let side = Side {
                    root: NonterminalId(0),
                    depth: 0,
                    pending: Lists::EMPTY,
                };
                Configuration {
                    sides: [side; 2],
                    past: self.unifier.past.begin(self.state),
                    has_token: false,
                    cost,
                    origin: (from, step),
                }
            }
            _ => Configuration {
                cost,
                origin: (from, step),
                ..self.visited[from]
            },
        };
        let mut wrap = |side: usize, item: ItemId, rest: ItemId| {
            next.past = self
                .unifier
                .past
                .admit(next.past, next.sides[side].depth, item)?;
            let pending = self.lists.prepend(grammar.rest(rest), Lists::EMPTY);
            next.sides[side] = Side {
                root: grammar.items[item].lhs,
                depth: next.sides[side].depth + grammar.items[item].dot,
                pending,
            };
            Some(())
        };
        match step {
            Move::Start([first, second]) => {
                wrap(0, first, first).and_then(|()| wrap(1, second, second))?
            }
            Move::Wrap(side, item) => wrap(side, item, item.advanced())?,
            Move::Expand(side, production) => {
                let tail = self.lists.tail(next.sides[side].pending);
                next.sides[side].pending = self
                    .lists
                    .prepend(&grammar.productions[production].rhs, tail);
            }
            Move::Erase(side) => {
                next.sides[side].pending = self.lists.tail(next.sides[side].pending)
            }
            Move::Match => {
                next.sides
                    .iter_mut()
                    .for_each(|side| side.pending = self.lists.tail(side.pending));
                next.has_token = true;
            }
        }
        Some(next)
    }

    /// All that decides how a configuration can go on.
    fn key(&self, configuration: &Configuration) -> [u64; 4] {
        let [first, second] = configuration.sides;
        let both = |left: u32, right: u32| u64::from(left) << 32 | u64::from(right);
        [
            both(first.root.0, second.root.0),
            both(first.pending.0, second.pending.0),
            both(
                first.depth.wrapping_sub(second.depth),
                configuration.has_token.into(),
            ),
            self.unifier
                .past
                .fingerprint(configuration.past, first.depth.min(second.depth)),
        ]
    }

    fn conclude(&self, configuration: &Configuration) -> Option<Ambiguity> {
        let Configuration {
            sides: [first, second],
            has_token,
            ..
        } = *configuration;
        if first.pending != Lists::EMPTY
            || (second.pending, second.root, second.depth)
                != (Lists::EMPTY, first.root, first.depth)
        {
            return None;
        }
        let Unifier {
            grammar,
            automaton,
            deriver,
            ref past,
            ..
        } = *self.unifier;
        let item = grammar.first_item[grammar.nonterminals[first.root].productions[0]];
        let mut origins = past.frontier(configuration.past).to_vec();
        origins.retain(|&state| {
            has_token
                || bits::contains(
                    automaton.lookahead(grammar, state, item),
                    self.token.index(),
                )
        });
        if origins.is_empty() {
            return None;
        }
        let earlier = |later: &&Configuration| {
            (!matches!(later.origin.1, Move::Start(_))).then(|| &self.visited[later.origin.0])
        };
        let mut moves: Vec<Move> = std::iter::successors(Some(configuration), earlier)
            .map(|step| step.origin.1)
            .collect();
        moves.reverse();
        let (items, trees) = replay::trees(grammar, deriver, self.token, &moves);
        debug_assert!(trees[0] != trees[1] && trees[0].leaves().eq(trees[1].leaves()));
        Some(Ambiguity {
            root: first.root,
            origins,
            items,
            trees,
            has_token,
        })
    }

    /// `added` is about how many more symbols there will be to match.
    fn offer(&mut self, from: &Configuration, step: Move, price: usize, added: isize) {
        let [first, second] = from.sides;
        let unmatched =
            (self.lists.length(first.pending) + self.lists.length(second.pending)) as isize + added;
        let mut depths = [first.depth, second.depth];
        if let Move::Wrap(side, item) = step {
            depths[side] += self.unifier.grammar.items[item].dot;
        }
        if unmatched as u32 + depths[0].max(depths[1]) > LONGEST {
            return;
        }
        let cost = from.cost + price as u32;
        let estimate = 3 * (unmatched as u32 + depths[0].abs_diff(depths[1]));
        self.queue
            .push(Reverse((cost + estimate, self.offers.len() as u32)));
        self.offers.push((self.visited.len() - 1, step, cost));
    }

    fn branch(&mut self, from: &Configuration) {
        let grammar = self.unifier.grammar;
        let heads = from.sides.map(|side| self.lists.head(side.pending));
        for (side, head) in heads.into_iter().enumerate() {
            if head.is_some_and(|head| grammar.is_nullable(head)) {
                self.offer(from, Move::Erase(side), 2, -1);
            }
        }
        match heads {
            [Some(first), Some(second)] => self.compare(from, [first, second]),
            [None, Some(other)] => self.wrap(from, 0, Some(other)),
            [Some(other), None] => self.wrap(from, 1, Some(other)),
            // The side that starts later has to grow whatever the other does.
            [None, None] => (0..2)
                .filter(|&side| from.sides[side].depth <= from.sides[1 - side].depth)
                .for_each(|side| self.wrap(from, side, None)),
        }
    }

    fn wrap(&mut self, from: &Configuration, side: usize, other: Option<Symbol>) {
        let grammar = self.unifier.grammar;
        let Side { root, depth, .. } = from.sides[side];
        let wanted = if from.has_token {
            other
        } else {
            Some(Symbol::Terminal(self.token))
        };
        let states = self.unifier.past.states_at(from.past, depth);
        self.unifier.past.work += self.unifier.uses[root].len();
        for index in 0..self.unifier.uses[root].len() {
            let item = self.unifier.uses[root][index];
            let fits = grammar.items[item].transparent
                || wanted.is_none_or(|wanted| self.unifier.overlaps(item.advanced(), wanted));
            if fits && self.unifier.past.offers(states, item) {
                let (before, after) = (
                    grammar.items[item].dot as usize,
                    grammar.rest(item).len() - 1,
                );
                self.offer(
                    from,
                    Move::Wrap(side, item),
                    1 + before + after,
                    after as isize,
                );
            }
        }
    }

    fn compare(&mut self, from: &Configuration, heads: [Symbol; 2]) {
        let grammar = self.unifier.grammar;
        if !from.has_token && heads.iter().any(|&head| !grammar.begins(head, self.token)) {
            return;
        }
        if heads[0] == heads[1] {
            self.offer(from, Move::Match, 0, -2);
        }
        let sides = match heads {
            [Symbol::Terminal(_), Symbol::Terminal(_)] => return,
            [Symbol::Nonterminal(_), Symbol::Terminal(_)] => [true, false],
            [Symbol::Terminal(_), Symbol::Nonterminal(_)] => [false, true],
            // Unless one head can turn into the other, both must be expanded, and the order is all the same.
            [Symbol::Nonterminal(first), Symbol::Nonterminal(second)] => {
                let (down, up) = (
                    self.unifier.starts_with(first, second),
                    self.unifier.starts_with(second, first),
                );
                [down || !up, up || first == second]
            }
        };
        for side in (0..2).filter(|&side| sides[side]) {
            let Symbol::Nonterminal(head) = heads[side] else {
                continue;
            };
            let wanted = if from.has_token {
                heads[1 - side]
            } else {
                Symbol::Terminal(self.token)
            };
            let reluctance = if heads[0] == heads[1] { 6 } else { 0 };
            for &production in &grammar.nonterminals[head].productions {
                if self
                    .unifier
                    .overlaps(grammar.first_item[production], wanted)
                {
                    let length = grammar.productions[production].rhs.len();
                    self.offer(
                        from,
                        Move::Expand(side, production),
                        length + reluctance,
                        length as isize - 1,
                    );
                }
            }
        }
    }
}

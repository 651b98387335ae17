//! A small set of sentences that between them use every production. Each is built round one production
//! that is still missing, and takes in others while it is short.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::parsers::Parsers;
use crate::grammar::shortest::Shortest;
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, ItemId, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Set;
use crate::support::ids::{Id, IdVec};
use crate::support::random::Random;

/// How many sentences are tried for a production that the parser keeps avoiding.
const ATTEMPTS: usize = 200;
/// How many productions a sentence takes in besides its own.
const EXTRAS: usize = 12;
/// How many of the items round a production can be chosen at random.
const VARIED_LEVELS: usize = 4;
/// The most steps in one derivation. Even a shortest one can be exponentially large.
const MOST_STEPS: usize = 1_000_000;

pub struct Cover {
    /// Each with the index of its start symbol.
    pub sentences: Vec<(usize, Vec<TerminalId>)>,
    /// The productions that no sentence uses.
    pub missing: Vec<ProductionId>,
}

pub fn find(
    grammar: &Grammar,
    parsers: Option<&Parsers<'_>>,
    random: &mut Random,
) -> Result<Cover, Box<Diagnostic>> {
    let shortest = Shortest::new(grammar);
    let usable = usable_productions(grammar, &shortest);
    let users = users_of_rules(grammar, &shortest, &usable);
    let mut search = Search {
        grammar,
        parsers,
        random,
        shortest,
        usable,
        users,
        covered: IdVec::filled(false, grammar.productions.len()),
        sentences: Vec::new(),
        steps_made: 0,
    };
    let mut missing: Vec<ProductionId> = grammar.productions.ids().collect();
    missing.truncate(grammar.own_productions());
    for &production in &missing {
        if search.usable[production] && !search.covered[production] {
            search.cover(production)?;
        }
    }
    missing.retain(|&production| !search.covered[production]);
    Ok(Cover {
        sentences: search.sentences,
        missing,
    })
}

/// Whether each production derives some sentence, and has no `error` in it.
fn usable_productions(grammar: &Grammar, shortest: &Shortest<'_>) -> IdVec<ProductionId, bool> {
    let is_usable = |&symbol: &Symbol| {
        symbol != Symbol::Terminal(grammar.error()) && shortest.length(symbol) < u32::MAX
    };
    let mut usable = IdVec::default();
    for production in grammar.productions.iter() {
        usable.push(production.rhs.iter().all(is_usable));
    }
    usable
}

/// The items that have each rule after the dot, in the order of the fewest tokens that a sentence
/// needs round the rule there. This is Dijkstra's algorithm, from the start items inwards.
fn users_of_rules(
    grammar: &Grammar,
    shortest: &Shortest<'_>,
    usable: &IdVec<ProductionId, bool>,
) -> IdVec<NonterminalId, Vec<ItemId>> {
    let length = |&symbol: &Symbol| u64::from(shortest.length(symbol));
    let mut users = IdVec::filled(Vec::new(), grammar.nonterminals.len());
    let mut queue = BinaryHeap::new();
    for start in &grammar.starts {
        queue.push(Reverse((0, grammar.first_item[start.production])));
    }
    while let Some(Reverse((tokens_round, user))) = queue.pop() {
        let Some(Symbol::Nonterminal(rule)) = grammar.items[user].next else {
            continue;
        };
        users[rule].push(user);
        if users[rule].len() > 1 {
            continue;
        }
        for &production in &grammar.nonterminals[rule].productions {
            if !usable[production] {
                continue;
            }
            let rhs = &grammar.productions[production].rhs;
            let whole = tokens_round + rhs.iter().map(length).sum::<u64>();
            let mut item = grammar.first_item[production];
            for symbol in rhs {
                queue.push(Reverse((whole - length(symbol), item)));
                item = item.advanced();
            }
        }
    }
    users
}

/// How a sentence is built round the wanted production.
#[derive(Clone, Copy, PartialEq)]
enum Strategy {
    /// It takes in other productions that are missing.
    Greedy,
    Shortest,
    /// It makes some choices at random, to find a context in which the parser uses the production.
    Varied,
}

/// Where a production stands in a derivation from a start symbol.
struct Path {
    start: ProductionId,
    /// The items that lead down to it from the start symbol, the outermost last.
    items: Vec<ItemId>,
}

/// A step of a derivation that is still to be made.
struct Pending {
    step: Step,
    /// Whether the wanted production is to be under it.
    is_on_path: bool,
}

struct Search<'a> {
    grammar: &'a Grammar,
    parsers: Option<&'a Parsers<'a>>,
    random: &'a mut Random,
    shortest: Shortest<'a>,
    usable: IdVec<ProductionId, bool>,
    users: IdVec<NonterminalId, Vec<ItemId>>,
    covered: IdVec<ProductionId, bool>,
    sentences: Vec<(usize, Vec<TerminalId>)>,
    /// The steps of all the derivations so far, which the limit on output bounds.
    steps_made: usize,
}

impl Search<'_> {
    /// Adds a sentence in which the parser uses `wanted`, if one can be found.
    fn cover(&mut self, wanted: ProductionId) -> Result<(), Box<Diagnostic>> {
        let grammar = self.grammar;
        for attempt in 0..ATTEMPTS {
            grammar.check_output("the derivations that cover the grammar", self.steps_made)?;
            let strategy = match attempt {
                0 => Strategy::Greedy,
                1 => Strategy::Shortest,
                _ => Strategy::Varied,
            };
            let Some(path) = self.path_to(wanted, strategy) else {
                break;
            };
            // The start productions come after the grammar's own, in the order of their symbols.
            let start = path.start.index() - grammar.own_productions();
            let Some(derived) = self.derive(wanted, path, strategy) else {
                break;
            };
            let tokens = derived.tokens();
            let parsed = match self.parsers {
                Some(parsers) => parsers.parse(start, &tokens),
                None => Some(derived),
            };
            if let Some(tree) = parsed
                && tree.0.contains(&Step::Open(wanted))
                && !tokens.contains(&grammar.error())
            {
                self.mark_covered(&tree);
                self.sentences.push((start, tokens));
                break;
            }
        }
        Ok(())
    }

    fn mark_covered(&mut self, tree: &Tree) {
        for &step in &tree.0 {
            if let Step::Open(production) = step {
                self.covered[production] = true;
            }
        }
    }

    /// Climbs from `wanted` to a start production, unless no usable production leads to it.
    fn path_to(&mut self, wanted: ProductionId, strategy: Strategy) -> Option<Path> {
        let grammar = self.grammar;
        let mut items = Vec::new();
        let mut production = wanted;
        loop {
            let users = &self.users[grammar.productions[production].lhs];
            let mut user = *users.first()?;
            let may_vary = strategy == Strategy::Varied && items.len() < VARIED_LEVELS;
            if may_vary && self.random.below(2) == 0 {
                user = users[self.random.below(users.len())];
            }
            production = grammar.items[user].production;
            if grammar.is_start(production) {
                let start = production;
                return Some(Path { start, items });
            }
            items.push(user);
        }
    }

    /// A derivation that has `wanted` at the end of `path`, unless it gets too large.
    fn derive(&mut self, wanted: ProductionId, mut path: Path, strategy: Strategy) -> Option<Tree> {
        let grammar = self.grammar;
        let mut steps = Vec::new();
        let mut taken_in = Set::from_iter([wanted]);
        let mut work = vec![Pending {
            step: Step::Leaf(grammar.productions[path.start].rhs[0]),
            is_on_path: true,
        }];
        while let Some(Pending { step, is_on_path }) = work.pop() {
            self.steps_made = self.steps_made.saturating_add(1);
            let Step::Leaf(Symbol::Nonterminal(rule)) = step else {
                steps.push(step);
                continue;
            };
            let mut child_on_path = None;
            let production = if !is_on_path {
                self.production_off_path(rule, strategy, &mut taken_in)?
            } else if let Some(item) = path.items.pop() {
                child_on_path = Some(grammar.items[item].dot as usize);
                grammar.items[item].production
            } else {
                wanted
            };
            if steps.len() >= MOST_STEPS {
                return None;
            }
            steps.push(Step::Open(production));
            work.push(Pending {
                step: Step::Close,
                is_on_path: false,
            });
            let rhs = &grammar.productions[production].rhs;
            for (index, &symbol) in rhs.iter().enumerate().rev() {
                work.push(Pending {
                    step: Step::Leaf(symbol),
                    is_on_path: child_on_path == Some(index),
                });
            }
        }
        Some(Tree(steps))
    }

    /// Chooses a production for a rule beside the path. It is the shortest, unless the strategy
    /// prefers one that the sentence has not taken in yet.
    fn production_off_path(
        &mut self,
        rule: NonterminalId,
        strategy: Strategy,
        taken_in: &mut Set<ProductionId>,
    ) -> Option<ProductionId> {
        if taken_in.len() <= EXTRAS {
            let productions = self.grammar.nonterminals[rule].productions.iter();
            let mut usable = productions.copied().filter(|&id| self.usable[id]);
            let preferred = match strategy {
                Strategy::Greedy => usable.find(|id| !self.covered[*id] && !taken_in.contains(id)),
                Strategy::Varied if self.random.below(4) == 0 => self.random.pick(usable),
                Strategy::Varied | Strategy::Shortest => None,
            };
            if let Some(production) = preferred
                && taken_in.insert(production)
            {
                return Some(production);
            }
        }
        self.shortest.production(rule)
    }
}

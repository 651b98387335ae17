//! A small set of sentences that between them use every production. Each is built round one production that is
//! still missing, and takes in others while it is short.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Sampler, TRIES, parse, tokens};
use crate::grammar::shortest::Shortest;
use crate::grammar::tree::{Step, Tree};
use crate::grammar::{Grammar, ItemId, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Set;
use crate::support::ids::{Id, IdVec};

/// How many productions a sentence takes in besides its own.
const EXTRAS: usize = 12;
/// A shortest derivation can be exponential.
const LARGEST: usize = 1_000_000;

pub struct Cover {
    /// Each with the index of its start symbol.
    pub sentences: Vec<(usize, Vec<TerminalId>)>,
    pub missing: Vec<ProductionId>,
}

struct Plan<'a> {
    shortest: Shortest<'a>,
    /// Whether a production derives a sentence that has no `error`.
    usable: IdVec<ProductionId, bool>,
    /// The items that have a rule after the dot, that of its shortest context first.
    users: IdVec<NonterminalId, Vec<ItemId>>,
    covered: IdVec<ProductionId, bool>,
}

impl<'a> Plan<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let shortest = Shortest::new(grammar);
        let is_usable = |&symbol: &Symbol| {
            symbol != Symbol::Terminal(grammar.error()) && shortest.length(symbol) < u32::MAX
        };
        let usable: IdVec<_, _> = grammar
            .productions
            .iter()
            .map(|production| production.rhs.iter().all(is_usable))
            .collect();
        let mut users = IdVec::filled(Vec::new(), grammar.nonterminals.len());
        let mut queue: BinaryHeap<_> = grammar
            .starts
            .iter()
            .map(|start| Reverse((0, grammar.first_item[start.production])))
            .collect();
        while let Some(Reverse((cost, user))) = queue.pop() {
            let Some(Symbol::Nonterminal(rule)) = grammar.items[user].next else {
                continue;
            };
            users[rule].push(user);
            for &id in grammar.nonterminals[rule]
                .productions
                .iter()
                .filter(|&&id| usable[id] && users[rule].len() == 1)
            {
                let (rhs, length) = (&grammar.productions[id].rhs, |&symbol: &Symbol| {
                    u64::from(shortest.length(symbol))
                });
                let whole: u64 = cost + rhs.iter().map(length).sum::<u64>();
                queue.extend(rhs.iter().enumerate().map(|(dot, symbol)| {
                    Reverse((
                        whole - length(symbol),
                        ItemId::new(grammar.first_item[id].index() + dot),
                    ))
                }));
            }
        }
        Plan {
            shortest,
            usable,
            users,
            covered: IdVec::filled(false, grammar.productions.len()),
        }
    }
}

impl Sampler<'_> {
    pub fn cover(&mut self) -> Result<Cover, Box<Diagnostic>> {
        let grammar = self.grammar;
        let (mut plan, mut sentences, mut size) = (Plan::new(grammar), Vec::new(), 0_usize);
        let own = || grammar.productions.ids().take(grammar.own_productions());
        for wanted in own() {
            for attempt in 0..if plan.usable[wanted] { 5 * TRIES } else { 0 } {
                if plan.covered[wanted] {
                    break;
                }
                grammar.check_output("the derivations that cover the grammar", size)?;
                let Some((start, derived)) = self.derive(&plan, wanted, attempt, &mut size) else {
                    break;
                };
                let sentence = tokens(&derived);
                let tree = self
                    .parsers
                    .as_ref()
                    .map_or(Some(derived), |[plain, _]| parse(plain, start, &sentence));
                if let Some(tree) = tree.filter(|tree| {
                    tree.0.contains(&Step::Open(wanted)) && !sentence.contains(&grammar.error())
                }) {
                    tree.0.iter().for_each(|step| {
                        if let Step::Open(used) = *step {
                            plan.covered[used] = true
                        }
                    });
                    sentences.push((start, sentence));
                }
            }
        }
        Ok(Cover {
            sentences,
            missing: own()
                .filter(|&production| !plan.covered[production])
                .collect(),
        })
    }

    /// The first attempt takes in other productions, the second is as short as can be, and the rest vary.
    /// It adds its steps to `size`.
    fn derive(
        &mut self,
        plan: &Plan<'_>,
        wanted: ProductionId,
        attempt: usize,
        size: &mut usize,
    ) -> Option<(usize, Tree)> {
        let grammar = self.grammar;
        let (mut path, mut top) = (Vec::new(), wanted);
        while !grammar.is_start(top) {
            let users = &plan.users[grammar.productions[top].lhs];
            let varies =
                attempt > 1 && path.len() < 4 && !users.is_empty() && self.random.below(2) == 0;
            path.push(*users.get(if varies {
                self.random.below(users.len())
            } else {
                0
            })?);
            top = grammar.items[path[path.len() - 1]].production;
        }
        path.pop();

        // Each step, and whether it leads to the wanted production.
        let mut work = vec![(Step::Leaf(grammar.productions[top].rhs[0]), true)];
        let (mut steps, mut extras) = (Vec::new(), Set::from_iter([wanted]));
        while let Some((step, leads)) = work.pop() {
            *size = size.saturating_add(1);
            let Step::Leaf(Symbol::Nonterminal(rule)) = step else {
                steps.push(step);
                continue;
            };
            let on_path = if leads {
                path.pop().map(|item| grammar.items[item])
            } else {
                None
            };
            let mut usable = grammar.nonterminals[rule]
                .productions
                .iter()
                .copied()
                .filter(|&id| plan.usable[id]);
            let chosen = match attempt {
                _ if leads => Some(on_path.map_or(wanted, |item| item.production)),
                _ if extras.len() > EXTRAS => None,
                0 => usable.find(|&id| !plan.covered[id] && !extras.contains(&id)),
                _ if attempt > 1 && self.random.below(4) == 0 => {
                    self.random.pick(usable).filter(|id| !extras.contains(id))
                }
                _ => None,
            };
            extras.extend(chosen.filter(|_| !leads));
            let production = chosen
                .or(plan.shortest.production(rule))
                .filter(|_| steps.len() < LARGEST)?;
            steps.push(Step::Open(production));
            work.push((Step::Close, false));
            let children = grammar.productions[production].rhs.iter().enumerate().rev();
            work.extend(children.map(|(dot, &symbol)| {
                (
                    Step::Leaf(symbol),
                    on_path.is_some_and(|item| item.dot as usize == dot),
                )
            }));
        }
        Some((top.index() - grammar.own_productions(), Tree(steps)))
    }
}

//! How nullable, FIRST and FOLLOW grow on paper, where each round uses only what the rounds before it found.
//! The round of a fact is its distance from the facts that need no other, so a breadth-first search gives
//! both the rounds and the shortest reasons.

use std::collections::BTreeMap;

use crate::grammar::{FlatGrammar, Grammar, ItemId, NonterminalId, Symbol, TerminalId, bits};
use crate::support::ids::IdVec;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    First,
    Follow,
}

/// The rules that each round finds to be nullable.
pub fn nullable(grammar: &Grammar) -> Vec<Vec<NonterminalId>> {
    let mut users = vec![Vec::new(); grammar.symbol_count()];
    let own = || grammar.productions.iter().take(grammar.own_productions());
    own().enumerate().for_each(|(index, production)| {
        production
            .rhs
            .iter()
            .for_each(|&symbol| users[grammar.symbol_index(symbol)].push((index, production.lhs)))
    });
    let mut missing: Vec<usize> = own().map(|production| production.rhs.len()).collect();
    let mut round: Vec<NonterminalId> = own()
        .filter(|production| production.rhs.is_empty())
        .map(|production| production.lhs)
        .collect();
    let (mut known, mut rounds) = (IdVec::filled(false, grammar.nonterminals.len()), Vec::new());
    loop {
        round.retain(|&rule| !std::mem::replace(&mut known[rule], true));
        if round.is_empty() {
            return rounds;
        }
        let mut next = Vec::new();
        for &(index, lhs) in round
            .iter()
            .flat_map(|&rule| &users[grammar.symbol_index(Symbol::Nonterminal(rule))])
        {
            missing[index] -= 1;
            next.extend((missing[index] == 0).then_some(lhs));
        }
        round.sort_unstable();
        rounds.push(std::mem::replace(&mut round, next));
    }
}

/// A token is in the set of `rule` because of the symbol after the dot of `item`.
#[derive(Clone, Copy)]
struct Reason {
    rule: NonterminalId,
    item: ItemId,
}

pub struct Equations<'g> {
    grammar: &'g Grammar,
    kind: Kind,
    /// By token: where it enters a set.
    sources: IdVec<TerminalId, Vec<Reason>>,
    /// By rule: the sets that include its own.
    heirs: IdVec<NonterminalId, Vec<Reason>>,
}

/// For each rule that has a token in its set: the round, the reason, and the rule that it has it from.
type Found = BTreeMap<NonterminalId, (usize, ItemId, Option<NonterminalId>)>;

impl<'g> Equations<'g> {
    pub fn new(grammar: &'g Grammar, kind: Kind) -> Self {
        let (mut sources, mut heirs) = (
            IdVec::filled(Vec::new(), grammar.terminals.len()),
            IdVec::filled(Vec::new(), grammar.nonterminals.len()),
        );
        let mut leads = true;
        for (item, details) in grammar.items.entries() {
            leads |= details.dot == 0;
            match (kind, details.next) {
                (Kind::First, _) if !leads || grammar.is_start(details.production) => {}
                (Kind::First, Some(Symbol::Terminal(token))) => sources[token].push(Reason {
                    rule: details.lhs,
                    item,
                }),
                (Kind::First, Some(Symbol::Nonterminal(inner))) => heirs[inner].push(Reason {
                    rule: details.lhs,
                    item,
                }),
                (Kind::Follow, Some(Symbol::Nonterminal(rule)))
                    if grammar.is_start(details.production) =>
                {
                    sources[grammar.end()].push(Reason { rule, item })
                }
                (Kind::Follow, Some(Symbol::Nonterminal(rule))) => {
                    let mut after = grammar.no_terminals();
                    grammar.add_first(item.advanced(), after.words_mut());
                    bits::terminals(after.words())
                        .for_each(|token| sources[token].push(Reason { rule, item }));
                    heirs[details.lhs].extend(details.transparent.then_some(Reason { rule, item }));
                }
                _ => {}
            }
            leads &= details
                .next
                .is_some_and(|symbol| grammar.is_nullable(symbol));
        }
        Equations {
            grammar,
            kind,
            sources,
            heirs,
        }
    }

    fn solve(&self, token: TerminalId) -> Found {
        let mut found = Found::new();
        let mut queue: std::collections::VecDeque<_> = self.sources[token]
            .iter()
            .map(|&reason| (reason, 1, None))
            .collect();
        while let Some((Reason { rule, item }, round, from)) = queue.pop_front() {
            found.entry(rule).or_insert_with(|| {
                queue.extend(
                    self.heirs[rule]
                        .iter()
                        .map(|&reason| (reason, round + 1, Some(rule))),
                );
                (round, item, from)
            });
        }
        found
    }

    /// What each round, from 1, adds to the set of each rule.
    pub fn rounds(&self) -> BTreeMap<(usize, NonterminalId), Vec<TerminalId>> {
        let mut added: BTreeMap<_, Vec<TerminalId>> = BTreeMap::new();
        for token in self.grammar.terminals.ids() {
            self.solve(token)
                .into_iter()
                .for_each(|(rule, (round, ..))| {
                    added.entry((round, rule)).or_default().push(token)
                });
        }
        added
    }

    /// A sentence for each step from the set back to where the token comes from. There is none if the token
    /// is not in the set.
    pub fn why(&self, rule: NonterminalId, token: TerminalId) -> Vec<String> {
        let (grammar, found) = (self.grammar, self.solve(token));
        let (name, set) = (
            grammar.terminals[token].label(),
            if self.kind == Kind::First {
                "FIRST"
            } else {
                "FOLLOW"
            },
        );
        let (mut steps, mut next) = (Vec::new(), Some(rule));
        while let Some((rule, &(_, item, from))) = next.and_then(|rule| found.get_key_value(&rule))
        {
            let (label, details) = (&grammar.nonterminals[*rule].label, grammar.items[item]);
            let (production, rest) = (
                grammar.show(details.production, None, FlatGrammar::label),
                grammar.rest(item),
            );
            let skipped = |symbols: &[Symbol]| match symbols
                .iter()
                .map(|&symbol| grammar.label(symbol))
                .collect::<Vec<_>>()
                .join(" ")
            {
                none if none.is_empty() => none,
                empty => format!(", as `{empty}` can be empty"),
            };
            let (cause, beginner) = match (self.kind, from) {
                (Kind::First, _) => {
                    let before =
                        &grammar.productions[details.production].rhs[..details.dot as usize];
                    (
                        format!(
                            "`{production}` starts with {}{}",
                            grammar.label(rest[0]),
                            skipped(before)
                        ),
                        None,
                    )
                }
                (Kind::Follow, Some(_)) => (
                    format!("`{production}` ends with {label}{}", skipped(&rest[1..])),
                    None,
                ),
                (Kind::Follow, None) => match grammar.beginner(&rest[1..], token) {
                    Some(index) => (
                        format!(
                            "`{production}` has {} after {label}{}",
                            grammar.label(rest[index + 1]),
                            skipped(&rest[1..=index])
                        ),
                        Some(rest[index + 1]),
                    ),
                    None => (format!("{label} is a start symbol"), None),
                },
            };
            steps.push(format!("{name} is in {set}({label}) because {cause}"));
            if let Some(Symbol::Nonterminal(inner)) = beginner {
                steps.extend(Equations::new(grammar, Kind::First).why(inner, token));
            }
            next = from;
        }
        steps
    }
}

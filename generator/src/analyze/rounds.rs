//! How nullable, FIRST and FOLLOW grow on paper, where each round uses only what the rounds before it
//! found. The round of a fact is its distance from the facts that need no other, so a breadth-first
//! search gives both the rounds and the shortest reasons.

use std::collections::{BTreeMap, VecDeque};

use crate::grammar::{
    FlatGrammar, Grammar, ItemId, NonterminalId, ProductionId, Symbol, TerminalId,
};
use crate::support::ids::IdVec;

/// The rules that each round finds to be nullable.
pub fn nullable(grammar: &Grammar) -> Vec<Vec<NonterminalId>> {
    let mut users: IdVec<NonterminalId, Vec<ProductionId>> =
        IdVec::filled(Vec::new(), grammar.nonterminals.len());
    // How many symbols of each production are not known to be nullable.
    let mut missing: IdVec<ProductionId, usize> = IdVec::default();
    let mut candidates = Vec::new();
    for id in grammar.productions.ids().take(grammar.own_productions()) {
        let production = &grammar.productions[id];
        for &symbol in &production.rhs {
            if let Symbol::Nonterminal(rule) = symbol {
                users[rule].push(id);
            }
        }
        missing.push(production.rhs.len());
        if production.rhs.is_empty() {
            candidates.push(production.lhs);
        }
    }

    let mut known = IdVec::filled(false, grammar.nonterminals.len());
    let mut rounds = Vec::new();
    loop {
        let mut round = Vec::new();
        for rule in std::mem::take(&mut candidates) {
            if known[rule] {
                continue;
            }
            known[rule] = true;
            round.push(rule);
            for &user in &users[rule] {
                missing[user] -= 1;
                if missing[user] == 0 {
                    candidates.push(grammar.productions[user].lhs);
                }
            }
        }
        if round.is_empty() {
            return rounds;
        }
        round.sort_unstable();
        rounds.push(round);
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    First,
    Follow,
}

/// The equations that define FIRST or FOLLOW.
pub struct Equations<'g> {
    grammar: &'g Grammar,
    kind: Kind,
    /// For each token, the sets that have it whatever the other sets have.
    sources: IdVec<TerminalId, Vec<Reason>>,
    /// For each rule, the sets that include its own.
    heirs: IdVec<NonterminalId, Vec<Reason>>,
}

/// A token is in the set of `rule` because of the symbol after the dot of `item`.
#[derive(Clone, Copy)]
struct Reason {
    rule: NonterminalId,
    item: ItemId,
}

/// How a token first gets into the set of a rule.
#[derive(Clone, Copy)]
struct Arrival {
    reason: Reason,
    round: usize,
    /// The rule from whose set it comes, unless the reason is one of its sources.
    from: Option<NonterminalId>,
}

impl<'g> Equations<'g> {
    pub fn new(grammar: &'g Grammar, kind: Kind) -> Self {
        let mut equations = Equations {
            grammar,
            kind,
            sources: IdVec::filled(Vec::new(), grammar.terminals.len()),
            heirs: IdVec::filled(Vec::new(), grammar.nonterminals.len()),
        };
        for item in grammar.items.ids() {
            match kind {
                Kind::First => equations.add_for_first(item),
                Kind::Follow => equations.add_for_follow(item),
            }
        }
        equations
    }

    /// A rule can start as each symbol does that has only nullable ones before it.
    fn add_for_first(&mut self, item: ItemId) {
        let details = self.grammar.items[item];
        if !details.leading || self.grammar.is_start(details.production) {
            return;
        }
        let reason = Reason {
            rule: details.lhs,
            item,
        };
        match details.next {
            Some(Symbol::Terminal(token)) => self.sources[token].push(reason),
            Some(Symbol::Nonterminal(inner)) => self.heirs[inner].push(reason),
            None => {}
        }
    }

    /// A rule is followed by what can start the rest of the production. If that rest can be empty,
    /// it is also followed by what follows the left-hand side.
    fn add_for_follow(&mut self, item: ItemId) {
        let grammar = self.grammar;
        let details = grammar.items[item];
        let Some(Symbol::Nonterminal(rule)) = details.next else {
            return;
        };
        let reason = Reason { rule, item };
        if grammar.is_start(details.production) {
            self.sources[grammar.end()].push(reason);
            return;
        }
        let mut after = grammar.no_terminals();
        grammar.add_first(item.advanced(), after.words_mut());
        for token in after.iter() {
            self.sources[token].push(reason);
        }
        if details.transparent {
            self.heirs[details.lhs].push(reason);
        }
    }

    /// Finds every rule that has `token` in its set.
    fn solve(&self, token: TerminalId) -> BTreeMap<NonterminalId, Arrival> {
        let mut queue = VecDeque::new();
        for &reason in &self.sources[token] {
            queue.push_back(Arrival {
                reason,
                round: 1,
                from: None,
            });
        }
        let mut arrivals = BTreeMap::new();
        while let Some(arrival) = queue.pop_front() {
            let rule = arrival.reason.rule;
            if arrivals.contains_key(&rule) {
                continue;
            }
            arrivals.insert(rule, arrival);
            for &reason in &self.heirs[rule] {
                queue.push_back(Arrival {
                    reason,
                    round: arrival.round + 1,
                    from: Some(rule),
                });
            }
        }
        arrivals
    }

    /// What each round, from 1, adds to the set of each rule.
    pub fn rounds(&self) -> BTreeMap<(usize, NonterminalId), Vec<TerminalId>> {
        let mut added: BTreeMap<_, Vec<TerminalId>> = BTreeMap::new();
        for token in self.grammar.terminals.ids() {
            for (rule, arrival) in self.solve(token) {
                added.entry((arrival.round, rule)).or_default().push(token);
            }
        }
        added
    }

    /// A sentence for each step from the set back to where the token comes from. There is none if
    /// the token is not in the set.
    pub fn why(&self, rule: NonterminalId, token: TerminalId) -> Vec<String> {
        let arrivals = self.solve(token);
        let mut steps = Vec::new();
        let mut next = arrivals.get(&rule);
        while let Some(arrival) = next {
            match self.kind {
                Kind::First => self.explain_first(arrival, token, &mut steps),
                Kind::Follow => self.explain_follow(arrival, token, &mut steps),
            }
            next = arrival.from.map(|from| &arrivals[&from]);
        }
        steps
    }

    fn explain_first(&self, arrival: &Arrival, token: TerminalId, steps: &mut Vec<String>) {
        let grammar = self.grammar;
        let item = arrival.reason.item;
        let claim = self.claim(arrival.reason.rule, token);
        let production = self.show_production(item);
        let symbol = grammar.label(grammar.rest(item)[0]);
        let proviso = self.as_empty(grammar.before_dot(item));
        steps.push(format!(
            "{claim} because `{production}` starts with {symbol}{proviso}"
        ));
    }

    fn explain_follow(&self, arrival: &Arrival, token: TerminalId, steps: &mut Vec<String>) {
        let grammar = self.grammar;
        let Reason { rule, item } = arrival.reason;
        let claim = self.claim(rule, token);
        let production = self.show_production(item);
        let label = &grammar.nonterminals[rule].label;
        let after = grammar.rest(item.advanced());
        if arrival.from.is_some() {
            let proviso = self.as_empty(after);
            steps.push(format!(
                "{claim} because `{production}` ends with {label}{proviso}"
            ));
        } else if let Some(index) = grammar.beginner(after, token) {
            let symbol = grammar.label(after[index]);
            let proviso = self.as_empty(&after[..index]);
            steps.push(format!(
                "{claim} because `{production}` has {symbol} after {label}{proviso}"
            ));
            if let Symbol::Nonterminal(inner) = after[index] {
                steps.extend(Equations::new(grammar, Kind::First).why(inner, token));
            }
        } else {
            steps.push(format!("{claim} because {label} is a start symbol"));
        }
    }

    /// As in `"+" is in FOLLOW(term)`.
    fn claim(&self, rule: NonterminalId, token: TerminalId) -> String {
        let set = match self.kind {
            Kind::First => "FIRST",
            Kind::Follow => "FOLLOW",
        };
        let token = self.grammar.terminals[token].label();
        let rule = &self.grammar.nonterminals[rule].label;
        format!("{token} is in {set}({rule})")
    }

    fn show_production(&self, item: ItemId) -> String {
        let production = self.grammar.items[item].production;
        self.grammar.show(production, None, FlatGrammar::label)
    }

    /// The clause that says why a step can pass over `symbols`, if there are any.
    fn as_empty(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            return String::new();
        }
        let mut labels = Vec::new();
        for &symbol in symbols {
            labels.push(self.grammar.label(symbol));
        }
        format!(", as `{}` can be empty", labels.join(" "))
    }
}

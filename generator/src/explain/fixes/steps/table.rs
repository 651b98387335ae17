//! The step that gives operators their levels, in the conventional order and among the levels that the grammar has.

use std::collections::BTreeMap;

use super::precedence::contested_tokens;
use crate::automaton::precedence::Outcome;
use crate::explain::causes::Conflict;
use crate::explain::fix::{Caveat, Remedy};
use crate::explain::fixes::subject::{Parties, Step, Subject};
use crate::explain::fixes::text::annotating::{Annotation, Reach};
use crate::explain::fixes::text::written::plain_recipe;
use crate::explain::operators::{Rank, Ranking};
use crate::grammar::{PrecedenceId, ProductionId, Symbol, TerminalId};
use crate::support::edit::Edit;
use crate::support::hash::{Map, Set, group};
use crate::support::order::Order;
use crate::syntax::tree::Associativity;

struct Table<'a> {
    subject: Subject<'a>,
    ranking: &'a Ranking<'a>,
    contested: Set<TerminalId>,
    /// The tokens that get a level.
    tokens: BTreeMap<TerminalId, Rank>,
    /// The names that are made up for `%prec`.
    names: BTreeMap<Rank, String>,
    edits: Vec<Edit>,
}

/// Gives a level to each of `parties`, which are in `conflicts`, that lacks the right one. `decided` are the choices that
/// the user's own levels have settled, which must stay as they are. The step has no edits if all is right already.
pub fn rank(
    subject: Subject<'_>,
    ranking: &Ranking<'_>,
    parties: &Parties,
    conflicts: &[Conflict<'_>],
    decided: &[Conflict<'_>],
) -> Option<Step> {
    let mut table = Table {
        subject,
        ranking,
        contested: contested_tokens(subject),
        tokens: BTreeMap::new(),
        names: BTreeMap::new(),
        edits: Vec::new(),
    };
    for &token in &parties.tokens {
        table.add_token(token, ranking.of_token(token).unwrap_or(Rank::Postfix));
    }
    // The variants of one production share its `%prec`, so if one of them needs that, no token need carry for the others.
    let variants = parties.productions.iter().map(|&id| {
        let rank = ranking.of_production(id);
        ((subject.grammar.productions[id].span, rank), id)
    });
    for ((_, rank), mut productions) in group(variants) {
        productions.retain(|&id| !table.keeps_its_level(id, rank, decided));
        let is_shared = |id| table.reach(id, rank) == Reach::AllVariants;
        let needs_name = productions
            .iter()
            .any(|&id| is_shared(id) && table.carrier(id, rank).is_none());
        for id in productions {
            match table.carrier(id, rank).filter(|_| !needs_name) {
                Some(token) => table.add_token(token, rank),
                None => table.annotate(id, rank, conflicts)?,
            }
        }
    }
    let mut step = table.into_step()?;
    let grammar = subject.grammar;
    let rules = parties.rules(grammar);
    for production in rules.iter().flat_map(|&rule| grammar.productions_of(rule)) {
        if let [_, _, .., inner, Symbol::Terminal(token), last] = production.rhs[..]
            && inner == last
            && ranking.is_infix(token)
        {
            step.caveats.push(Caveat::EndsOperand(subject.spell(token)));
        }
    }
    Some(step)
}

impl Table<'_> {
    fn add_token(&mut self, token: TerminalId, rank: Rank) {
        if !self.subject.has_precedence(token) {
            self.tokens.insert(token, rank);
        }
    }

    /// A production keeps a level that the user has given it. The exception is one such as `"-" e`, which has the level
    /// of another operator only by accident, if its own rank settles all that is decided in the same way.
    fn keeps_its_level(&self, id: ProductionId, rank: Rank, decided: &[Conflict<'_>]) -> bool {
        if self.subject.grammar.productions[id].precedence.is_none() {
            return false;
        }
        let carrier = self.subject.carrier(id);
        let carried = carrier.and_then(|token| self.ranking.of_token(token));
        if carried.is_none_or(|carried| carried == rank) {
            return true;
        }
        decided.iter().any(|Conflict { choice, .. }| {
            let reduces = self.ranking.of_token(choice.token).is_some_and(|token| {
                token < rank || (token == rank && rank.associativity() == Associativity::Left)
            });
            choice.reductions.contains(&id) && reduces != (choice.outcome != Outcome::Shift)
        })
    }

    /// The last token of a production, if it suits that token to carry the production's rank.
    fn carrier(&self, id: ProductionId, rank: Rank) -> Option<TerminalId> {
        let token = self.subject.carrier(id)?;
        let suits = match self.ranking.of_token(token) {
            Some(own) => own == rank,
            None => {
                let grammar = self.subject.grammar;
                let rhs = &grammar.productions[id].rhs;
                let is_operator = rhs[rhs.len() - 2] == Symbol::Terminal(token)
                    && !grammar.terminals[token].label().contains([')', ']', '}']);
                // With `then` on its level, an `else` goes to the nearest `if`.
                let is_free = !self.contested.contains(&token) || rank == Rank::Conditional;
                let is_unclaimed = self.tokens.get(&token).is_none_or(|&other| other == rank);
                is_operator && is_free && is_unclaimed && rank != Rank::Lowest
            }
        };
        suits.then_some(token)
    }

    /// Whether all variants of a production have its rank.
    fn reach(&self, id: ProductionId, rank: Rank) -> Reach {
        let grammar = self.subject.grammar;
        let production = &grammar.productions[id];
        for &other in &grammar.nonterminals[production.lhs].productions {
            let variant = &grammar.productions[other];
            if variant.span == production.span
                && variant.rhs.last() == production.rhs.last()
                && self.ranking.of_production(other) != rank
            {
                return Reach::ThisVariant;
            }
        }
        Reach::AllVariants
    }

    fn annotate(&mut self, id: ProductionId, rank: Rank, conflicts: &[Conflict<'_>]) -> Option<()> {
        let name = self.name_of_level(id, rank);
        let reach = self.reach(id, rank);
        let edits = self
            .subject
            .annotate(id, Annotation::Level(&name), reach, conflicts)?;
        self.edits.extend(edits);
        Some(())
    }

    /// The first operator of a production if that has its rank, and otherwise a name of its own.
    fn name_of_level(&mut self, id: ProductionId, rank: Rank) -> String {
        let subject = self.subject;
        let production = &subject.grammar.productions[id];
        if let [_, Symbol::Terminal(token), ..] = production.rhs[..]
            && self.ranking.of_token(token) == Some(rank)
            && plain_recipe(production).is_some()
        {
            self.add_token(token, rank);
            return subject.spell(token);
        }
        if let Some(name) = self.names.get(&rank) {
            return name.clone();
        }
        let mut name = subject.fresh_name(rank.name());
        while self.names.values().any(|other| *other == name) {
            name = subject.fresh_name(&format!("{name}_"));
        }
        self.names.insert(rank, name.clone());
        name
    }

    fn into_step(mut self) -> Option<Step> {
        let subject = self.subject;
        let mut levels: BTreeMap<Rank, Vec<String>> = BTreeMap::new();
        let mut shared = Vec::new();
        for (&token, &rank) in &self.tokens {
            levels.entry(rank).or_default().push(subject.spell(token));
            if self.ranking.has_two_ranks(token) {
                shared.push(subject.spell(token));
            }
        }
        let unknown = levels.get(&Rank::Unknown).cloned();
        for (&rank, name) in &self.names {
            levels.entry(rank).or_default().push(name.clone());
        }
        let declared = self.declared_ranks();
        for (rank, names) in levels {
            self.edits.push(self.declare(rank, &names, &declared)?);
        }
        let mut step = Step {
            remedies: vec![Remedy::RankOperators],
            edits: self.edits,
            site: None,
            caveats: Vec::new(),
        };
        step.caveats.extend(unknown.map(Caveat::UnknownOperators));
        if !shared.is_empty() {
            step.caveats.push(Caveat::SharedLevel(shared));
        }
        Some(step)
    }

    /// The levels of the grammar that stand for a known rank, from the loosest.
    fn declared_ranks(&self) -> Vec<(PrecedenceId, Rank)> {
        let grammar = self.subject.grammar;
        let mut ranks = Map::default();
        for (id, token) in grammar.tokens() {
            if let Some(level) = token.precedence
                && let Some(rank) = self.ranking.of_token(id)
            {
                ranks.insert(level, rank);
            }
        }
        for (id, production) in grammar.productions.entries() {
            if let Some(level) = production.precedence
                && !ranks.contains_key(&level)
                && self.ranking.is_right_open(id)
            {
                ranks.insert(level, self.ranking.of_production(id));
            }
        }
        let mut declared: Vec<(PrecedenceId, Rank)> = ranks.into_iter().collect();
        declared.retain(|&(_, rank)| rank != Rank::Unknown);
        declared.order_by_key(|&(id, _)| (grammar.precedences[id].level, id));
        declared
    }

    /// A level joins a line of its own rank, or else goes before the first that is tighter, or else after them all.
    fn declare(
        &self,
        rank: Rank,
        names: &[String],
        declared: &[(PrecedenceId, Rank)],
    ) -> Option<Edit> {
        let subject = self.subject;
        let levels = &subject.grammar.precedences;
        let associativity = rank.associativity();
        for &(id, other) in declared {
            if other == rank && levels[id].associativity == associativity {
                let text = format!(" {}", names.join(" "));
                return Some(Edit::new(levels[id].declaration.at_end(), text));
            }
        }
        let place = match declared.iter().find(|&&(_, other)| other > rank) {
            _ if rank == Rank::Lowest => subject.place_of_lowest_level()?,
            Some(&(tighter, _)) => levels[tighter].declaration.at_start(),
            None => subject.place_of_highest_level()?,
        };
        Some(subject.declare(place, associativity.keyword(), names))
    }
}

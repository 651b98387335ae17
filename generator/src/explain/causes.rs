//! Groups the conflicts that have one cause.

use std::cmp::Reverse;

use super::operators::Families;
use crate::automaton::{Automaton, Choice, StateId};
use crate::grammar::graph::Graph;
use crate::grammar::{Grammar, ItemId, NonterminalId, Production, Symbol};
use crate::support::hash::{Map, Set, group};
use crate::support::order::Order;
use crate::support::source::Span;

/// How many pairs of actions of one conflict any search looks at.
pub const MOST_PAIRS: usize = 40;

/// A choice of a state. Unless something else is said, precedence leaves it open.
#[derive(Clone, Copy)]
pub struct Conflict<'a> {
    pub state: StateId,
    pub choice: &'a Choice,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Cause {
    /// One operator has had its operand, and another would take that operand too.
    Operators(NonterminalId),
    /// Whether to finish these productions or to go on.
    Productions(Vec<Written>),
}

/// Names a production as it was written, so that the copies which inlining and expansion make of it
/// are all one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Written {
    pub span: Span,
    /// The productions of a library rule all have the span of its call. This tells them apart.
    pub is_empty: bool,
}

impl Written {
    pub fn of(production: &Production) -> Written {
        Written {
            span: production.span,
            is_empty: production.rhs.is_empty(),
        }
    }
}

pub struct Group<'a> {
    pub cause: Cause,
    /// Whether the default construction does not have these conflicts.
    pub artefact: bool,
    /// Whether the parser forks on them.
    pub forks: bool,
    /// There is one at least. The first makes the best example.
    pub conflicts: Vec<Conflict<'a>>,
}

impl Group<'_> {
    pub fn is_about_operators(&self) -> bool {
        matches!(self.cause, Cause::Operators(_))
    }
}

/// The groups with the most conflicts come first, and those that fork last. `minimal` is the default construction, if
/// `automaton` is a weaker one.
pub fn groups<'a>(
    grammar: &Grammar,
    automaton: &'a Automaton,
    minimal: Option<&Automaton>,
) -> Vec<Group<'a>> {
    let mut real_conflicts = Set::default();
    if let Some(minimal) = minimal {
        for (state, choice) in minimal.conflicts() {
            real_conflicts.insert((minimal.states[state].core, choice.token));
        }
    }
    let mut classifier = Classifier {
        grammar,
        automaton,
        families: Families::new(grammar),
        heads: Map::default(),
    };
    let conflicts = automaton.conflicts();
    let conflicts: Vec<Conflict<'a>> = conflicts
        .map(|(state, choice)| Conflict { state, choice })
        .collect();
    let mut causes: Vec<Cause> = conflicts
        .iter()
        .map(|&each| classifier.cause(each))
        .collect();
    join_rivals(grammar, &conflicts, &mut causes);

    let mut keyed = Vec::new();
    for (conflict, cause) in conflicts.into_iter().zip(causes) {
        let Conflict { state, choice } = conflict;
        let core = automaton.states[state].core;
        let artefact = minimal.is_some() && !real_conflicts.contains(&(core, choice.token));
        keyed.push(((cause, artefact, choice.fork.is_some()), conflict));
    }

    let mut groups = Vec::new();
    for ((cause, artefact, forks), mut conflicts) in group(keyed) {
        // A real token makes a better example than the end of the input, and two actions than three.
        conflicts.order_by_key(|Conflict { choice, .. }| {
            (choice.token >= grammar.error(), choice.reductions.len())
        });
        groups.push(Group {
            cause,
            artefact,
            forks,
            conflicts,
        });
    }
    groups.order_by_key(|group| {
        let first = group.conflicts[0].choice.reductions[0];
        let size: usize = group.conflicts.iter().map(|each| each.choice.open).sum();
        (group.forks, Reverse(size), grammar.productions[first].span)
    });
    groups
}

/// Tells the cause of each conflict.
struct Classifier<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    families: Families<'a>,
    heads: Map<NonterminalId, NonterminalId>,
}

impl Classifier<'_> {
    fn cause(&mut self, conflict: Conflict<'_>) -> Cause {
        let Conflict { state, choice } = conflict;
        let families = &self.families;
        if let Some(operand) = families.contested_operand(self.automaton, state, choice) {
            let head = self.heads.entry(operand);
            return Cause::Operators(*head.or_insert_with(|| families.head(operand)));
        }
        let mut written = Vec::new();
        for &production in &choice.reductions {
            written.push(Written::of(&self.grammar.productions[production]));
        }
        written.dedup();
        Cause::Productions(written)
    }
}

/// Gives one cause to the conflicts between the same rules, and to those that share a production. If `a` and `b` both
/// have `"+"` and `"-"`, or if `a: ID`, `b: ID` and `c: ID` clash in pairs, there is one thing to put right.
fn join_rivals(grammar: &Grammar, conflicts: &[Conflict<'_>], causes: &mut [Cause]) {
    let mut first_with_production: Map<Written, u32> = Map::default();
    let mut first_with_rules: Map<Vec<NonterminalId>, u32> = Map::default();
    let mut edges = Vec::new();
    for (index, conflict) in (0..).zip(conflicts) {
        let Cause::Productions(rivals) = &causes[index as usize] else {
            continue;
        };
        if rivals.len() < 2 {
            continue;
        }
        let mut earlier = Vec::new();
        for &rival in rivals {
            earlier.push(*first_with_production.entry(rival).or_insert(index));
        }
        let reductions = conflict.choice.reductions.iter();
        let mut rules: Vec<NonterminalId> =
            reductions.map(|&id| grammar.productions[id].lhs).collect();
        rules.order();
        rules.dedup();
        if rules.len() > 1 {
            earlier.push(*first_with_rules.entry(rules).or_insert(index));
        }
        for other in earlier {
            edges.extend([(index, other), (other, index)]);
        }
    }
    let components = Graph::new(causes.len(), &edges).components();
    let mut joined: Map<u32, Cause> = Map::default();
    for (cause, component) in causes.iter_mut().zip(components) {
        *cause = joined
            .entry(component)
            .or_insert_with(|| cause.clone())
            .clone();
    }
}

impl Conflict<'_> {
    /// The items that could shift the token.
    pub fn shifting(&self, grammar: &Grammar, automaton: &Automaton) -> Vec<ItemId> {
        if !self.choice.shifts {
            return Vec::new();
        }
        let token = Symbol::Terminal(self.choice.token);
        let mut items = automaton.closure(grammar, self.state);
        items.retain(|&item| grammar.items[item].next == Some(token));
        items
    }

    /// The items that could be reduced on the token.
    pub fn finished(&self, grammar: &Grammar) -> Vec<ItemId> {
        let reductions = self.choice.reductions.iter();
        reductions
            .map(|&production| grammar.last_item(production))
            .collect()
    }
}

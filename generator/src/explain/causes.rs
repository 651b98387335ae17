//! Groups the conflicts that have one cause.

use crate::automaton::{Automaton, Choice, StateId};
use crate::grammar::{Grammar, ItemId, NonterminalId, Production, Symbol};
use crate::support::hash::{Set, group};
use crate::support::source::Span;

/// How many pairs of actions of one conflict any search looks at.
pub const MOST_PAIRS: usize = 40;

/// A choice that precedence leaves open.
pub struct Conflict<'a> {
    pub state: StateId,
    pub choice: &'a Choice,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Cause {
    /// One operator has had its operand, and another would take that operand too.
    Operators(NonterminalId),
    /// Whether to finish these productions or to go on.
    Productions { shifts: bool, written: Vec<Written> },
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

/// The groups in the order of the source, with those that fork last. `minimal` is the default construction, if `automaton` is
/// a weaker one.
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
    let mut keyed = Vec::new();
    for (state, choice) in automaton.conflicts() {
        let core = automaton.states[state].core;
        let artefact = minimal.is_some() && !real_conflicts.contains(&(core, choice.token));
        let conflict = Conflict { state, choice };
        let cause = conflict.cause(grammar, automaton);
        keyed.push(((cause, artefact, choice.fork.is_some()), conflict));
    }

    let mut groups = Vec::new();
    for ((cause, artefact, forks), mut conflicts) in group(keyed) {
        // A real token makes a better example than the end of the input, and two actions than three.
        conflicts.sort_by_key(|Conflict { choice, .. }| {
            (choice.token >= grammar.error(), choice.reductions.len())
        });
        groups.push(Group {
            cause,
            artefact,
            forks,
            conflicts,
        });
    }
    groups.sort_by_key(|group| {
        let first = group.conflicts[0].choice.reductions[0];
        (group.forks, grammar.productions[first].span)
    });
    groups
}

impl Conflict<'_> {
    fn cause(&self, grammar: &Grammar, automaton: &Automaton) -> Cause {
        if let Some(operand) = self.contested_operand(grammar, automaton) {
            return Cause::Operators(operand);
        }
        let mut written = Vec::new();
        for &production in &self.choice.reductions {
            written.push(Written::of(&grammar.productions[production]));
        }
        written.dedup();
        Cause::Productions {
            shifts: self.choice.shifts,
            written,
        }
    }

    /// The rule `e`, if this is a conflict between `... x e •` and an item `e -> e • y` that can go
    /// on with the token.
    fn contested_operand(&self, grammar: &Grammar, automaton: &Automaton) -> Option<NonterminalId> {
        let [reduced] = self.choice.reductions[..] else {
            return None;
        };
        let [_, .., Symbol::Nonterminal(operand)] = grammar.productions[reduced].rhs[..] else {
            return None;
        };
        let continues = |&item: &ItemId| {
            let details = &grammar.items[item];
            details.lhs == operand
                && details.dot == 1
                && grammar
                    .beginner(grammar.rest(item), self.choice.token)
                    .is_some()
        };
        let kernel = &automaton.core(self.state).kernel;
        (self.choice.shifts && kernel.iter().any(continues)).then_some(operand)
    }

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

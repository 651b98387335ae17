//! Groups the conflicts that have one cause.

use crate::automaton::{Automaton, Choice, StateId};
use crate::grammar::{Grammar, ItemId, NonterminalId, Symbol};
use crate::support::hash::{Set, group};
use crate::support::source::Span;

pub struct Conflict<'a> {
    pub state: StateId,
    pub choice: &'a Choice,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Cause {
    /// One operator has had its operand, and another would take that operand too.
    Operators(NonterminalId),
    /// Whether to finish these productions or to go on. They are named as written, so the copies that
    /// inlining and expansion make of one production have one cause.
    Productions {
        shifts: bool,
        written: Vec<(Span, bool)>,
    },
}

pub struct Group<'a> {
    pub cause: Cause,
    /// Whether the default construction does not have these conflicts.
    pub artefact: bool,
    pub conflicts: Vec<Conflict<'a>>,
}

/// `minimal` is the default construction, if `automaton` is a weaker one.
pub fn groups<'a>(
    grammar: &Grammar,
    automaton: &'a Automaton,
    minimal: Option<&Automaton>,
) -> Vec<Group<'a>> {
    let real: Option<Set<_>> = minimal.map(|minimal| {
        minimal
            .conflicts()
            .map(|(state, choice)| (minimal.states[state].core, choice.token))
            .collect()
    });
    let keyed = automaton.conflicts().map(|(state, choice)| {
        let artefact = real
            .as_ref()
            .is_some_and(|real| !real.contains(&(automaton.states[state].core, choice.token)));
        (
            (cause(grammar, automaton, state, choice), artefact),
            Conflict { state, choice },
        )
    });
    let mut groups: Vec<Group<'a>> = group(keyed)
        .into_iter()
        .map(|((cause, artefact), conflicts)| Group {
            cause,
            artefact,
            conflicts,
        })
        .collect();
    for group in &mut groups {
        // A real token makes a better example than the end of the input, and two actions than three.
        group.conflicts.sort_by_key(|conflict| {
            (
                conflict.choice.token >= grammar.error(),
                conflict.choice.reductions.len(),
            )
        });
    }
    groups.sort_by_key(|group| grammar.productions[group.conflicts[0].choice.reductions[0]].span);
    groups
}

fn cause(grammar: &Grammar, automaton: &Automaton, state: StateId, choice: &Choice) -> Cause {
    let reduced = || {
        choice
            .reductions
            .iter()
            .map(|&production| &grammar.productions[production])
    };
    let continues = |&item: &ItemId| {
        let details = grammar.items[item];
        let operand = Symbol::Nonterminal(details.lhs);
        let is_operation = reduced()
            .all(|production| production.rhs.len() > 1 && production.rhs.last() == Some(&operand));
        (details.dot == 1
            && is_operation
            && grammar.beginner(grammar.rest(item), choice.token).is_some())
        .then_some(details.lhs)
    };
    if let Some(operand) = automaton
        .core(state)
        .kernel
        .iter()
        .find_map(continues)
        .filter(|_| choice.shifts && choice.reductions.len() == 1)
    {
        return Cause::Operators(operand);
    }
    // The productions of a library rule all have the place of its call.
    let mut written: Vec<(Span, bool)> = reduced()
        .map(|production| (production.span, production.rhs.is_empty()))
        .collect();
    written.dedup();
    Cause::Productions {
        shifts: choice.shifts,
        written,
    }
}

impl Conflict<'_> {
    /// The items that could shift the token.
    pub fn shifting(&self, grammar: &Grammar, automaton: &Automaton) -> Vec<ItemId> {
        let mut items = if self.choice.shifts {
            automaton.closure(grammar, self.state)
        } else {
            Vec::new()
        };
        items.retain(|&item| grammar.items[item].next == Some(Symbol::Terminal(self.choice.token)));
        items
    }

    pub fn finished(&self, grammar: &Grammar) -> Vec<ItemId> {
        self.choice
            .reductions
            .iter()
            .map(|&production| grammar.last_item(production))
            .collect()
    }
}

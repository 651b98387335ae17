//! The step that settles shift/reduce conflicts all one way, with precedence lines and `%prec`.

use crate::automaton::Choice;
use crate::explain::causes::Conflict;
use crate::explain::fix::Remedy;
use crate::explain::fixes::subject::{Parties, Step, Subject};
use crate::explain::fixes::text::annotating::{Annotation, Reach};
use crate::explain::operators::Families;
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::support::hash::Set;
use crate::support::order::Order;

#[derive(Clone, Copy, PartialEq)]
pub enum Winner {
    Shift,
    Reduce,
}

impl Winner {
    pub fn remedy(self) -> Remedy {
        match self {
            Winner::Shift => Remedy::PreferShift,
            Winner::Reduce => Remedy::PreferReduce,
        }
    }
}

/// Puts the productions below all the tokens so that the shift wins, or above them.
pub fn prefer(
    subject: Subject<'_>,
    families: &Families<'_>,
    conflicts: &[Conflict<'_>],
    winner: Winner,
) -> Option<Step> {
    let grammar = subject.grammar;
    if !conflicts
        .iter()
        .all(|&conflict| may_settle(subject, families, conflict, winner))
    {
        return None;
    }
    let parties = Parties::of(conflicts);
    let mut token_names = Vec::new();
    for &token in &parties.tokens {
        if !subject.has_precedence(token) {
            token_names.push(subject.spell(token));
        }
    }
    let first_token = &grammar.terminals[parties.tokens[0]].name;
    let mut new_level = match winner {
        Winner::Shift => format!("below_{first_token}"),
        Winner::Reduce => format!("above_{first_token}"),
    };
    let is_declared = grammar
        .precedences
        .iter()
        .any(|level| level.name.text == new_level);
    if !is_declared {
        new_level = subject.fresh_name(&new_level);
    }

    let contested = contested_tokens(subject);
    let mut edits = Vec::new();
    let mut production_names = Vec::new();
    for &production in &parties.productions {
        let meets_level = conflicts.iter().any(|Conflict { choice, .. }| {
            choice.reductions.contains(&production) && subject.has_precedence(choice.token)
        });
        if grammar.productions[production].precedence.is_some() && !meets_level {
            continue;
        }
        // Its last token can carry the level if that is free. Otherwise it needs a `%prec`.
        if let Some(carrier) = subject.carrier(production)
            && !subject.has_precedence(carrier)
            && !contested.contains(&carrier)
            && !carries_for_others(subject, carrier, &parties)
        {
            production_names.push(subject.spell(carrier));
        } else {
            let level = Annotation::Level(&new_level);
            edits.extend(subject.annotate(production, level, Reach::AllVariants, conflicts)?);
            if !is_declared {
                production_names.push(new_level.clone());
            }
        }
    }
    production_names.order();
    production_names.dedup();

    let (lower, higher) = match winner {
        Winner::Shift => (production_names, token_names),
        Winner::Reduce => (token_names, production_names),
    };
    if !lower.is_empty() {
        edits.push(subject.declare(subject.place_of_lowest_level()?, "%precedence", &lower));
    }
    if !higher.is_empty() {
        edits.push(subject.declare(subject.place_of_highest_level()?, "%precedence", &higher));
    }
    Step::new(winner.remedy(), edits)
}

/// Operators are left to their table, and no phrase is cut off before an operator that goes on with it.
fn may_settle(
    subject: Subject<'_>,
    families: &Families<'_>,
    Conflict { state, choice }: Conflict<'_>,
    winner: Winner,
) -> bool {
    let automaton = subject.automaton;
    if !choice.shifts {
        return false;
    }
    if winner == Winner::Reduce && !is_on_separator(subject.grammar, choice) {
        let mut kernel = automaton.core(state).kernel.iter();
        return !kernel.any(|&item| families.continues(item, choice.token));
    }
    let mut reductions = choice.reductions.iter();
    reductions.all(|&id| {
        families
            .contested_by(automaton, state, choice.token, id)
            .is_none()
    })
}

/// Whether an item of a left-recursive list ends before the list's separator, as in `f(a • , b)`. If the separator is
/// an operator too, reading on would leave every list with one item.
pub fn is_on_separator(grammar: &Grammar, choice: &Choice) -> bool {
    let &[reduced] = &choice.reductions[..] else {
        return false;
    };
    let reduced = &grammar.productions[reduced];
    let list = Symbol::Nonterminal(reduced.lhs);
    grammar.productions_of(reduced.lhs).any(|production| {
        matches!(production.rhs[..], [first, separator, item]
            if first == list && separator == Symbol::Terminal(choice.token) && item != list && reduced.rhs.last() == Some(&item))
    })
}

/// The tokens on which some state has a choice.
pub fn contested_tokens(subject: Subject<'_>) -> Set<TerminalId> {
    let choices = subject.automaton.choices();
    choices.map(|choice| choice.token).collect()
}

/// Whether a level for `token` would also go to a production of some other conflict.
fn carries_for_others(subject: Subject<'_>, token: TerminalId, parties: &Parties) -> bool {
    let mut productions = subject.conflicts().flat_map(|each| &each.choice.reductions);
    productions.any(|id| !parties.productions.contains(id) && subject.carrier(*id) == Some(token))
}

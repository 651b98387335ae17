//! Candidates that settle shift/reduce conflicts with precedence lines and `%prec`.

use super::operators;
use super::subject::{Candidate, Parties, Subject};
use crate::explain::causes::Group;
use crate::explain::explanation::Remedy;

pub fn candidates(subject: Subject<'_>, group: &Group<'_>) -> Vec<Candidate> {
    let mut choices = Vec::new();
    for conflict in &group.conflicts {
        if !conflict.choice.shifts {
            return Vec::new();
        }
        choices.push(conflict.choice);
    }
    let mut candidates = Vec::new();
    if group.is_about_operators()
        && let Some(edits) = operators::rank(subject, &choices)
    {
        candidates.push(Candidate {
            remedy: Remedy::RankOperators,
            edits,
        });
    }
    let parties = Parties::of(&choices);
    for winner in [Winner::Shift, Winner::Reduce] {
        if let Some(candidate) = prefer(subject, &parties, winner) {
            candidates.push(candidate);
        }
    }
    candidates
}

#[derive(Clone, Copy)]
enum Winner {
    Shift,
    Reduce,
}

/// Puts the productions below all the tokens so that the shift wins, or above them.
fn prefer(subject: Subject<'_>, parties: &Parties, winner: Winner) -> Option<Candidate> {
    let grammar = subject.grammar;
    let mut token_names = Vec::new();
    for &token in &parties.tokens {
        if !subject.has_precedence(token) {
            token_names.push(subject.spell(token));
        }
    }
    let has_ranked_tokens = token_names.len() < parties.tokens.len();

    let first_token = &grammar.terminals[parties.tokens[0]].name;
    let new_level = subject.fresh_name(&match winner {
        Winner::Shift => format!("below_{first_token}"),
        Winner::Reduce => format!("above_{first_token}"),
    });
    let mut edits = Vec::new();
    let mut production_names = Vec::new();
    for &production in &parties.productions {
        // One that has a level is in conflict only with tokens that have none.
        if grammar.productions[production].precedence.is_some() && !has_ranked_tokens {
            continue;
        }
        // Its last token can carry the level if that is free. Otherwise it needs a `%prec`.
        if let Some(last) = subject.last_token(production)
            && subject.follows_last_token(production)
            && !subject.has_precedence(last)
            && !parties.tokens.contains(&last)
        {
            production_names.push(subject.spell(last));
        } else {
            edits.push(subject.annotate(production, &new_level)?);
            production_names.push(new_level.clone());
        }
    }
    edits.dedup();
    production_names.sort();
    production_names.dedup();

    let (remedy, lower, higher) = match winner {
        Winner::Shift => (Remedy::PreferShift, production_names, token_names),
        Winner::Reduce => (Remedy::PreferReduce, token_names, production_names),
    };
    let lowest_place = subject.place_of_lowest_level()?;
    let highest_place = subject.place_of_highest_level()?;
    if !lower.is_empty() {
        edits.push(subject.declare(lowest_place, "%precedence", &lower));
    }
    if !higher.is_empty() {
        edits.push(subject.declare(highest_place, "%precedence", &higher));
    }
    Some(Candidate { remedy, edits })
}

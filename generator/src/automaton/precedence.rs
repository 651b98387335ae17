//! What precedence says when a state could do more than one thing on a token.
//!
//! Whether a conflict is settled follows Menhir's manual (section 6.1), or for a `.y` file,
//! Bison's. What the parser does is always defined, as the first of the possible actions in one fixed
//! order. `minimal` depends on that: if two states agree on the first action, so does their union.

use std::cmp::Ordering;

use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::syntax::tree::{Associativity, Dialect};

/// An action, without the state that a shift leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outcome {
    Shift,
    Reduce(ProductionId),
    /// `%nonassoc` makes it a syntax error.
    Fail,
}

/// Who wins between shifting `token` and reducing `production`, if precedence says.
pub fn compare(grammar: &Grammar, token: TerminalId, production: ProductionId) -> Option<Outcome> {
    let shift = &grammar.precedences[grammar.terminals[token].precedence?];
    let reduce = &grammar.precedences[grammar.productions[production].precedence?];
    if shift.name.span.file != reduce.name.span.file {
        return None;
    }
    match (shift.level.cmp(&reduce.level), shift.associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => Some(Outcome::Shift),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => {
            Some(Outcome::Reduce(production))
        }
        (Ordering::Equal, Associativity::Nonassoc) => Some(Outcome::Fail),
        (Ordering::Equal, Associativity::Unspecified) => None,
    }
}

/// The reductions that come before the shift, if there is one, in the order of preference. Each has
/// what happens if it is the first that is possible.
pub fn ranking(
    grammar: &Grammar,
    token: TerminalId,
    shifts: bool,
    reductions: &[ProductionId],
) -> Vec<(ProductionId, Outcome)> {
    let mut ranking = Vec::new();
    for &production in reductions {
        if !shifts {
            ranking.push((production, Outcome::Reduce(production)));
        } else if let Some(outcome) = compare(grammar, token, production)
            && outcome != Outcome::Shift
        {
            ranking.push((production, outcome));
        }
    }
    // Accepting is yacc's shift of the end marker, so it comes first.
    ranking.sort_by_key(|&(production, _)| !grammar.is_start(production));
    ranking
}

/// How many conflicts are left open. As in Bison, each action after the first that is still in the
/// running counts as one.
pub fn open_conflicts(
    grammar: &Grammar,
    token: TerminalId,
    shifts: bool,
    reductions: &[ProductionId],
) -> usize {
    if !shifts {
        return reductions.len() - 1;
    }
    let mut verdicts = Vec::with_capacity(reductions.len());
    for &production in reductions {
        verdicts.push(compare(grammar, token, production));
    }
    if grammar.dialect == Dialect::Bison {
        open_in_bison(&verdicts)
    } else {
        open_in_menhir(&verdicts)
    }
}

/// Bison compares the shift with each reduction in turn, and no more once the shift has lost.
fn open_in_bison(verdicts: &[Option<Outcome>]) -> usize {
    let mut shift_stays = true;
    let mut reductions_left = 0;
    for &verdict in verdicts {
        if !shift_stays || reduction_survives(verdict) {
            reductions_left += 1;
        }
        shift_stays &= shift_survives(verdict);
    }
    (reductions_left + usize::from(shift_stays)).saturating_sub(1)
}

/// Menhir settles a conflict only if every comparison has the same outcome.
fn open_in_menhir(verdicts: &[Option<Outcome>]) -> usize {
    if verdicts[0].is_some() && verdicts.iter().all(|&verdict| verdict == verdicts[0]) {
        return 0;
    }
    let mut actions_left = 0;
    for &verdict in verdicts {
        if reduction_survives(verdict) {
            actions_left += 1;
        }
    }
    if verdicts.iter().all(|&verdict| shift_survives(verdict)) {
        actions_left += 1;
    }
    if actions_left > 1 {
        actions_left - 1
    } else {
        1
    }
}

fn shift_survives(verdict: Option<Outcome>) -> bool {
    matches!(verdict, None | Some(Outcome::Shift))
}

fn reduction_survives(verdict: Option<Outcome>) -> bool {
    matches!(verdict, None | Some(Outcome::Reduce(_)))
}

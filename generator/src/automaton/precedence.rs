//! What precedence says when a state could do more than one thing on a token.
//!
//! Whether a conflict is settled follows Menhir's manual (section 6.1), or for a `.y` file,
//! Bison's. What the parser does is always
//! defined, as the first of the possible actions in one fixed order. `minimal` depends on that: if
//! two states agree on the first action, so does their union.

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
    let outcome = |production| {
        if shifts {
            compare(grammar, token, production)
        } else {
            Some(Outcome::Reduce(production))
        }
    };
    let contender = |&production: &ProductionId| {
        Some((
            production,
            outcome(production).filter(|&outcome| outcome != Outcome::Shift)?,
        ))
    };
    let mut ranking: Vec<(ProductionId, Outcome)> =
        reductions.iter().filter_map(contender).collect();
    // Accepting is yacc's shift of the end marker.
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
    let verdicts: Vec<Option<Outcome>> = reductions
        .iter()
        .map(|&production| compare(grammar, token, production))
        .collect();
    if grammar.dialect == Dialect::Bison {
        // Bison takes the reductions in turn, and compares no more once the shift has lost.
        let decisive = verdicts
            .iter()
            .position(|verdict| matches!(verdict, Some(Outcome::Reduce(_) | Outcome::Fail)));
        let (compared, later) =
            verdicts.split_at(decisive.map_or(verdicts.len(), |index| index + 1));
        let left = compared
            .iter()
            .filter(|verdict| matches!(verdict, None | Some(Outcome::Reduce(_))))
            .count()
            + later.len();
        return (left + usize::from(decisive.is_none())).saturating_sub(1);
    }
    if verdicts[0].is_some() && verdicts.iter().all(|verdict| *verdict == verdicts[0]) {
        return 0;
    }
    let shift_stays = verdicts
        .iter()
        .all(|verdict| matches!(verdict, None | Some(Outcome::Shift)));
    let reductions_left = verdicts
        .iter()
        .filter(|verdict| matches!(verdict, None | Some(Outcome::Reduce(_))))
        .count();
    (reductions_left + usize::from(shift_stays)).max(2) - 1
}

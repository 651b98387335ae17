//! What precedence says when a state could do more than one thing on a token.
//!
//! Whether a conflict is settled follows Menhir's manual (section 6.1), or for a `.y` file,
//! Bison's. What the parser does is always defined, as the first of the possible actions in one fixed
//! order. `minimal` depends on that: if two states agree on the first action, so does their union.
//! A `.y` file can need a second such order, and then states must agree on both.

use std::cmp::Ordering;

use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::support::order::Order;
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
    ranking.order_by_key(|&(production, _)| !grammar.is_start(production));
    ranking
}

/// What the parser does, even if the conflict is left open.
pub fn outcome(
    grammar: &Grammar,
    token: TerminalId,
    shifts: bool,
    reductions: &[ProductionId],
    dialect: Dialect,
) -> Outcome {
    match ranking(grammar, token, shifts, reductions).first() {
        None => Outcome::Shift,
        // Once the shift is gone, Bison takes the first reduction that has not lost to it, even one
        // with no precedence.
        Some((_, Outcome::Reduce(_))) if shifts && dialect == Dialect::Bison => {
            Outcome::Reduce(standing(grammar, token, shifts, reductions).reductions[0])
        }
        Some(&(_, outcome)) => outcome,
    }
}

/// A second order on which `outcome` depends in a `.y` file, if a reduction with no precedence comes
/// before one that beats the shift. It has the reductions that do not lose to the shift.
pub fn ranking_among_reductions(
    grammar: &Grammar,
    token: TerminalId,
    shifts: bool,
    reductions: &[ProductionId],
) -> Option<Vec<(ProductionId, Outcome)>> {
    if !shifts || grammar.dialect != Dialect::Bison {
        return None;
    }
    let mut ranking = Vec::new();
    let mut has_unranked = false;
    let mut matters = false;
    for &production in reductions {
        match compare(grammar, token, production) {
            None => has_unranked = true,
            Some(Outcome::Reduce(_)) => matters |= has_unranked,
            Some(Outcome::Shift | Outcome::Fail) => continue,
        }
        ranking.push((production, Outcome::Reduce(production)));
    }
    matters.then_some(ranking)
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
    if grammar.dialect == Dialect::Bison {
        let left = standing(grammar, token, shifts, reductions);
        return (left.reductions.len() + usize::from(left.shifts)).saturating_sub(1);
    }
    let mut verdicts = Vec::with_capacity(reductions.len());
    for &production in reductions {
        verdicts.push(compare(grammar, token, production));
    }
    open_in_menhir(&verdicts)
}

/// The actions on a token that are still in the running once precedence is applied.
#[derive(Clone)]
pub struct Standing {
    pub shifts: bool,
    pub reductions: Vec<ProductionId>,
}

/// Bison compares the shift with each reduction in turn, and no more once the shift has lost.
pub fn standing(
    grammar: &Grammar,
    token: TerminalId,
    shifts: bool,
    reductions: &[ProductionId],
) -> Standing {
    let mut left = Standing {
        shifts,
        reductions: Vec::new(),
    };
    for &production in reductions {
        let verdict = compare(grammar, token, production);
        if !left.shifts || reduction_survives(verdict) {
            left.reductions.push(production);
        }
        left.shifts &= shift_survives(verdict);
    }
    left
}

/// The actions that a parser tries if it forks on a conflict.
pub fn branches(
    grammar: &Grammar,
    token: TerminalId,
    shifts: bool,
    reductions: &[ProductionId],
) -> Standing {
    let mut left = standing(grammar, token, shifts, reductions);
    // Here a reduction that loses to the shift is out, even if the shift loses to another.
    if shifts && grammar.dialect != Dialect::Bison {
        left.reductions
            .retain(|&production| reduction_survives(compare(grammar, token, production)));
    }
    left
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

//! The ways in which a cause might be fixed, the most promising first.

use std::collections::VecDeque;

use super::steps::forking;
use super::steps::precedence::Winner;
use crate::explain::causes::Group;
use crate::explain::explanation::{Explanation, Verdict};

/// One step to start with, and then steps of one kind for as long as conflicts are left. Operators get their table
/// on the way, whenever a step would touch them.
#[derive(Clone, Copy)]
pub struct Plan {
    pub opening: Opening,
    pub method: Method,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Opening {
    None,
    RemoveDuplicate,
    NameAnonymous,
    MergeEqual,
    TurnRound,
    Fallback,
    Split,
    FactorOperands,
    /// As `FactorOperands`, if an operator can also start an argument.
    FactorArguments,
    /// Inlines the rules that are reduced as empty, which shows the operators in `"new" e arguments?`.
    InlineEmpty,
    /// No step, but a rule of operators is not inlined if they all have one rank.
    KeepOperatorRules,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    /// The opening must do it all.
    Nothing,
    /// Puts off the reductions, with the library's other rules alone.
    UseLibrary,
    /// Puts them off in any way.
    Postpone,
    Prefer(Winner),
    /// Gives the operators their table, and leaves any other conflict that this brings to light.
    OnlyOperators,
    Fork(Ranked),
}

/// Which productions get a `%dprec`.
#[derive(Clone, Copy, PartialEq)]
pub enum Ranked {
    None,
    /// Those at which the trees of the ambiguous examples part.
    Tops,
    /// Those of the winning actions, for the causes that have an ambiguous example.
    AmbiguousActions,
    AllActions,
    /// As `AllActions`, but of a shift the innermost production, and not the outermost.
    InnerActions,
    Operators,
}

const SHIFT: Method = Method::Prefer(Winner::Shift);

fn plans(parts: &[(Opening, Method)]) -> VecDeque<Plan> {
    let parts = parts.iter();
    parts
        .map(|&(opening, method)| Plan { opening, method })
        .collect()
}

/// The plans that keep the parser deterministic.
pub fn deterministic(group: &Group<'_>, explanation: &Explanation) -> VecDeque<Plan> {
    if group.is_about_operators() {
        return plans(&[
            (Opening::FactorArguments, SHIFT),
            (Opening::None, SHIFT),
            (Opening::KeepOperatorRules, SHIFT),
            (Opening::FactorOperands, SHIFT),
            (Opening::None, Method::OnlyOperators),
            (Opening::FactorOperands, Method::OnlyOperators),
        ]);
    }
    // Rewriting a grammar cannot remove an ambiguity, unless it takes something away.
    if explanation.verdict == Verdict::Ambiguous {
        return plans(&[
            (Opening::RemoveDuplicate, Method::Nothing),
            (Opening::None, SHIFT),
            (Opening::KeepOperatorRules, SHIFT),
            (Opening::FactorArguments, SHIFT),
            (Opening::Fallback, Method::Nothing),
        ]);
    }
    plans(&[
        (Opening::RemoveDuplicate, Method::Nothing),
        (Opening::NameAnonymous, Method::Nothing),
        (Opening::None, Method::UseLibrary),
        (Opening::None, Method::Postpone),
        (Opening::MergeEqual, Method::Postpone),
        (Opening::TurnRound, Method::Nothing),
        (Opening::Fallback, Method::Nothing),
        (Opening::Split, Method::Nothing),
        (Opening::None, SHIFT),
    ])
}

/// The plans that end in `%glr`.
pub fn forking(group: &Group<'_>, explanation: &Explanation) -> VecDeque<Plan> {
    if group.is_about_operators() {
        return plans(&[
            (Opening::FactorOperands, Method::Fork(Ranked::AllActions)),
            (Opening::None, Method::Fork(Ranked::AllActions)),
        ]);
    }
    // A `%dprec` at the top says best which of two things a phrase is. How far it reaches is decided further in.
    let mut ranked = [Ranked::Tops, Ranked::AmbiguousActions];
    if forking::is_about_reach(explanation) {
        ranked.reverse();
    }
    plans(&[
        (Opening::None, Method::Fork(Ranked::None)),
        (Opening::None, Method::Fork(Ranked::Operators)),
        (Opening::None, Method::Fork(ranked[0])),
        (Opening::None, Method::Fork(ranked[1])),
        (Opening::None, Method::Fork(Ranked::AllActions)),
        (Opening::None, Method::Fork(Ranked::InnerActions)),
        (Opening::InlineEmpty, Method::Fork(Ranked::AllActions)),
    ])
}

/// The other way to settle an ambiguity. Few languages want it, so it is only offered behind a fix that reads on.
pub const FINISH: Plan = Plan {
    opening: Opening::None,
    method: Method::Prefer(Winner::Reduce),
};

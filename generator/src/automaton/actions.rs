//! What one state does on each token, and the choices that were made to get there.

use super::precedence::{self, Outcome, Standing};
use super::skeleton::StateId;
use crate::grammar::bits::{self, TerminalSet};
use crate::grammar::{Grammar, ProductionId, TerminalId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Shift(StateId),
    /// To reduce a start production is to accept.
    Reduce(ProductionId),
    Fail,
}

/// A token on which a state has more than one possible action.
#[derive(Clone)]
pub struct Choice {
    pub token: TerminalId,
    /// Whether one of the actions is a shift.
    pub shifts: bool,
    pub reductions: Vec<ProductionId>,
    /// What the parser does, even if the conflict is left open, unless it forks.
    pub outcome: Outcome,
    /// How many conflicts this is for `%expect`: none if precedence settles it.
    pub open: usize,
    /// The actions that the parser tries, if `%glr` covers the conflict.
    pub fork: Option<Standing>,
}

impl Choice {
    pub fn kind(&self) -> &'static str {
        match (self.shifts, self.reductions.len()) {
            (true, 1) => "shift/reduce",
            (true, _) => "shift/reduce/reduce",
            (false, _) => "reduce/reduce",
        }
    }
}

#[derive(Clone)]
pub struct Actions {
    /// The tokens on which each production is reduced. No set is empty, and no two overlap.
    pub reductions: Vec<(ProductionId, TerminalSet)>,
    /// In the order of their tokens.
    pub choices: Vec<Choice>,
    /// The tokens whose shift has lost or is part of a fork, if there are any.
    overruled: Option<TerminalSet>,
}

impl Actions {
    /// Settles every token that several actions want. `reductions` have their whole lookahead sets.
    pub(super) fn decide(
        grammar: &Grammar,
        shifts: &[(TerminalId, StateId)],
        mut reductions: Vec<(ProductionId, TerminalSet)>,
    ) -> Actions {
        let mut choices = Vec::new();
        let mut overruled = None;
        let can_conflict = reductions.len() > 1 || (reductions.len() == 1 && !shifts.is_empty());
        if can_conflict {
            let mut shifted = grammar.no_terminals();
            for &(terminal, _) in shifts {
                shifted.insert(terminal);
            }
            for token in contested(grammar, &shifted, &reductions).iter() {
                let choice = choose(grammar, token, shifted.contains(token), &mut reductions);
                if choice.shifts && (choice.outcome != Outcome::Shift || choice.fork.is_some()) {
                    let overruled = overruled.get_or_insert_with(|| grammar.no_terminals());
                    overruled.insert(token);
                }
                choices.push(choice);
            }
        }
        reductions.retain(|(_, lookaheads)| !lookaheads.is_empty());
        Actions {
            reductions,
            choices,
            overruled,
        }
    }

    /// False if the state has a shift on `terminal` that lost to another action, or that only a fork takes.
    #[inline(always)]
    pub fn may_shift(&self, terminal: TerminalId) -> bool {
        !matches!(&self.overruled, Some(overruled) if overruled.contains(terminal))
    }

    /// As `may_shift`, but a shift within a fork counts.
    pub fn may_ever_shift(&self, terminal: TerminalId) -> bool {
        self.may_shift(terminal) || self.fork(terminal).is_some_and(|fork| fork.shifts)
    }

    pub fn fork(&self, token: TerminalId) -> Option<&Standing> {
        self.choice(token)?.fork.as_ref()
    }

    /// The tokens on which the state forks, each with its actions.
    pub fn forks(&self) -> impl Iterator<Item = (TerminalId, &Standing)> {
        self.choices
            .iter()
            .filter_map(|choice| Some((choice.token, choice.fork.as_ref()?)))
    }

    /// The tokens on which the fast path must stop and not reduce by default: those that are forbidden, and forks.
    pub fn stops(&self) -> impl Iterator<Item = TerminalId> {
        self.choices
            .iter()
            .filter(|choice| choice.outcome == Outcome::Fail || choice.fork.is_some())
            .map(|choice| choice.token)
    }

    pub fn reduction(&self, terminal: TerminalId) -> Option<ProductionId> {
        for (production, lookaheads) in &self.reductions {
            if lookaheads.contains(terminal) {
                return Some(*production);
            }
        }
        None
    }

    pub fn choice(&self, token: TerminalId) -> Option<&Choice> {
        let found = self
            .choices
            .binary_search_by_key(&token, |choice| choice.token);
        Some(&self.choices[found.ok()?])
    }

    /// The tokens that `%nonassoc` makes errors.
    pub fn forbidden(&self) -> impl Iterator<Item = TerminalId> {
        self.choices
            .iter()
            .filter(|choice| choice.outcome == Outcome::Fail && choice.fork.is_none())
            .map(|choice| choice.token)
    }

    pub fn conflicts(&self) -> impl Iterator<Item = &Choice> {
        self.choices.iter().filter(|choice| choice.open > 0)
    }
}

/// The tokens that more than one action wants.
fn contested(
    grammar: &Grammar,
    shifted: &TerminalSet,
    reductions: &[(ProductionId, TerminalSet)],
) -> TerminalSet {
    let mut claimed = shifted.clone();
    let mut contested = grammar.no_terminals();
    for (_, lookaheads) in reductions {
        let mut overlap = lookaheads.clone();
        bits::intersect(overlap.words_mut(), claimed.words());
        bits::union(contested.words_mut(), overlap.words());
        bits::union(claimed.words_mut(), lookaheads.words());
    }
    contested
}

/// Settles one token, and takes it from the reductions that lose. In a fork, it is taken from all.
fn choose(
    grammar: &Grammar,
    token: TerminalId,
    shifts: bool,
    all_reductions: &mut [(ProductionId, TerminalSet)],
) -> Choice {
    let mut reductions = Vec::new();
    for (production, lookaheads) in all_reductions.iter() {
        if lookaheads.contains(token) {
            reductions.push(*production);
        }
    }
    let outcome = precedence::outcome(grammar, token, shifts, &reductions, grammar.dialect);
    let open = precedence::open_conflicts(grammar, token, shifts, &reductions);
    let mut fork = None;
    if open > 0
        && reductions
            .iter()
            .any(|&id| grammar.productions[id].may_fork)
    {
        fork = Some(precedence::branches(grammar, token, shifts, &reductions));
    }
    for (production, lookaheads) in all_reductions {
        if outcome != Outcome::Reduce(*production) || fork.is_some() {
            lookaheads.remove(token);
        }
    }
    Choice {
        token,
        shifts,
        reductions,
        outcome,
        open,
        fork,
    }
}

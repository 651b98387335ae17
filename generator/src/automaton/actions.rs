//! What one state does on each token, and the choices that were made to get there.

use super::precedence::{self, Outcome};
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
pub struct Choice {
    pub token: TerminalId,
    pub shifts: bool,
    pub reductions: Vec<ProductionId>,
    pub outcome: Outcome,
    /// How many conflicts this is for `%expect`: none if precedence settles it.
    pub open: usize,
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

pub struct Actions {
    /// The tokens on which each production is reduced. No set is empty, and no two overlap.
    pub reductions: Vec<(ProductionId, TerminalSet)>,
    /// In the order of their tokens.
    pub choices: Vec<Choice>,
    /// The tokens whose shift has lost, if there are any.
    overruled: Option<TerminalSet>,
}

impl Actions {
    pub(super) fn decide(
        grammar: &Grammar,
        shifts: &[(TerminalId, StateId)],
        mut reductions: Vec<(ProductionId, TerminalSet)>,
    ) -> Actions {
        let (mut choices, mut overruled) = (Vec::new(), None);
        if reductions.len() > usize::from(shifts.is_empty()) {
            let mut shifted = grammar.no_terminals();
            for &(terminal, _) in shifts {
                shifted.insert(terminal);
            }
            let (mut claimed, mut contested) = (shifted.clone(), grammar.no_terminals());
            for (_, lookaheads) in &reductions {
                let mut overlap = lookaheads.clone();
                bits::intersect(overlap.words_mut(), claimed.words());
                bits::union(contested.words_mut(), overlap.words());
                bits::union(claimed.words_mut(), lookaheads.words());
            }
            for token in contested.iter() {
                let choice = choose(grammar, token, shifted.contains(token), &mut reductions);
                if choice.shifts && choice.outcome != Outcome::Shift {
                    overruled
                        .get_or_insert_with(|| grammar.no_terminals())
                        .insert(token);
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

    #[inline(always)]
    pub fn may_shift(&self, terminal: TerminalId) -> bool {
        !matches!(&self.overruled, Some(overruled) if overruled.contains(terminal))
    }

    pub fn reduction(&self, terminal: TerminalId) -> Option<ProductionId> {
        self.reductions
            .iter()
            .find(|(_, lookaheads)| lookaheads.contains(terminal))
            .map(|&(production, _)| production)
    }

    pub fn choice(&self, token: TerminalId) -> Option<&Choice> {
        self.choices
            .binary_search_by_key(&token, |choice| choice.token)
            .ok()
            .map(|index| &self.choices[index])
    }

    /// The tokens that `%nonassoc` makes errors.
    pub fn forbidden(&self) -> impl Iterator<Item = TerminalId> {
        self.choices
            .iter()
            .filter(|choice| choice.outcome == Outcome::Fail)
            .map(|choice| choice.token)
    }

    pub fn conflicts(&self) -> impl Iterator<Item = &Choice> {
        self.choices.iter().filter(|choice| choice.open > 0)
    }
}

/// Settles one token, and takes it from the reductions that lose.
fn choose(
    grammar: &Grammar,
    token: TerminalId,
    shifts: bool,
    all: &mut [(ProductionId, TerminalSet)],
) -> Choice {
    let reductions: Vec<ProductionId> = all
        .iter()
        .filter(|(_, set)| set.contains(token))
        .map(|&(production, _)| production)
        .collect();
    let outcome = precedence::ranking(grammar, token, shifts, &reductions)
        .first()
        .map_or(Outcome::Shift, |&(_, outcome)| outcome);
    for (production, lookaheads) in all {
        if outcome != Outcome::Reduce(*production) {
            lookaheads.remove(token);
        }
    }
    Choice {
        token,
        shifts,
        open: precedence::open_conflicts(grammar, token, shifts, &reductions),
        reductions,
        outcome,
    }
}

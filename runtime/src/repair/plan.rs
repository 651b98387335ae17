//! What the search for a repair gives, and what it may spend.

use alloc::vec::Vec;

use crate::automaton::machine::Terminal;
use crate::detail::{Confidence, Finding};

/// How many tokens the search for one repair may try.
const TRIALS_FOR_ONE: usize = 200_000;
/// How many the searches of one parse may try together, before each is held to `FEWEST_TRIALS`.
const TRIALS_FOR_ALL: usize = 5_000_000;
const FEWEST_TRIALS: usize = 500;
/// After this many repairs that are held so, the input is taken for noise, and the rest of it is not read.
const HASTY_REPAIRS: usize = 1_000;

/// After this many searches, a parse makes do with the best single change that is a repair.
const THOROUGH_SEARCHES: usize = 100;

/// Minus the logarithm of a probability, in tenths of a bit.
pub(super) type Cost = i32;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Edit {
    Insert(Terminal),
    Delete,
    /// Pass over the text up to this offset, which belongs to the token that has just been deleted.
    SkipTo(usize),
    /// Take the next token as it is.
    Shift,
    /// Pop the top of the stack.
    Discard,
}

/// How the parse goes on after a change.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fate {
    /// It has passed the error, and nothing more is known.
    Alive,
    /// A later token is refused.
    Refused,
    /// It has come as far as the search looks, or to an error of the lexer.
    Unrefuted,
    Accepted,
}

/// After its edits, the next token is taken.
pub(crate) struct RepairPlan {
    /// How many tokens before the wrong one the edits start.
    pub back: usize,
    pub edits: Vec<Edit>,
    /// Its places are offsets in the text.
    pub finding: Finding<usize>,
    pub confidence: Confidence,
    pub fate: Fate,
}

/// What is left of the work that the repairs of one parse may take.
pub struct Allowance {
    trials: usize,
    hasty_repairs: usize,
    searches: usize,
}

impl Allowance {
    pub(crate) fn new() -> Allowance {
        Allowance {
            trials: TRIALS_FOR_ALL,
            hasty_repairs: HASTY_REPAIRS,
            searches: 0,
        }
    }

    pub(crate) fn is_spent(&self) -> bool {
        self.hasty_repairs == 0
    }

    pub(crate) fn has_trials(&self) -> bool {
        self.trials > 0
    }

    /// How many trials the next search may take.
    pub(super) fn budget(&self) -> usize {
        self.trials.clamp(FEWEST_TRIALS, TRIALS_FOR_ONE)
    }

    pub(super) fn is_thorough(&self) -> bool {
        self.searches < THOROUGH_SEARCHES && self.has_trials()
    }

    pub(crate) fn spend(&mut self, trials: usize) {
        self.searches += 1;
        if self.trials == 0 {
            self.hasty_repairs = self.hasty_repairs.saturating_sub(1);
        }
        self.trials = self.trials.saturating_sub(trials);
    }
}

//! What this stage finds out about the conflicts of one cause, as data for the reports to word.

use super::causes::Cause;
use super::fix::Fix;
use crate::automaton::StateId;
use crate::grammar::tree::Tree;
use crate::grammar::{ItemId, TerminalId};

pub struct Explanation {
    pub cause: Cause,
    /// The conflicts that have this cause. The readings are those of the first.
    pub members: Vec<Member>,
    pub verdict: Verdict,
    /// Missing unless the parser forks on these conflicts.
    pub fork: Option<Fork>,
    /// One for each action, or under `Ambiguous`, for two of them.
    pub readings: Vec<Reading>,
    /// The best come first.
    pub fixes: Vec<Fix>,
    /// Whether the budget ran out before every fix was tried.
    pub cut_short: bool,
    /// Whether `%glr` was passed over because it would also fork on conflicts that have a better fix.
    pub waits_for_others: bool,
    /// Whether no fix was sought, since none could be written in a `.lalrpop` file.
    pub waits_for_import: bool,
}

/// One of the conflicts that an explanation covers.
pub struct Member {
    pub state: StateId,
    pub token: TerminalId,
    /// As in `shift/reduce`.
    pub kind: &'static str,
    /// Whether a sentential form with two trees was found for this very conflict. Only the JSON
    /// shows it.
    #[cfg(feature = "cli")]
    pub ambiguous: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    /// The readings have the same leaves.
    Ambiguous,
    /// The default construction does not have the conflict.
    Artefact,
    /// The readings have the same leaves up to the token.
    Undecided,
}

/// What becomes of the example of a conflict that the parser forks on.
#[derive(Clone, Copy, PartialEq)]
pub enum Fork {
    /// It is not known to end in an ambiguity.
    Harmless,
    /// The parser has been run on the example, and has found an ambiguity that nothing settles.
    Unsettled,
}

impl Explanation {
    /// The best fix, if it may be applied blindly.
    pub fn safe_fix(&self) -> Option<&Fix> {
        self.fixes.first().filter(|fix| fix.is_safe())
    }

    /// Whether it is a conflict of the grammar itself, and every fix that was found loses input.
    pub fn is_left_to_author(&self) -> bool {
        let has_fix = self.fixes.iter().any(|fix| fix.lost().is_none());
        !has_fix && self.fork.is_none() && self.verdict != Verdict::Artefact
    }

    /// Whether the grammar's author has anything to do about it.
    pub fn needs_fix(&self) -> bool {
        self.fork != Some(Fork::Harmless)
    }
}

/// Why one action is possible.
pub struct Reading {
    /// The token is after its dot, or else it is finished and can be reduced.
    pub item: ItemId,
    /// A derivation from a start symbol, with a dot at the conflict.
    pub tree: Tree,
    /// The same, derived down to tokens.
    pub sentence: Tree,
    /// False if only a weak construction believes that the token can follow.
    pub token_follows: bool,
}

//! What this stage finds out about the conflicts of one cause, as data for the reports to word.

use super::causes::Cause;
use crate::automaton::StateId;
use crate::grammar::tree::Tree;
use crate::grammar::{ItemId, TerminalId};
use crate::support::source::Span;

pub struct Explanation {
    pub cause: Cause,
    /// The conflicts that have this cause. The readings are those of the first.
    pub members: Vec<Member>,
    pub verdict: Verdict,
    /// Missing unless the parser forks on these conflicts.
    pub fork: Option<Fork>,
    /// One for each action, or under `Ambiguous`, for two of them.
    pub readings: Vec<Reading>,
    pub fixes: Vec<Fix>,
    /// Whether the budget ran out before every fix was tried.
    pub cut_short: bool,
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

/// A change to the grammar that was tried, and that removes the conflicts.
pub struct Fix {
    pub remedy: Remedy,
    /// In the order of their spans.
    pub edits: Vec<Edit>,
    /// What precedence does, if the fix uses any.
    pub effect: Option<Effect>,
}

impl Fix {
    /// Whether some valid input is known to be refused after the fix.
    pub fn loses_input(&self) -> bool {
        self.effect
            .as_ref()
            .is_some_and(|effect| effect.lost.is_some())
    }
}

/// Replaces a span of a grammar file with a text.
#[derive(Clone, PartialEq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, PartialEq)]
pub enum Remedy {
    RankOperators,
    PreferShift,
    PreferReduce,
    /// Marks the rules with these names `%inline`.
    Inline(Vec<String>),
    InlineOption {
        /// Whether the type of a value changes to `Option`.
        changes_type: bool,
    },
    LeftRecursion {
        /// Whether the list is the user's own rule, whose action must then change too.
        own: bool,
    },
    RemoveDuplicate,
    /// Replaces anonymous rules that are written alike by new rules with these names.
    NameAnonymous(Vec<String>),
}

/// What becomes of the language when precedence settles a conflict.
pub struct Effect {
    /// The index of the reading that the example gets, if that is known.
    pub reading: Option<usize>,
    /// How many valid inputs were tried.
    pub tried: usize,
    /// The shortest of them that is no longer accepted.
    pub lost: Option<Vec<TerminalId>>,
}

//! The automaton of the built-in lexer, as data.

use crate::lower::flat::TerminalId;
use crate::lower::lexicon::ModeId;
use crate::support::ids::{IdVec, define_id};

define_id!(DfaStateId);

/// No text leads from here to a match.
pub const DEAD: DfaStateId = DfaStateId(0);

pub struct DfaState {
    /// By class.
    pub next: Vec<DfaStateId>,
    /// The index of the rule that wins here, if one always does.
    pub rule: Option<usize>,
    /// Otherwise, the index of the choice that has the rules which match here, best first.
    pub choice: Option<usize>,
    /// The index of a choice that has all rules which can match from here on, if each of them needs a token to be
    /// taken or a line to start.
    pub gate: Option<usize>,
}

/// A rule with the conditions under which it counts.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Candidate {
    pub rule: usize,
    /// The `%contextual` token that the parser must be able to take.
    pub token: Option<TerminalId>,
    pub at_line_start: bool,
    pub context: Option<Context>,
}

/// A trailing context. It matches if the text after the token leads from `start` to any state with a rule.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Context {
    pub start: DfaStateId,
    pub must_match: bool,
}

/// Characters beyond ASCII that are in one class. They go up to the first of the next run.
pub struct Run {
    pub first: char,
    pub class: u32,
}

pub struct Dfa {
    /// The class of each byte. No state tells two members of one class apart.
    pub classes: [u8; 256],
    /// In order, from U+0080. With none, the DFA takes a byte at each step.
    pub runs: Vec<Run>,
    pub states: IdVec<DfaStateId, DfaState>,
    pub starts: IdVec<ModeId, DfaStateId>,
    pub choices: Vec<Vec<Candidate>>,
}

impl Dfa {
    #[inline(always)]
    pub fn next(&self, state: DfaStateId, byte: u8) -> DfaStateId {
        self.states[state].next.as_slice()[self.classes[byte as usize] as usize]
    }
}

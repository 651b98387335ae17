//! The automaton of the built-in lexer, as data.

use crate::lower::lexicon::ModeId;
use crate::support::ids::{IdVec, define_id};

define_id!(DfaStateId);

/// No text leads from here to a match.
pub const DEAD: DfaStateId = DfaStateId(0);

pub struct DfaState {
    /// By class of bytes.
    pub next: Vec<DfaStateId>,
    /// The index of the rule that wins here.
    pub rule: Option<usize>,
}

pub struct Dfa {
    /// The class of each byte. No state tells two bytes of one class apart.
    pub classes: [u8; 256],
    pub states: IdVec<DfaStateId, DfaState>,
    pub starts: IdVec<ModeId, DfaStateId>,
}

impl Dfa {
    #[inline(always)]
    pub fn next(&self, state: DfaStateId, byte: u8) -> DfaStateId {
        self.states[state].next.as_slice()[self.classes[byte as usize] as usize]
    }
}

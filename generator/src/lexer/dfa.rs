//! The automaton of the built-in lexer, as data.

use crate::grammar::graph::Graph;
use crate::lower::flat::TerminalId;
use crate::lower::lexicon::ModeId;
use crate::support::ids::{Id, IdVec, define_id};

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

impl Candidate {
    /// Whether it needs something of the place where the token starts.
    pub fn needs_start(&self) -> bool {
        self.token.is_some() || self.at_line_start
    }

    pub fn has_condition(&self) -> bool {
        self.needs_start() || self.context.is_some()
    }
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

    pub fn class_count(&self) -> usize {
        self.states[DEAD].next.len()
    }

    /// Those of the choice of a state, if it has one.
    pub fn candidates(&self, state: DfaStateId) -> &[Candidate] {
        match self.states[state].choice {
            Some(choice) => &self.choices[choice],
            None => &[],
        }
    }

    /// The transitions turned round, but for those into the dead state.
    pub fn predecessors(&self) -> Graph {
        let mut edges = Vec::new();
        for (id, state) in self.states.entries() {
            // Neighbouring classes often have one target, and one edge is enough for them.
            for run in state.next.chunk_by(|left, right| left == right) {
                if run[0] != DEAD {
                    edges.push((run[0].0, id.0));
                }
            }
        }
        Graph::new(self.states.len(), &edges)
    }

    /// For each state, whether it is a goal or some text leads from it to one.
    pub fn leading_to(&self, is_goal: impl Fn(DfaStateId) -> bool) -> IdVec<DfaStateId, bool> {
        let predecessors = self.predecessors();
        let mut leads = IdVec::filled(false, self.states.len());
        let mut work: Vec<DfaStateId> = self.states.ids().filter(|&state| is_goal(state)).collect();
        while let Some(state) = work.pop() {
            if !std::mem::replace(&mut leads[state], true) {
                for &before in predecessors.successors(state.index()) {
                    work.push(DfaStateId(before));
                }
            }
        }
        leads
    }
}

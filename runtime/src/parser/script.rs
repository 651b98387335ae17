//! The repairs of a whole text, found before the parser makes any of them.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::mistakes::Mistake;
use crate::automaton::machine::State;
use crate::repair::plan::Edit;
use crate::sink::events::Sink;

/// What a parser tells its source when it asks for a script.
#[derive(Clone, Copy)]
pub struct Request {
    pub(crate) start: State,
    /// How many items come before the first error.
    pub(crate) tokens_before: usize,
    pub(crate) may_be_hasty: bool,
}

/// The repair of one error.
pub(crate) struct Scene<G: Sink> {
    /// How many items the source has given where the edits start.
    pub tokens_before: usize,
    pub edits: Vec<Edit>,
    /// The error, and those of the lexer that the edits delete.
    pub mistakes: Vec<Mistake<G>>,
}

pub struct Script<G: Sink> {
    pub(crate) scenes: VecDeque<Scene<G>>,
    /// Whether the text has no error after those of the scenes.
    pub(crate) is_complete: bool,
    /// Whether it has only the likeliest repair of the first error, and leaves it to the parser to try that on the rest
    /// of the text. Most texts have one mistake, and the parser is several times as fast as the simulator.
    pub(crate) is_hasty: bool,
}

impl<G: Sink> Default for Script<G> {
    #[inline]
    fn default() -> Self {
        Script {
            scenes: VecDeque::new(),
            is_complete: false,
            is_hasty: false,
        }
    }
}

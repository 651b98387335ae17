//! The repairs of a whole text, found before the parser makes any of them.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::mistakes::Mistake;
use crate::repair::plan::Edit;
use crate::sink::events::Sink;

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
}

impl<G: Sink> Default for Script<G> {
    #[inline]
    fn default() -> Self {
        Script {
            scenes: VecDeque::new(),
            is_complete: false,
        }
    }
}

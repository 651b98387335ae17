//! Hand-written error messages, in Menhir's `.messages` format.
//!
//! A message belongs to the state in which an error is found, and the file names that state by a sentence
//! which goes wrong there. So the file outlives changes to the grammar that renumber the states.

pub mod checker;
#[cfg(feature = "cli")]
pub mod edit;
pub mod file;
#[cfg(feature = "cli")]
mod reachability;

use std::collections::BTreeMap;

use crate::automaton::{Automaton, StateId};
use crate::grammar::Grammar;
use crate::support::diagnostic::Diagnostic;
use crate::support::source::Sources;
use checker::Checker;
use file::MessageFile;

pub type Messages = BTreeMap<StateId, String>;

pub fn read_all(sources: &Sources, diagnostics: &mut Vec<Diagnostic>) -> Vec<MessageFile> {
    let mut files = Vec::new();
    for id in sources.message_files() {
        files.push(file::read(id, &sources.files[id].text, diagnostics));
    }
    files
}

/// The messages of the grammar's `.messages` files, if it has any such file. The grammar must have no cycle.
pub fn compile(
    sources: &Sources,
    grammar: &Grammar,
    automaton: &Automaton,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Messages> {
    let files = read_all(sources, diagnostics);
    if files.is_empty() {
        return None;
    }
    let mut messages = Messages::new();
    for (state, coverage) in Checker::new(grammar, automaton).check(&files, diagnostics) {
        if let Some(message) = coverage.message {
            messages.insert(state, message);
        }
    }
    Some(messages)
}

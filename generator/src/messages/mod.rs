//! Hand-written error messages, in Menhir's `.messages` format.
//!
//! A message belongs to the state in which an error is found, and the file names that state by a sentence
//! which goes wrong there. So the file outlives changes to the grammar that renumber the states.

pub mod checker;
pub mod coverage;
#[cfg(feature = "cli")]
pub mod edit;
pub mod file;
#[cfg(feature = "cli")]
pub mod gaps;
#[cfg(feature = "cli")]
pub mod merge;
#[cfg(feature = "cli")]
pub mod reachability;

use std::collections::BTreeMap;

use crate::automaton::{Automaton, StateId};
use crate::grammar::Grammar;
use crate::support::diagnostic::Diagnostic;
use crate::support::source::Sources;
use checker::Checker;
use coverage::Coverage;

pub type Messages = BTreeMap<StateId, String>;

/// The messages of the grammar's `.messages` files, if it has any such file. The grammar must have no cycle.
pub fn compile(
    sources: &Sources,
    grammar: &Grammar,
    automaton: &Automaton,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Messages> {
    sources.message_files().next()?;
    let checker = Checker::new(grammar, automaton);
    let files = checker.read_files(sources, diagnostics);
    let coverage = Coverage::new(&checker, &files, diagnostics);
    diagnostics.extend(coverage.warning());
    Some(coverage.messages())
}

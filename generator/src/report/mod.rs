//! What people read about an automaton: the `.automaton` and `.conflicts` files.

mod automaton;
mod conflicts;
mod drawing;

pub use automaton::{AUTOMATON_START, automaton};
pub use conflicts::{CONFLICTS_START, conflict_errors, conflicts};

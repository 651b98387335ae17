//! What people read about an automaton: the `.automaton`, `.conflicts` and `.dot` files.

mod automaton;
mod conflicts;
mod dot;
mod drawing;

#[cfg(feature = "cli")]
pub use automaton::item_with_lookaheads;
pub use automaton::{AUTOMATON_START, automaton};
#[cfg(feature = "cli")]
pub use conflicts::remedy;
pub use conflicts::{BRIEFS, CONFLICTS_START, Conflicts};
pub use dot::{DOT_START, dot};

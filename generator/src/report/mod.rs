//! What people read: the `.automaton`, `.conflicts`, `.dot` and `.html` files, tables and trees.

mod automaton;
mod conflicts;
mod dot;
mod drawing;
#[cfg(feature = "cli")]
pub mod html;
#[cfg(feature = "cli")]
mod markup;
#[cfg(feature = "cli")]
pub mod sheet;
#[cfg(feature = "cli")]
pub mod tables;
#[cfg(feature = "cli")]
pub mod trees;

#[cfg(feature = "cli")]
pub use automaton::item_with_lookaheads;
pub use automaton::{AUTOMATON_START, automaton};
pub use conflicts::{BRIEFS, CONFLICTS_START, Conflicts};
#[cfg(feature = "cli")]
pub use conflicts::{caveat, remedy};
pub use dot::{DOT_START, dot};

//! The `.conflicts` file, and the errors that point to it. Both are for a reader who has never heard of
//! an LR item: to shift is to "read", and to reduce is to "finish".
//!
//! An explanation is first made into `blocks`, which `file` lays out as text and the report as HTML.

pub mod blocks;
mod brief;
mod diff;
mod factor;
mod file;
mod fixes;
#[cfg(feature = "cli")]
mod inline;
mod wording;

pub use brief::BRIEFS;
pub use file::CONFLICTS_START;
#[cfg(feature = "cli")]
pub use fixes::{caveat, remedy};
pub use wording::Conflicts;
#[cfg(feature = "cli")]
pub use wording::states_of;

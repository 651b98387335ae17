//! Reads `.mly` files, in two passes.
//!
//! `parse` runs pest over the text and records what it matches as a concrete tree. Where there is a
//! syntax error, `salvage` adds what can still be read. `build` then makes the abstract tree from the
//! concrete one, and so needs no pest.

mod build;
mod comments;
mod declarations;
mod errors;
mod parse;
pub(super) mod reader;
mod record;
mod reuse;
mod rules;
mod salvage;
#[cfg(test)]
mod tests;

pub use build::build;
#[cfg(all(test, feature = "cli"))]
pub use parse::KEYWORDS;
#[cfg(feature = "cli")]
pub use parse::parse;
pub use parse::parse_again;
pub use reuse::Earlier;

//! What every stage builds on: source text, diagnostics, ids and hashing.

pub mod diagnostic;
pub mod edit;
pub mod encoding;
pub mod entry;
pub mod hash;
pub mod ids;
pub mod limits;
pub mod order;
#[cfg(feature = "cli")]
pub mod original;
pub mod progress;
#[cfg(feature = "cli")]
pub mod random;
pub mod render;
pub mod source;
pub mod words;

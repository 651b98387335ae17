//! Finds things in the text of a grammar, and edits it in a way that keeps its comments and its layout.

pub mod annotating;
pub mod calls;
pub mod edits;
pub mod moving;
mod placing;
pub mod written;

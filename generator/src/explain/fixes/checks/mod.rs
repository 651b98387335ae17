//! What a fix does to the sentences of a grammar, and to their trees.

pub mod loss;
pub mod picking;
pub mod probes;
mod runs;
mod stacks;
pub mod usage;

//! The LR automaton, as the fast path and the simulator see it.
//!
//! A generated parser has it as constant tables, and `trilith interpret` has it in memory.

pub mod machine;
pub mod numbers;
pub mod tables;
pub mod vocabulary;

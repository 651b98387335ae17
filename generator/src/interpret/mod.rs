//! Parses sentences straight from the automaton, with nothing compiled.

#[cfg(feature = "cli")]
pub mod machine;
pub mod sentence;
#[cfg(feature = "cli")]
pub mod text;

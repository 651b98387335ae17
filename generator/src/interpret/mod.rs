//! Parses sentences straight from the grammar or its automaton, with nothing compiled, and makes them up.

#[cfg(feature = "cli")]
mod builder;
#[cfg(feature = "cli")]
pub mod chart;
#[cfg(feature = "cli")]
pub mod lossless;
#[cfg(feature = "cli")]
pub mod lr;
#[cfg(feature = "cli")]
pub mod predictive;
#[cfg(feature = "cli")]
mod readings;
#[cfg(feature = "cli")]
pub mod sample;
pub mod sentence;
#[cfg(feature = "cli")]
pub mod text;
#[cfg(feature = "cli")]
pub mod tokens;
#[cfg(feature = "cli")]
pub mod trace;
#[cfg(feature = "cli")]
pub mod verdict;
#[cfg(feature = "cli")]
pub mod wording;

//! Trilith is an LR(1) parser generator for Rust with Menhir's grammar language.
//!
//! This library is the generator itself, for tools that embed it: [`generate`] turns grammar files
//! into the source of a Rust module. A `build.rs` is better served by the `trilith-build` crate.

#![warn(missing_docs)]

// In the order of the pipeline. A module imports only from those above it.
mod support;

mod options;

mod syntax;

#[cfg(feature = "cli")]
mod format;

mod lower;

mod grammar;

mod automaton;

mod lexer;

mod vocabulary;

mod pipeline;

mod explain;

#[cfg(feature = "cli")]
mod analyze;
mod interpret;

mod report;

mod messages;

mod emit;
#[cfg(feature = "cli")]
mod import;

#[cfg(feature = "cli")]
mod editor;

mod driver;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use driver::error::{Diagnostic, Error};
pub use driver::generate;
pub use driver::generated::Generated;
pub use options::{Backend, Construction, Dump, Options};
pub use support::limits::Limit;

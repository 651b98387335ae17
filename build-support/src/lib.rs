//! Runs the Trilith parser generator from a build script.
//!
//! ```no_run
//! // In `main` of build.rs:
//! trilith_build::generate("src/parser.mly");
//! ```
//!
//! The crate then gets its parser with `trilith_runtime::parser_mod!(parser)`. [`Config`] has the options.

#![warn(missing_docs)]

mod cargo;
mod config;
mod stale;

use std::path::Path;

pub use config::Config;
pub use trilith::{Backend, Construction, Diagnostic, Error, Limit};

/// Writes the parser of a grammar to `OUT_DIR`, or prints what is wrong and fails the build.
///
/// It is short for `Config::new(grammar).generate()`.
///
/// ```no_run
/// trilith_build::generate("src/parser.mly");
/// ```
pub fn generate(grammar: impl AsRef<Path>) {
    Config::new(grammar).generate();
}

//! What an editor asks of a grammar, in terms of spans. Nothing here knows the protocol, which is in `cli/lsp`.
//!
//! Navigation works from a [`Snapshot`], which needs only the syntax trees. So it is quick, and is there for any text.
//! Diagnostics and their fixes come from `checks`, which run the pipeline and may take seconds.

pub mod build_script;
pub mod checks;
mod code;
pub mod completion;
pub mod facts;
mod glossary;
pub mod highlighting;
pub mod hover;
pub mod index;
mod indexer;
pub mod neighbours;
pub mod notice;
pub mod outline;
pub mod rename;
mod snapshot;
pub mod tracing;
mod unparsed;

pub use snapshot::Snapshot;

//! The error types of a parse, which are LALRPOP's. A standalone parser has `standalone/errors.rs` in this place.

pub use lalrpop_util::{ErrorRecovery, ParseError};

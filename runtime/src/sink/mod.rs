//! The sink takes the shifts and reductions of a parse.
//!
//! That of a generated parser runs the actions, with the help of `values`, `positions` and `shelf`. Those of
//! `trilith interpret` build a tree and write a trace.

pub mod events;
pub mod positions;
pub mod reports;
// GLR only.
pub mod shelf;
pub mod values;

//! The sink takes the shifts and reductions of a parse.
//!
//! That of a generated parser runs the actions, with the help of `values` and `positions`. Those of
//! `trilith interpret` build a tree and write a trace.

pub mod events;
pub mod positions;
pub mod values;

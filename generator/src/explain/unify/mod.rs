//! Looks for an ambiguity behind a conflict: one sentential form with two trees, one for each action.
//!
//! The idea is that of Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts" (2015):
//! grow both derivations outwards from the conflict, in step. Two things make this search much smaller.
//! What precedes the conflict is tracked as *sets* of states, so it never branches over predecessors. And
//! what follows is a list of symbols still to be matched, whose heads are expanded only if they differ.
//!
//! For `e "+" e • "*"`, the sides start as `e -> e "+" e •`, with nothing to match, and `e -> e • "*" e`,
//! with `"*" e`. The first side has run out, so it is wrapped in an item that predicts it, `e -> e • "*" e`.
//! Now both lists match. The second side starts later than the first, so it is wrapped in
//! `e -> e "+" • e`. Both are now an `e` from the same place to the same place.

mod lists;
mod moves;
mod past;
mod relations;
mod search;

pub use search::{Ambiguity, Unifier};

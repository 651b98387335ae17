//! The simulator is the LR machine on states alone. It runs no action and never changes the parser's stack.
//!
//! Whatever is not the plain parsing of valid input is a question put to it: which tokens can come next, whether
//! to supply the `%eof` token, in which state an error is found, and how to get past one.
//!
//! | File | Job |
//! |---|---|
//! | `stacks` | Stacks that share their tails with each other and with the parser's. |
//! | `shortcuts` | Where long chains of reductions have ended. |
//! | `walk` | The loop that makes the reductions for one token. |
//! | `forked` | The same for the sets of stacks that a fork leads to. |
//! | `questions` | What the rest of the runtime asks. |
//! | `expecting` | What a stack can go on with, for a message. |
//! | `scouting` | What only the search for a repair asks. |
//! | `recovery` | Plans for going on with an `error` production, which the fast path then carries out. |
//! | `lalrpop` | The same under `%lalrpop_recovery`. |

pub mod expecting;
// GLR only.
mod forked;
// LALRPOP only.
pub mod lalrpop;
pub mod questions;
pub mod recovery;
pub mod scouting;
pub mod shortcuts;
pub mod stacks;
pub mod walk;

//! The fast path, which parses valid input, and the drivers that put it to use.
//!
//! | File | Job |
//! |---|---|
//! | `fast_path` | A parse in progress, and the steps that the table loop shares with the state functions. |
//! | `table_loop` | The LR loop over an automaton. |
//! | `mistakes` | Errors as data, which the simulator describes. |
//! | `plain`, `mending`, `incremental` | To stop at the first error, to go on after errors, and to be fed tokens. |
//! | `descent` | What the `ll1` back end calls in the place of all this. |

pub mod descent;
pub mod fast_path;
pub mod incremental;
pub mod mending;
pub mod mistakes;
pub mod plain;
mod table_loop;

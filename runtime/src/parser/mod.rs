//! The fast path, which parses valid input, and the drivers that put it to use.
//!
//! | File | Job |
//! |---|---|
//! | `fast_path` | A parse in progress, and the steps that the table loop shares with the state functions. |
//! | `table_loop` | The LR loop over an automaton. |
//! | `mistakes` | Errors as data, which the simulator describes. |
//! | `plain`, `mending`, `incremental` | To stop at the first error, to go on after errors, and to be fed tokens. |
//! | `mender`, `editing` | The state of `mending`, and the steps of its plans. |
//! | `lalrpop` | The steps of a plan of `%lalrpop_recovery`. |
//! | `script`, `following` | The repairs of a whole text, and how they are made. |
//! | `forking`, `readings`, `replay` | To keep tokens within a fork, to read them in other ways, and to give the winner to the sink. |
//! | `descent` | What the `ll1` back end calls in the place of all this. |

pub mod descent;
mod editing;
pub mod fast_path;
mod following;
// GLR only.
mod forking;
pub mod incremental;
// LALRPOP only.
mod lalrpop;
pub mod mender;
pub mod mending;
pub mod mistakes;
pub mod plain;
// GLR only.
mod readings;
// GLR only.
mod replay;
pub mod script;
mod table_loop;

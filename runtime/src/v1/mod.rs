//! The interface between generated code and the runtime. It is not for people to call.
//!
//! Vendored parsers keep calling it for good: add to it only what they can ignore, such as trait
//! items with defaults, and put any other change in a `v2` beside it.
//!
//! Both back ends work on one [`Parser`]. The table engine in `parser` can parse anything. The
//! `code` back end adds a function for each state that handles valid input on the native stack; on
//! an error or deep nesting those functions move their values to the heap and return to the engine,
//! which goes on from there and calls them again when it can.

mod descent;
mod expected;
mod incremental;
mod input;
mod lexer;
mod parser;
mod positions;
mod recover;
mod repair;
mod states;
mod tables;
mod trials;
mod values;

pub use alloc::string::String;
pub use alloc::vec::Vec;
pub use core::any::Any;
pub use core::convert::Infallible;
pub use core::iter::{IntoIterator, Iterator};
pub use core::marker::PhantomData;
pub use core::mem::size_of;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

pub use super::{ErrorRecovery, Lexeme, ParseError, Recovered, Repair, SyntaxError};
pub use descent::{Descent, Step, descend};
pub use incremental::{Detailed, Details, Incremental};
pub use input::{Input, adopt};
pub use lexer::{
    Cursor, DeadEnds, Dfa, Fault, Invalid, Lexer, Lexicon, Rule, UNDECIDED, byte, convert,
    pop_mode, push_mode, skip, switch_mode,
};
pub use parser::{Grammar, Parser, Reduced, Tokens, parse, parse_with_message};
pub use positions::{at, offset, span, symbol_start};
pub use recover::{recover, repair};
pub use repair::{Edit, plan_repair};
pub use states::{Exit, Frame};
pub use tables::{Matrix, Numbers, Tables};
pub use trials::{Base, Machine, Move, plan_recovery, refusal};
pub use values::{Stack, broken, empty, flatten, largest, list, reversed, run, take};

/// The number of a state of the automaton.
pub type State = u32;
/// The number of a token. See [`Tables`] for the order.
pub type Terminal = u32;
/// The number of a nonterminal.
pub type Nonterminal = u32;
/// The number of a production.
pub type Production = u32;

//! The engine, for the generator to run on an automaton in memory. It may change with any release.

pub use crate::automaton::machine::{
    Action, Automaton, Nonterminal, Production, State, Symbol, Terminal,
};
pub use crate::characters::name as character_name;
pub use crate::input::Input;
pub use crate::parser::fast_path::{Grammar, Parser};
pub use crate::parser::mending::Strategy;
pub use crate::parser::mistakes::{Change, Mistake};
pub use crate::simulator::questions::{Outcome, Simulator, simulate};
pub use crate::simulator::stacks::StackId;
pub use crate::sink::events::{Recovery, Reduced, Sink};
pub use crate::source::lexer::{BYTE_ORDER_MARK, DeadEnds};
pub use crate::source::streams::{Buffered, Stream};

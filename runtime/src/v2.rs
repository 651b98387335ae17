//! What generated code calls. It is not for people to call.
//!
//! Once released, vendored parsers keep calling it for good: add to it only what they can ignore, such as trait items
//! with defaults. Any other change needs a new module beside it, and turns this one into a layer as `v1` is.

pub use alloc::string::String;
pub use alloc::vec::Vec;
pub use core::any::Any;
pub use core::convert::Infallible;
pub use core::iter::{IntoIterator, Iterator};
pub use core::marker::PhantomData;
pub use core::mem::size_of;
pub use core::ops::Range;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

pub use crate::automaton::machine::{Nonterminal, Production, State, Symbol, Terminal};
pub use crate::automaton::tables::{Compiled, Details, Matrix, Numbers, Tables, Tabulated};
pub use crate::broken::broken;
pub use crate::converting::Convertible;
pub use crate::entries::{parse, parse_recovering, parse_repairing, parse_with_message};
pub use crate::errors::{ErrorRecovery, ParseError};
pub use crate::input::{Input, adopt};
pub use crate::lexeme::Lexeme;
pub use crate::lexer::cursor::{Cursor, Emitted, Steering, push_mode, switch_mode};
pub use crate::lexer::iterator::{Lexer, no_token};
pub use crate::lexer::lexicon::{
    Actions, Fault, Invalid, Lexicon, UNDECIDED, any_byte, byte, convert, locate, skip, utf8,
};
pub use crate::lexer::source::parse_text;
pub use crate::lexer::tables::{Alternatives, Candidate, Dfa, LayoutTables, LexerTables, Rule};
pub use crate::offsets::fits;
pub use crate::parser::descent::{Descent, Step, descend};
pub use crate::parser::fast_path::{Grammar, Parser};
pub use crate::parser::incremental::Incremental;
pub use crate::recovery::{Recovered, SyntaxError};
pub use crate::sink::events::{Reduced, Sink};
pub use crate::sink::positions::{TokenSpan, at, offset, span, symbol_start};
pub use crate::sink::values::{Stack, empty, flatten, largest, list, reversed, run, take};
pub use crate::source::streams::Source;
pub use crate::states::{Exit, Frame};

//! What generated code calls. It is not for people to call.
//!
//! Once released, vendored parsers keep calling it for good: add to it only what they can ignore, such as trait items
//! with defaults. Any other change needs a new module beside it, and turns this one into a layer as `v1` is.

// A parser's module may have other items of these names. They are aliases, and `Lexeme` has another name, so that a path
// through this module never leads to the same item as its last segment alone. The lint `unused_qualifications` would
// object to that.
pub type String = alloc::string::String;
pub type Vec<T> = alloc::vec::Vec<T>;
pub type Infallible = core::convert::Infallible;
pub type PhantomData<T> = core::marker::PhantomData<T>;
pub type Range<T> = core::ops::Range<T>;
pub type Option<T> = core::option::Option<T>;
pub type Result<T, E> = core::result::Result<T, E>;
pub type ErrorRecovery<L, T, E> = crate::errors::ErrorRecovery<L, T, E>;
pub type ParseError<L, T, E> = crate::errors::ParseError<L, T, E>;
pub type Recovered<V, L, T, E> = crate::recovery::Recovered<V, L, T, E>;
pub type SyntaxError<L, T, E> = crate::recovery::SyntaxError<L, T, E>;
// GLR only.
pub type Ambiguity<L> = crate::ambiguity::Ambiguity<L>;
pub use crate::lexeme::Lexeme as AnyLexeme;
pub use primitives::*;

/// `T`. A bound with a `for` is checked only where its item is used, and this gives the lifetime of that `for` a use.
pub type Deferred<'any, T> = T;

#[allow(non_camel_case_types)]
mod primitives {
    pub type bool = core::primitive::bool;
    pub type str = core::primitive::str;
    pub type u8 = core::primitive::u8;
    pub type u32 = core::primitive::u32;
    pub type usize = core::primitive::usize;
}

// GLR only.
pub use crate::ambiguity::new_ambiguity;
pub use crate::automaton::machine::{Nonterminal, Production, State, Symbol, Terminal};
pub use crate::automaton::tables::{
    Compiled, Details, Forks, Lookaheads, Matrix, Numbers, Tables, Tabulated,
};
pub use crate::automaton::vocabulary::Vocabulary;
pub use crate::broken::broken;
pub use crate::converting::Convertible;
pub use crate::entries::{parse, parse_recovering, parse_repairing, parse_with_message};
// GLR only.
pub use crate::forks::starts::Starts;
pub use crate::input::{Input, adopt};
pub use crate::lexer::cursor::{Cursor, Emitted, Steering, push_mode, switch_mode};
pub use crate::lexer::iterator::{Lexer, no_token};
pub use crate::lexer::lexicon::{
    Actions, Fault, Invalid, Lexicon, UNDECIDED, any_byte, byte, convert, locate, skip, utf8,
};
pub use crate::lexer::noting::tree_of_text;
pub use crate::lexer::source::parse_text;
pub use crate::lexer::tables::{Alternatives, Candidate, Dfa, LayoutTables, LexerTables, Rule};
pub use crate::offsets::fits;
pub use crate::parser::descent::{Descent, Step, descend};
pub use crate::parser::fast_path::{Grammar, Parser};
pub use crate::parser::incremental::Incremental;
pub use crate::sink::events::{Reduced, Sink};
pub use crate::sink::positions::{TokenSpan, at, offset, span, symbol_start};
pub use crate::sink::reports::Reports;
// GLR only.
pub use crate::sink::shelf::{Shelf, merge};
pub use crate::sink::values::{Stack, empty, flatten, largest, list, reversed, run, take};
pub use crate::source::streams::Source;
pub use crate::states::{Exit, Frame};
pub use crate::tree::node::{Node as AnyNode, View, named};
pub use crate::tree::recorder::tree_of_tokens;
pub use crate::tree::shapes::{Kinds, Shapes};
pub use crate::tree::whole::Tree as AnyTree;

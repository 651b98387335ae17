//! The engine, for the generator to run on an automaton in memory. It may change with any release.

pub use crate::automaton::machine::{
    Action, Automaton, Branch, Nonterminal, Production, State, Symbol, Terminal, Wording,
};
pub use crate::automaton::tables::{Matrix, Numbers};
pub use crate::automaton::vocabulary::{Vocabulary, token_trait};
pub use crate::forks::starts::Starts;
pub use crate::input::Input;
pub use crate::lexer::cursor::{Cursor, Emitted, push_mode, switch_mode};
pub use crate::lexer::iterator::Lexer;
pub use crate::lexer::lexicon::{Actions, Fault, Lexicon};
pub use crate::lexer::noting::Noting;
pub use crate::lexer::source::TextSource;
pub use crate::lexer::tables::{
    Alternatives, Candidate, Dfa, LayoutTables, LexerTables, PAGE_SIZE, Rule, flag,
};
pub use crate::parser::fast_path::{Grammar, Parser};
pub use crate::parser::mender::Strategy;
pub use crate::parser::mistakes::{Change, Mistake};
pub use crate::recovery::map_error;
pub use crate::report::render_all;
pub use crate::sink::events::{Recovery, Reduced, Sink};
pub use crate::source::buffered::Buffered;
pub use crate::source::streams::Stream;
pub use crate::tree::arena::Arena;
pub use crate::tree::recorder::record;
pub use crate::tree::shapes::Shapes;

pub mod names {
    pub use crate::names::{is_plural, noun_phrase, split, token_phrase};
}

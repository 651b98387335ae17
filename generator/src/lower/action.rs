//! An action as code generation needs it: what it binds, which keywords it uses, and what its text
//! shows of its value.

use std::ops::Range;

use crate::support::diagnostic::Diagnostic;
use crate::support::source::Span;
use crate::syntax::tree::Text;

pub struct Action {
    /// For each producer, the Rust pattern that takes its value, if anything does.
    pub bindings: Vec<Option<Binding>>,
    /// For each producer, the one name that it is bound to, whether or not the code can use that.
    pub names: Vec<Option<String>>,
    /// A Rust block without its braces.
    pub code: Text,
    /// In the order in which they stand in `code`.
    pub keywords: Vec<KeywordUse>,
    pub shape: Shape,
    /// The type that its value seems to have. It is only ever suggested.
    pub likely_type: Option<&'static str>,
    /// Whether a `?` follows its braces, so that the code gives a `Result` with a `ParseError`.
    pub is_fallible: bool,
    /// Whether the code has a `?`, or is followed by one.
    pub has_try: bool,
    pub has_return: bool,
    /// Whether it calls a macro, which could hide either of those.
    pub has_macro: bool,
    /// Whether one of those macros is not the standard library's, and so may well hide a `return`.
    pub has_own_macro: bool,
    /// An error that only matters if code is generated.
    pub unusable: Option<Diagnostic>,
}

impl Action {
    /// Whether it has a `$leftpos` or a `$rightpos`.
    pub fn looks_ahead(&self) -> bool {
        self.keywords.iter().any(|used| {
            matches!(
                used.keyword,
                Keyword::Position(Position::Left(_) | Position::Right(_))
            )
        })
    }

    /// Its first `$report`.
    pub fn report(&self) -> Option<&KeywordUse> {
        self.keywords
            .iter()
            .find(|used| matches!(used.keyword, Keyword::Report))
    }
}

pub struct Binding {
    pub pattern: String,
    pub span: Span,
    /// Whether it is there for `$1` or the like, which the action may or may not change.
    pub positional: bool,
}

/// An action that is simple enough to see through.
#[derive(Clone, PartialEq)]
pub enum Shape {
    /// The value of a producer, or the part of it that these tuple indices lead to.
    Value {
        producer: usize,
        fields: Vec<usize>,
    },
    Tuple(Vec<Shape>),
    Some(Box<Shape>),
    Bool,
    /// `$startpos` or the like.
    Position,
    /// `$startofs` or the like.
    Offset,
    /// `$span` or another range of positions.
    Range,
    /// It ends in `;`, so it yields `()` or never ends.
    Statements,
    Opaque,
}

/// One keyword in the code of an action.
pub struct KeywordUse {
    pub keyword: Keyword,
    /// The bytes of the code that it takes, with its argument.
    pub range: Range<usize>,
}

/// What a `$` in an action stands for.
#[derive(Clone, Copy)]
pub enum Keyword {
    /// The value of the producer at this index.
    Value(usize),
    Position(Position),
    Offset(Position),
    Range(Position, Position),
    /// `$span`: from the first to the last real token.
    Span(Subject),
    /// `$report`, without its arguments.
    Report,
}

impl Keyword {
    /// Whether it is a position of the producer at this index.
    pub fn locates(&self, index: usize) -> bool {
        let subject = match *self {
            Keyword::Value(_) | Keyword::Report => return false,
            Keyword::Span(subject) => subject,
            Keyword::Position(position)
            | Keyword::Offset(position)
            | Keyword::Range(position, _) => match position {
                Position::Start(subject)
                | Position::End(subject)
                | Position::Left(subject)
                | Position::Right(subject) => subject,
                Position::Before | Position::SymbolStart => return false,
            },
        };
        matches!(subject, Subject::Producer(producer) if producer == index)
    }
}

#[derive(Clone, Copy)]
pub enum Position {
    Start(Subject),
    End(Subject),
    /// `$leftpos` and `$rightpos`: as those, but an empty production lies at the start of the next token.
    Left(Subject),
    Right(Subject),
    /// The start of the first producer that matched something.
    SymbolStart,
    /// `$endpos($0)`: the end of whatever came before the production.
    Before,
}

/// What a position is the start or the end of.
#[derive(Clone, Copy)]
pub enum Subject {
    Production,
    Producer(usize),
}

/// The name that stands for `$1` and the like, from the producer's index.
pub fn positional(producer: usize) -> String {
    format!("__value_{}", producer + 1)
}

/// The error for a name that Rust keeps to itself.
pub fn reserved(name: &Text, role: &str) -> Diagnostic {
    Diagnostic::error(
        name.span,
        format!("`{}` cannot name {role} in Rust", name.text),
    )
    .help("choose another name")
}

//! What stands above the `%%` of a grammar.

use super::rules::Actual;
use super::text::Text;
use crate::support::source::Span;

pub struct Declaration {
    pub kind: DeclarationKind,
    pub span: Span,
}

pub enum DeclarationKind {
    Header(Text),
    Tokens {
        ty: Option<Text>,
        tokens: Vec<Token>,
    },
    Precedence {
        associativity: Associativity,
        symbols: Vec<Text>,
    },
    Type {
        ty: Text,
        symbols: Vec<Actual>,
    },
    Start {
        ty: Option<Text>,
        symbols: Vec<Text>,
        /// Whether it says `pub(crate)`.
        is_crate_private: bool,
    },
    OnErrorReduce(Vec<Actual>),
    Parameter {
        name: Text,
        ty: Text,
    },
    /// A declaration of the form `%keyword <Rust>`.
    Setting(Setting, Text),
    Eof(Text),
    Expect(usize),
    /// Only `%prec` gives a production a precedence.
    NoDefaultPrec,
    Tree,
    LalrpopRecovery,
    /// The rules whose conflicts fork. With none, all do.
    Glr(Vec<Text>),
    /// In a `.y` file, the function is the name of one in another language.
    Merge {
        rule: Text,
        function: Text,
    },
    /// What messages call some rules or tokens. The words have their quotes.
    Label {
        symbols: Vec<Text>,
        words: Text,
    },
    Allow(Vec<Allowance>),
    /// `%match` for a token, or `%skip`.
    Lexing {
        token: Option<Text>,
        lexing: Lexing,
    },
    Modes(Vec<Text>),
    /// The value of a token that a repair inserts.
    Insert {
        token: Text,
        value: Text,
    },
    CaseInsensitive,
    Bytes,
    /// A named part of regexes.
    Pattern {
        name: Text,
        /// Without its quotes.
        regex: Text,
    },
    Fallback {
        target: Text,
        keywords: Vec<Text>,
    },
    Split {
        token: Text,
        parts: Vec<Text>,
    },
    Contextual(Vec<Text>),
    Layout {
        /// For the end of a line, an indent and a dedent.
        tokens: [Text; 3],
        /// What follows `except`.
        brackets: Vec<Text>,
    },
    State {
        name: Text,
        ty: Text,
        initial: Option<Text>,
    },
    /// The lexer's rule for the end of the text.
    AtEnd {
        token: Option<Text>,
        lexing: Lexing,
    },
    /// One that is for another tool, such as Menhir's `%attribute` or Bison's `%union`.
    Foreign,
}

impl DeclarationKind {
    /// A `%start` with nothing but its symbols.
    #[cfg(feature = "cli")]
    pub fn start(symbols: Vec<Text>) -> DeclarationKind {
        DeclarationKind::Start {
            ty: None,
            symbols,
            is_crate_private: false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Generics,
    Where,
    Error,
    LexerError,
    Location,
    ExternalTokens,
    Derive,
}

impl Setting {
    pub const ALL: [Setting; 7] = [
        Setting::Generics,
        Setting::Where,
        Setting::Error,
        Setting::LexerError,
        Setting::Location,
        Setting::ExternalTokens,
        Setting::Derive,
    ];

    pub fn from_keyword(keyword: &str) -> Option<Setting> {
        Self::ALL
            .into_iter()
            .find(|known| known.keyword() == keyword)
    }

    pub fn keyword(self) -> &'static str {
        match self {
            Setting::Generics => "%generics",
            Setting::Where => "%where",
            Setting::Error => "%error",
            Setting::LexerError => "%lexer_error",
            Setting::Location => "%location",
            Setting::ExternalTokens => "%external_tokens",
            Setting::Derive => "%derive",
        }
    }
}

/// A warning to switch off: for the given symbols, or for all if there are none.
pub struct Allowance {
    pub lint: Text,
    pub symbols: Vec<Text>,
}

pub struct Token {
    pub name: Text,
    /// With its quotes, like every alias in the tree.
    pub alias: Option<Text>,
    pub pattern: Option<TokenPattern>,
    pub lexing: Lexing,
}

/// A rule of the built-in lexer.
#[derive(Default)]
pub struct Lexing {
    /// Without its quotes.
    pub regex: Option<Text>,
    pub literal: Option<Text>,
    pub action: Option<Text>,
    pub transition: Option<Transition<Text>>,
    /// Where a `%skip` says `join`.
    pub join: Option<Span>,
    /// Each `[@name ...]`.
    pub names: Vec<Text>,
}

impl Lexing {
    pub fn is_empty(&self) -> bool {
        self.regex.is_none()
            && self.literal.is_none()
            && self.action.is_none()
            && self.transition.is_none()
    }
}

/// A change of the lexer's mode.
#[derive(Clone, Copy)]
pub enum Transition<Mode> {
    Push(Mode),
    Pop,
    Switch(Mode),
}

impl Token {
    pub fn named(name: Text) -> Token {
        Token {
            name,
            alias: None,
            pattern: None,
            lexing: Lexing::default(),
        }
    }
}

/// How a token of an external enum is recognised. `<>` stands for its value.
#[derive(Clone, Debug)]
pub enum TokenPattern {
    /// `= Number(<>)`: a variant of the enum.
    Variant(Text),
    /// `= { pattern }`.
    Whole(Text),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// `%precedence`: a level alone.
    Unspecified,
}

impl Associativity {
    pub const ALL: [Associativity; 4] = [
        Associativity::Left,
        Associativity::Right,
        Associativity::Nonassoc,
        Associativity::Unspecified,
    ];

    pub fn from_keyword(keyword: &str) -> Option<Associativity> {
        Self::ALL
            .into_iter()
            .find(|known| known.keyword() == keyword)
    }

    pub fn keyword(self) -> &'static str {
        match self {
            Associativity::Left => "%left",
            Associativity::Right => "%right",
            Associativity::Nonassoc => "%nonassoc",
            Associativity::Unspecified => "%precedence",
        }
    }
}

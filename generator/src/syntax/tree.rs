//! The abstract syntax tree of a grammar file, which is the same for every dialect.
//!
//! It has what the later stages need, each part with its place. After a syntax error it has the
//! declarations, rules and productions that could be read.

use std::ops::Range;

use crate::options::Construction;
use crate::support::source::{FileId, Span};

/// A piece of text and its place: a name, a type, or code.
#[derive(Clone, Debug)]
pub struct Text {
    pub text: String,
    pub span: Span,
}

impl Text {
    /// Copies a piece out of the text of its file.
    pub fn at(file_text: &str, span: Span) -> Text {
        Text {
            text: file_text[span.range()].to_string(),
            span,
        }
    }

    /// The part that `range` covers, counted from the start of this piece.
    pub fn part(&self, range: Range<usize>) -> Text {
        Text {
            text: self.text[range.clone()].to_string(),
            span: self.span.part(range),
        }
    }

    /// This piece without its brackets, which are `width` bytes each.
    pub fn inside(&self, width: usize) -> Text {
        self.part(width..self.text.len() - width)
    }
}

/// The language that a grammar file is written in.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Menhir,
    Bison,
    Bnf,
    Lalrpop,
}

impl Dialect {
    pub fn of(path: &str) -> Dialect {
        let (_, extension) = path.rsplit_once('.').unwrap_or_default();
        match extension.to_lowercase().as_str() {
            "y" | "yy" | "ypp" | "yxx" | "yacc" => Dialect::Bison,
            "bnf" => Dialect::Bnf,
            "lalrpop" => Dialect::Lalrpop,
            _ => Dialect::Menhir,
        }
    }
}

pub struct File {
    pub id: FileId,
    pub dialect: Dialect,
    pub declarations: Vec<Declaration>,
    pub rules: Vec<Rule>,
    pub trailer: Option<Text>,
    /// Where more declarations could be put.
    pub end_of_declarations: Option<Span>,
    /// Only a `.y` file has these.
    pub bison: Option<BisonSettings>,
    /// The features that are switched on, and that a `#[cfg]` asks about.
    pub features: Vec<String>,
    /// The symbols in all that a `#[cfg]` has left out. They are not unused, even if nothing else has them.
    pub dormant: Vec<Text>,
}

impl File {
    pub fn new(id: FileId, dialect: Dialect) -> File {
        File {
            id,
            dialect,
            declarations: Vec::new(),
            rules: Vec::new(),
            trailer: None,
            end_of_declarations: None,
            bison: None,
            features: Vec::new(),
            dormant: Vec::new(),
        }
    }

    /// The productions of its named rules.
    #[cfg(feature = "cli")]
    pub fn productions_mut(&mut self) -> impl Iterator<Item = &mut Production> {
        let groups = self.rules.iter_mut().flat_map(|rule| &mut rule.body.groups);
        groups.flat_map(|group| &mut group.productions)
    }

    /// Makes the first rule the start, unless there is a `%start`.
    #[cfg(feature = "cli")]
    pub fn start_at_first_rule(&mut self) {
        let has_start = self
            .declarations
            .iter()
            .any(|declaration| matches!(declaration.kind, DeclarationKind::Start { .. }));
        if !has_start && let Some(first) = self.rules.first() {
            let kind = DeclarationKind::start(vec![first.name.clone()]);
            self.declarations.push(Declaration {
                kind,
                span: first.name.span.at_start(),
            });
        }
    }
}

/// What a `.y` file says about its automaton, in ways that no other dialect has.
#[derive(Clone)]
pub struct BisonSettings {
    /// The one that Bison would use.
    pub construction: Construction,
    pub keeps_unreachable_states: bool,
    pub expectations: Vec<Expectation>,
}

/// Bison's `%expect` and `%expect-rr`, for the whole grammar or for one production.
#[derive(Clone, Copy, Default)]
pub struct Expectation {
    pub production: Option<Span>,
    pub shift_reduce: Option<Count>,
    pub reduce_reduce: Option<Count>,
}

impl Expectation {
    /// The place of one of its directives, if it has any.
    pub fn span(&self) -> Option<Span> {
        Some(self.shift_reduce.or(self.reduce_reduce)?.span)
    }
}

/// A number of conflicts, and the directive that gives it.
#[derive(Clone, Copy)]
pub struct Count {
    pub conflicts: usize,
    pub span: Span,
}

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

pub struct Rule {
    pub name: Text,
    pub public: bool,
    pub inline: bool,
    pub parameters: Vec<Text>,
    /// The names of its attributes.
    pub attributes: Vec<Text>,
    pub body: Body,
}

impl Rule {
    /// A rule as yacc and BNF have them, which may be written in several parts.
    #[cfg(feature = "cli")]
    pub fn plain(name: Text, groups: Vec<Group>) -> Rule {
        Rule {
            name,
            public: true,
            inline: false,
            parameters: Vec::new(),
            attributes: Vec::new(),
            body: Body { ty: None, groups },
        }
    }
}

/// The right-hand side of a named or an anonymous rule.
pub struct Body {
    pub ty: Option<Text>,
    pub groups: Vec<Group>,
}

/// Productions that share an action.
pub struct Group {
    pub productions: Vec<Production>,
    pub action: Action,
}

impl Group {
    /// A production with an action of its own.
    pub fn single(production: Production, action: Action) -> Group {
        Group {
            productions: vec![production],
            action,
        }
    }
}

/// A `%dprec`.
#[derive(Clone, Copy)]
pub struct Rank {
    pub number: u32,
    pub span: Span,
}

/// An `%if`, which keeps a production only in some instances of its rule.
pub struct Guard {
    pub parameter: Text,
    /// Whether the argument must be none of the aliases. Otherwise it must be one of them.
    pub is_negated: bool,
    pub aliases: Vec<Text>,
    pub span: Span,
}

pub struct Production {
    pub producers: Vec<Producer>,
    pub guard: Option<Guard>,
    pub precedence: Option<Text>,
    pub rank: Option<Rank>,
    /// Each `[@name ...]`.
    pub names: Vec<Text>,
    /// Its producers, or if it has none, its action or what precedes it.
    pub span: Span,
    /// The `|` before it.
    pub bar: Option<Span>,
}

impl Production {
    /// A production with no producers yet and no bar before it. It is shown at `anchor`.
    pub fn empty(anchor: Span) -> Production {
        Production {
            producers: Vec::new(),
            guard: None,
            precedence: None,
            rank: None,
            names: Vec::new(),
            span: anchor,
            bar: None,
        }
    }

    /// A production with no producers yet, which is shown at the bar before it.
    pub fn after_bar(bar: Span) -> Production {
        Production {
            bar: Some(bar),
            ..Production::empty(bar)
        }
    }

    /// Makes the span that of the producers, if there are any.
    pub fn cover_producers(&mut self) {
        if let (Some(first), Some(last)) = (self.producers.first(), self.producers.last()) {
            self.span = first.span.to(last.span);
        }
    }
}

#[derive(Clone)]
pub enum Action {
    /// Code in another language, which is skipped.
    #[cfg(feature = "cli")]
    Foreign(Span),
    /// None was written, and the value is `()`.
    Unit,
    /// What stands between the braces.
    Code(Text),
    /// The same where a `?` follows the braces. It gives a `Result` with a `ParseError`.
    Fallible(Text),
    /// `<path>`, or `<>` if the text is empty.
    PointFree(Text),
    /// A sequence of the `let` syntax that ends in a symbol, and has its value.
    LastSymbol,
}

impl Action {
    /// Where it is written, with its brackets.
    pub fn span(&self) -> Option<Span> {
        match self {
            Action::Code(inside) | Action::PointFree(inside) => Some(Span {
                start: inside.span.start - 1,
                end: inside.span.end + 1,
                ..inside.span
            }),
            Action::Fallible(inside) => Some(Span {
                start: inside.span.start - 1,
                end: inside.span.end + 2,
                ..inside.span
            }),
            #[cfg(feature = "cli")]
            Action::Foreign(span) => Some(*span),
            Action::Unit | Action::LastSymbol => None,
        }
    }
}

pub struct Producer {
    pub pattern: Option<Pattern>,
    pub actual: Actual,
    pub span: Span,
}

impl Producer {
    /// A symbol with no arguments and no pattern.
    #[cfg(feature = "cli")]
    pub fn plain(symbol: Text) -> Producer {
        Producer {
            span: symbol.span,
            pattern: None,
            actual: Actual {
                span: symbol.span,
                kind: ActualKind::Apply(symbol, Vec::new()),
            },
        }
    }
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Name {
        name: Text,
        mutable: bool,
    },
    Wildcard,
    /// `~`
    Pun(Span),
    Tuple(Vec<Pattern>),
}

/// A symbol in a production or an argument.
pub struct Actual {
    pub kind: ActualKind,
    pub span: Span,
}

pub enum ActualKind {
    /// A name or an alias, with any arguments.
    Apply(Text, Vec<Actual>),
    Modified(Box<Actual>, Modifier),
    Anonymous(Body),
}

#[derive(Clone, Copy)]
pub enum Modifier {
    Option,
    List,
    NonemptyList,
}

impl Modifier {
    pub const ALL: [Modifier; 3] = [Modifier::Option, Modifier::List, Modifier::NonemptyList];

    pub fn from_sign(sign: &str) -> Option<Modifier> {
        Self::ALL.into_iter().find(|known| known.sign() == sign)
    }

    pub fn sign(self) -> &'static str {
        match self {
            Modifier::Option => "?",
            Modifier::List => "*",
            Modifier::NonemptyList => "+",
        }
    }

    /// The rule that it stands for.
    pub fn rule(self) -> &'static str {
        match self {
            Modifier::Option => "option",
            Modifier::List => "list",
            Modifier::NonemptyList => "nonempty_list",
        }
    }
}

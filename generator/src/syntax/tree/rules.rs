//! What stands below the `%%` of a grammar.

use super::text::Text;
use crate::support::source::Span;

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

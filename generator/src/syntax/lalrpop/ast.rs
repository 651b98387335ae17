//! A `.lalrpop` file as it is written.

use crate::support::source::Span;
use crate::syntax::cfg::Condition;
use crate::syntax::literal;
use crate::syntax::tree::{Modifier, Pattern, Text};

#[derive(Default)]
pub struct Grammar {
    /// The inner attributes and the `use` lines, in order.
    pub imports: Vec<Text>,
    /// The `grammar` declaration.
    pub head: Option<Span>,
    pub generics: Vec<String>,
    pub parameters: Vec<Parameter>,
    /// Those of its `where` clause.
    pub predicates: Vec<String>,
    pub location: Option<Text>,
    pub error: Option<Text>,
    pub external: Option<External>,
    /// The blocks of `match`, from the one that wins.
    pub tiers: Vec<Vec<MatchItem>>,
    pub rules: Vec<Rule>,
}

impl Grammar {
    /// Calls `visit` on every symbol of every rule at any depth, with the rule and the alternative that have it.
    pub fn for_each_symbol<'a>(
        &'a self,
        visit: &mut dyn FnMut(&'a Rule, &'a Alternative, &'a Symbol),
    ) {
        for rule in &self.rules {
            for alternative in &rule.alternatives {
                let mut waiting: Vec<&Symbol> = alternative.symbols.iter().rev().collect();
                while let Some(symbol) = waiting.pop() {
                    visit(rule, alternative, symbol);
                    waiting.extend(symbol.parts().iter().rev());
                }
            }
        }
    }

    /// Whether it has a `!`.
    pub fn recovers(&self) -> bool {
        let mut recovers = false;
        self.for_each_symbol(&mut |_, _, symbol| {
            recovers |= matches!(symbol.kind, SymbolKind::Recovery)
        });
        recovers
    }

    /// The code of all actions.
    pub fn actions(&self) -> impl Iterator<Item = &Text> {
        let alternatives = self.rules.iter().flat_map(|rule| &rule.alternatives);
        alternatives.filter_map(|alternative| Some(&alternative.action.as_ref()?.code))
    }
}

pub struct Parameter {
    pub name: Text,
    pub ty: Text,
}

/// The `enum` of an `extern` block.
pub struct External {
    pub ty: Text,
    pub conversions: Vec<Conversion>,
}

/// As in `"+" => Token::Plus`.
pub struct Conversion {
    pub conditions: Vec<Condition>,
    pub terminal: Spelling,
    pub pattern: Text,
    pub span: Span,
}

pub struct MatchItem {
    pub kind: MatchKind,
    pub span: Span,
}

pub enum MatchKind {
    /// `_`, which stands for the terminals of the rules that are not listed.
    Rest,
    Skip(Spelling),
    /// What is matched, and what the rules call it.
    Token(Spelling, Spelling),
}

/// What tells one terminal or name from another, however it is spelled.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Key {
    Regex(String),
    /// Without its quotes and escapes.
    Literal(String),
    Name(String),
}

/// A name, a literal or a regex.
#[derive(Clone)]
pub struct Spelling {
    pub key: Key,
    /// With any quotes.
    pub written: Text,
}

impl Spelling {
    pub fn name(name: Text) -> Spelling {
        Spelling {
            key: Key::Name(name.text.clone()),
            written: name,
        }
    }

    pub fn literal(written: Text) -> Spelling {
        Spelling {
            key: Key::Literal(literal::unquote(&written.text)),
            written,
        }
    }

    /// A literal as an alias, which has only one line.
    pub fn alias(&self) -> Text {
        Text {
            text: self.written.text.replace('\n', "\\n"),
            span: self.written.span,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Visibility {
    Private,
    /// `pub` with any restriction.
    Restricted,
    Public,
}

#[derive(Clone)]
pub struct Rule {
    pub conditions: Vec<Condition>,
    pub is_inline: bool,
    pub visibility: Visibility,
    pub name: Text,
    pub parameters: Vec<Text>,
    pub ty: Option<Text>,
    pub alternatives: Vec<Alternative>,
    /// From its attributes to its `=`.
    pub head: Span,
}

impl Rule {
    pub fn is_start(&self) -> bool {
        self.visibility != Visibility::Private
    }

    /// Whether it was made for a group. No name of a `.lalrpop` file has a backquote in it, as its name does.
    pub fn is_helper(&self) -> bool {
        self.name.text.contains('`')
    }

    pub fn parameter(&self, name: &str) -> Option<usize> {
        self.parameters
            .iter()
            .position(|parameter| parameter.text == name)
    }
}

#[derive(Clone)]
pub struct Alternative {
    pub conditions: Vec<Condition>,
    /// Its `#[precedence]`.
    pub level: Option<u32>,
    /// Its `#[assoc]`.
    pub side: Option<Side>,
    pub symbols: Vec<Symbol>,
    pub guard: Option<Guard>,
    pub action: Option<Action>,
    pub span: Span,
}

impl Alternative {
    /// One with nothing but symbols.
    pub fn plain(symbols: Vec<Symbol>, span: Span) -> Alternative {
        Alternative {
            conditions: Vec::new(),
            level: None,
            side: None,
            symbols,
            guard: None,
            action: None,
            span,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Left,
    Right,
    None,
    All,
}

/// The `if` of an alternative of a macro.
#[derive(Clone)]
pub struct Guard {
    pub parameter: Text,
    pub is_negated: bool,
    /// Whether the operand is a regex that is searched for.
    pub is_search: bool,
    pub operand: Spelling,
    /// The arguments for which it holds, unless it is negated.
    pub literals: Vec<Spelling>,
    pub span: Span,
}

#[derive(Clone)]
pub struct Action {
    pub code: Text,
    /// Whether it follows `=>?`.
    pub is_fallible: bool,
}

#[derive(Clone)]
pub struct Symbol {
    pub kind: SymbolKind,
    /// Whether it stands between `<` and `>`.
    pub is_chosen: bool,
    pub binding: Option<Pattern>,
    pub span: Span,
}

#[derive(Clone)]
pub enum SymbolKind {
    /// A terminal, a rule or a parameter.
    Plain(Spelling),
    Call(Text, Vec<Symbol>),
    Group(Vec<Symbol>),
    Repeat(Box<Symbol>, Modifier),
    Marker(Marker),
    /// `!`
    Recovery,
}

/// `@L` or `@R`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Marker {
    Left,
    Right,
}

impl Symbol {
    pub fn new(kind: SymbolKind, span: Span) -> Symbol {
        Symbol {
            kind,
            is_chosen: false,
            binding: None,
            span,
        }
    }

    /// A rule or a parameter.
    pub fn named(name: &str, span: Span) -> Symbol {
        let text = name.to_string();
        Symbol::new(SymbolKind::Plain(Spelling::name(Text { text, span })), span)
    }

    pub fn marker(&self) -> Option<Marker> {
        match self.kind {
            SymbolKind::Marker(marker) => Some(marker),
            _ => None,
        }
    }

    /// The symbols that stand directly within it.
    pub fn parts(&self) -> &[Symbol] {
        match &self.kind {
            SymbolKind::Call(_, parts) | SymbolKind::Group(parts) => parts,
            SymbolKind::Repeat(inner, _) => std::slice::from_ref(inner),
            SymbolKind::Plain(_) | SymbolKind::Marker(_) | SymbolKind::Recovery => &[],
        }
    }

    pub fn parts_mut(&mut self) -> &mut [Symbol] {
        match &mut self.kind {
            SymbolKind::Call(_, parts) | SymbolKind::Group(parts) => parts,
            SymbolKind::Repeat(inner, _) => std::slice::from_mut(inner),
            SymbolKind::Plain(_) | SymbolKind::Marker(_) | SymbolKind::Recovery => &mut [],
        }
    }
}

/// The indices of the symbols of an alternative or a group that make its value: the chosen ones, or else all.
pub fn selected(symbols: &[Symbol]) -> Vec<usize> {
    let has_choice = symbols.iter().any(|symbol| symbol.is_chosen);
    let mut indices: Vec<usize> = (0..symbols.len()).collect();
    indices.retain(|&index| symbols[index].is_chosen || !has_choice);
    indices
}

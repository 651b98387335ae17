//! Every name in a grammar, and what it stands for.

use crate::support::ids::{IdVec, define_id};
use crate::support::source::{FileId, Span};

define_id!(SymbolId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum SymbolKind {
    Token,
    /// A name that has a precedence and is no token.
    Level,
    Rule,
    /// The parameter of a rule.
    Parameter,
    /// A name that a production gives to a value. Productions that share an action share it.
    Binding,
    /// A `%parameter` or a `%state`.
    Variable,
    Mode,
    Pattern,
}

pub struct Symbol {
    pub kind: SymbolKind,
    pub name: String,
    /// Its first definition, which may be in the library. It is empty for one that is built in.
    pub home: Span,
    /// The symbol whose whole value a binding takes, the type of a variable, or the regex of a pattern.
    pub detail: Option<Span>,
}

/// How an occurrence is written, which is how it must be renamed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    Name,
    Alias,
    /// A `?`, `*` or `+` for its rule.
    Modifier,
    /// A `~` for the name of its symbol.
    Pun,
    /// In Rust, where a keyword needs an `r#`.
    Rust,
    /// In Rust, where it also names a field, as in `Span { start, end }`.
    Shorthand,
    /// In a format string.
    Captured,
}

#[derive(Clone, Copy)]
pub struct Occurrence {
    pub span: Span,
    pub symbol: SymbolId,
    pub spelling: Spelling,
    pub is_definition: bool,
}

#[derive(Default)]
pub struct Index {
    pub symbols: IdVec<SymbolId, Symbol>,
    /// In the order of the text. None is in the library.
    pub occurrences: Vec<Occurrence>,
    /// The text in which occurrences could not be told from other words.
    pub unread: Vec<Span>,
}

impl Index {
    /// The occurrence under a cursor, or else the one that ends there.
    pub fn at(&self, file: FileId, offset: u32) -> Option<&Occurrence> {
        let starts_before = |each: &Occurrence| (each.span.file, each.span.start) <= (file, offset);
        let last = self.occurrences[..self.occurrences.partition_point(starts_before)].last()?;
        (last.span.file == file && offset <= last.span.end).then_some(last)
    }

    pub fn occurrences_of(&self, symbol: SymbolId) -> impl Iterator<Item = &Occurrence> {
        self.occurrences
            .iter()
            .filter(move |each| each.symbol == symbol)
    }

    /// Where a symbol is defined. A public rule may have several parts. The alias in a `%token` does not count.
    pub fn definitions(&self, symbol: SymbolId) -> impl Iterator<Item = &Occurrence> {
        let is_definition =
            |each: &&Occurrence| each.is_definition && each.spelling != Spelling::Alias;
        self.occurrences_of(symbol).filter(is_definition)
    }
}

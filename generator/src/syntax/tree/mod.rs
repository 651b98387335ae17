//! The abstract syntax tree of a grammar file, which is the same for every dialect.
//!
//! It has what the later stages need, each part with its place. After a syntax error it has the
//! declarations, rules and productions that could be read.

mod declarations;
mod rules;
mod text;

use crate::options::Construction;
use crate::support::source::{FileId, Span};
pub use declarations::*;
pub use rules::*;
pub use text::Text;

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

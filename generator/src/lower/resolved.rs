//! The rules once every name is looked up. They still have their parameters.

use std::rc::Rc;

use super::action::Action;
use super::ids::{PrecedenceId, TerminalId};
use crate::support::ids::{IdVec, define_id};
use crate::support::source::Span;
use crate::syntax::tree::{Rank, Text};

define_id!(
    /// The named rules, and then the anonymous ones.
    RuleId
);

define_id!(WordId);

#[derive(Default)]
pub struct Resolved {
    pub rules: IdVec<RuleId, Rule>,
    /// The aliases that belong to no token, and are there for an `%if` to compare. Each is where it first stands.
    pub words: IdVec<WordId, Text>,
    pub starts: Vec<Start>,
    /// From `%type` and `%start`.
    pub types: Vec<TypeDeclaration>,
    pub labels: Vec<Label>,
    pub on_error_reduce: Vec<OnErrorReduce>,
    pub glr: Option<Glr>,
}

/// What all `%glr` declarations say together.
#[derive(Default)]
pub struct Glr {
    /// Whether one of them names no rule.
    pub is_everywhere: bool,
    pub rules: Vec<RuleId>,
}

pub struct Start {
    pub rule: RuleId,
    /// Where `%start` names it.
    pub name: Text,
    pub is_crate_private: bool,
}

pub struct TypeDeclaration {
    pub term: Term,
    pub ty: Text,
}

/// A `%label` declaration.
pub struct Label {
    /// Each as it is written, and what it stands for.
    pub symbols: Vec<(Text, Head)>,
    /// With their quotes.
    pub words: Text,
}

pub struct OnErrorReduce {
    pub term: Term,
    /// The place of its declaration among all others.
    pub rank: usize,
}

pub struct Rule {
    /// Empty for an anonymous rule, whose span covers all of it.
    pub name: Text,
    pub parameters: Vec<Text>,
    pub inline: bool,
    pub public: bool,
    pub in_library: bool,
    /// Whether it is a library list that is built backwards.
    pub reversed: bool,
    /// Whether it makes no node of a tree.
    pub is_flat: bool,
    pub ty: Option<RuleType>,
    /// The function of its `%merge`.
    pub merge: Option<Text>,
    pub productions: Vec<Production>,
}

impl Rule {
    pub fn is_anonymous(&self) -> bool {
        self.name.text.is_empty()
    }
}

/// The type after the `->` of a rule.
pub struct RuleType {
    pub text: Text,
    /// The parameters as this part of the rule names them. Another part may use other names.
    pub parameters: Vec<Text>,
}

pub struct Production {
    pub terms: Vec<Term>,
    pub guard: Option<Guard>,
    pub annotation: Option<Annotation>,
    pub rank: Option<Rank>,
    pub action: Rc<Action>,
    /// Its `[@name ...]`, under `%tree`.
    pub kind: Option<Rc<str>>,
    pub span: Span,
    /// Each term with its binding.
    pub producers: Vec<Span>,
    /// All of it from its `|`, if it can be deleted alone.
    pub alternative: Option<Span>,
}

/// An `%if`.
pub struct Guard {
    /// The index of the parameter.
    pub parameter: usize,
    pub is_negated: bool,
    /// Tokens and words.
    pub heads: Vec<Head>,
}

/// A `%prec`.
#[derive(Clone, Copy)]
pub struct Annotation {
    /// It may name a token that has no precedence, and then the production has none.
    pub precedence: Option<PrecedenceId>,
    pub span: Span,
}

/// A symbol with its arguments.
pub struct Term {
    pub head: Head,
    pub arguments: Vec<Term>,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head {
    Terminal(TerminalId),
    Rule(RuleId),
    /// The parameter at this index, of the rule in which the term stands.
    Parameter(usize),
    Word(WordId),
    /// An error has been reported.
    Unknown,
}

impl Term {
    /// A term with no arguments.
    pub fn plain(head: Head, span: Span) -> Term {
        Term {
            head,
            arguments: Vec::new(),
            span,
        }
    }

    pub fn has_parameter(&self) -> bool {
        matches!(self.head, Head::Parameter(_)) || self.arguments.iter().any(Term::has_parameter)
    }
}

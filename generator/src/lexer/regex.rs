//! A regex as a tree, with its flags applied and each `%pattern` written out.

use std::hash::{Hash, Hasher};

use regex_syntax::hir::{self, Hir};

use crate::support::ids::{IdVec, define_id};
use crate::support::source::Span;

define_id!(LeafId);

/// The characters and classes of all regexes. Each is kept once, since a class can have hundreds of ranges.
pub type Leaves = IdVec<LeafId, Hir>;

/// Two are equal if they say the same, wherever they are written.
#[derive(Clone)]
pub struct Regex {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Kind {
    Leaf(LeafId),
    Sequence(Vec<Regex>),
    Alternation(Vec<Regex>),
    Repetition(Count, Box<Regex>),
    /// Nothing is captured, but the `regex` crate factors no such group out of an alternation, and that can decide
    /// which match of a lazy regex is the first.
    Capture(u32, Box<Regex>),
    LineStart,
    Context(Box<Trailing>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Count {
    pub min: u32,
    pub max: Option<u32>,
    pub is_greedy: bool,
}

/// `(?=regex)` or `(?!regex)`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Trailing {
    pub regex: Regex,
    pub must_match: bool,
}

impl PartialEq for Regex {
    fn eq(&self, other: &Regex) -> bool {
        self.kind == other.kind
    }
}

impl Eq for Regex {}

impl Hash for Regex {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.kind.hash(hasher);
    }
}

/// The reader of regexes bounds the depth of these recursions.
impl Regex {
    pub fn empty(span: Span) -> Regex {
        let kind = Kind::Sequence(Vec::new());
        Regex { kind, span }
    }

    pub fn children(&self) -> &[Regex] {
        match &self.kind {
            Kind::Leaf(_) | Kind::LineStart => &[],
            Kind::Sequence(parts) | Kind::Alternation(parts) => parts,
            Kind::Repetition(_, inner) | Kind::Capture(_, inner) => std::slice::from_ref(inner),
            Kind::Context(context) => std::slice::from_ref(&context.regex),
        }
    }

    /// The number of its nodes.
    pub fn size(&self) -> usize {
        1 + self.children().iter().map(Regex::size).sum::<usize>()
    }

    /// The first `^` or trailing context in it.
    pub fn first_condition(&self) -> Option<&Regex> {
        match self.kind {
            Kind::LineStart | Kind::Context(_) => Some(self),
            _ => self.children().iter().find_map(Regex::first_condition),
        }
    }

    pub fn can_be_empty(&self) -> bool {
        match &self.kind {
            Kind::Leaf(_) => false,
            Kind::Sequence(parts) => parts.iter().all(Regex::can_be_empty),
            Kind::Alternation(parts) => parts.iter().any(Regex::can_be_empty),
            Kind::Repetition(count, inner) => count.min == 0 || inner.can_be_empty(),
            Kind::Capture(_, inner) => inner.can_be_empty(),
            Kind::LineStart | Kind::Context(_) => true,
        }
    }

    /// What it matches, in the form that regex-automata takes. Conditions match no text.
    pub fn to_hir(&self, leaves: &Leaves) -> Hir {
        self.to_hir_with(leaves, None)
    }

    /// As `to_hir`, but with something else in the place of one of its nodes.
    pub fn to_hir_with(&self, leaves: &Leaves, change: Option<(&Regex, &Hir)>) -> Hir {
        if let Some((node, replacement)) = change
            && std::ptr::eq(self, node)
        {
            return replacement.clone();
        }
        let convert = |part: &Regex| part.to_hir_with(leaves, change);
        match &self.kind {
            Kind::Leaf(leaf) => leaves[*leaf].clone(),
            Kind::Sequence(parts) => Hir::concat(parts.iter().map(convert).collect()),
            Kind::Alternation(parts) => Hir::alternation(parts.iter().map(convert).collect()),
            Kind::Repetition(count, inner) => count.repeat(convert(inner)),
            Kind::Capture(index, inner) => Hir::capture(hir::Capture {
                index: *index,
                name: None,
                sub: Box::new(convert(inner)),
            }),
            Kind::LineStart | Kind::Context(_) => Hir::empty(),
        }
    }
}

impl Count {
    pub fn repeat(self, hir: Hir) -> Hir {
        Hir::repetition(hir::Repetition {
            min: self.min,
            max: self.max,
            greedy: self.is_greedy,
            sub: Box::new(hir),
        })
    }
}

/// Whether it has a repetition such as `.*?`.
pub fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), hir::HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}

//! What the generator says about the trees of a grammar.

use core::ops::{Index, Range};

use crate::automaton::machine::Production;
use crate::automaton::tables::Numbers;

/// The number of a kind of node. That of a token is its terminal. Then come the four that `Shapes` has methods for,
/// those of named `%skip`s, and the rest.
pub type KindNumber = u16;

/// The number of a name that a production binds, from 1. A node with no name has 0.
pub type Field = u16;

/// The generated enum `Kind`.
pub trait Kinds: Copy + 'static {
    /// `str`, or `[u8]` under `%bytes`.
    type Text: ?Sized + AsRef<[u8]> + Index<Range<usize>, Output = Self::Text> + 'static;

    /// In the order of their numbers.
    const ALL: &'static [Self];
    const SHAPES: &'static Shapes;
}

#[derive(Debug)]
pub struct Shapes {
    /// How many tokens the grammar declares.
    pub tokens: KindNumber,
    /// The number of the first kind that is no leaf, besides those of errors and the root.
    pub first_node: KindNumber,
    pub kinds: &'static [&'static str],
    /// The first is empty.
    pub fields: &'static [&'static str],
    /// By production: the index of its first step. One more entry ends the last.
    pub first_steps: Numbers,
    /// A pair for each step, from left to right. The first number is 0 for a symbol, 1 where a node starts, or the kind of a node that
    /// ends there. The second is twice a field, and 1 more if a name from further out would take its place.
    pub steps: Numbers,
    /// By rule of the lexer: the kind of the text that it skips, or 0.
    pub skips: Numbers,
    pub is_utf8: bool,
}

/// One part of what a production makes.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// Whatever a symbol of the right-hand side has made.
    Symbol(Field),
    /// A node starts here.
    Start,
    End(KindNumber, Field),
}

impl Shapes {
    const SYMBOL: u32 = 0;
    const START: u32 = 1;

    pub(super) fn error(&self) -> KindNumber {
        self.tokens
    }

    pub(super) fn root(&self) -> KindNumber {
        self.tokens + 1
    }

    /// It is also the terminal of whatever the grammar does not know.
    pub(super) fn unparsed(&self) -> KindNumber {
        self.tokens + 2
    }

    pub(super) fn skipped(&self) -> KindNumber {
        self.tokens + 3
    }

    /// The indexes of the steps of a production.
    #[inline(always)]
    pub(super) fn steps_of(&self, production: Production) -> Range<u32> {
        self.first_steps.get(production)..self.first_steps.get(production + 1)
    }

    /// A step, in a production whose left-hand side has been given the name `outer`.
    #[inline(always)]
    #[allow(clippy::cast_possible_truncation)]
    pub(super) fn step(&self, index: u32, outer: Field) -> Step {
        let (what, label) = self.steps.pair(index);
        let mut field = (label / 2) as Field;
        if label % 2 == 1 && outer != 0 {
            field = outer;
        }
        match what {
            Shapes::SYMBOL => Step::Symbol(field),
            Shapes::START => Step::Start,
            kind => Step::End(kind as KindNumber, field),
        }
    }

    /// How many symbols a production has.
    pub(super) fn length(&self, production: Production) -> usize {
        let steps = self.steps_of(production).map(|index| self.step(index, 0));
        steps.filter(|step| matches!(step, Step::Symbol(_))).count()
    }
}

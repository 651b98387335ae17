//! What messages call the tokens and the rules of a grammar, and which rules can start in each state.

use super::numbers::Numbers;

/// The bits of [`Vocabulary::traits`].
pub mod token_trait {
    /// It is the last symbol of some construct, as `)` and `end` are.
    pub const FINISHES: u32 = 1;
    /// It is a comma.
    pub const SEPARATES: u32 = 2;
    /// It is in the middle of some construct, as `then` is.
    pub const CONTINUES: u32 = 4;
    /// It makes a longer expression of the one before it.
    pub const OPERATOR: u32 = 8;
    /// Its phrase is its text between backquotes, so an edit can write it.
    pub const LITERAL: u32 = 16;
    /// `%layout` supplies it, so no edit can delete it.
    pub const LAYOUT: u32 = 32;
}

/// A *phrase* is what follows "expected" in a message, such as "an expression".
pub struct Vocabulary {
    /// By token: its own phrase.
    pub tokens: &'static [&'static str],
    /// By token: see [`token_trait`].
    pub traits: Numbers,
    /// The phrase of each *class* of tokens. A class is the tokens that start a rule, or those that share a `%label`.
    pub classes: &'static [&'static str],
    /// A row of whole bytes for each class, with a bit for each token.
    pub members: &'static [u8],
    /// How many classes come of `%label`s on tokens. Those are the first.
    pub groups: u32,
    /// By state: where its list starts in `lists`.
    pub states: Numbers,
    /// Lists of the classes of the rules that can start in a state. Each has its length before it.
    pub lists: Numbers,
}

impl Vocabulary {
    /// That of a parser which was generated without one. Its messages go by the labels of the tokens.
    pub const NONE: Vocabulary = Vocabulary {
        tokens: &[],
        traits: Numbers::NONE,
        classes: &[],
        members: &[],
        groups: 0,
        states: Numbers::NONE,
        lists: Numbers::NONE,
    };

    pub(crate) fn phrase(&self, token: u32) -> Option<&'static str> {
        self.tokens.get(token as usize).copied()
    }

    pub(crate) fn has_trait(&self, token: u32, bit: u32) -> bool {
        token < self.traits.len() && self.traits.get(token) & bit != 0
    }

    /// How many bytes a set of tokens takes.
    pub(crate) fn row_length(&self) -> usize {
        self.tokens.len().div_ceil(8)
    }

    pub(crate) fn members(&self, class: u32) -> &'static [u8] {
        let start = class as usize * self.row_length();
        &self.members[start..start + self.row_length()]
    }

    /// The classes of the outermost rules with a phrase that can start in a state.
    pub(crate) fn rules_starting_in(&self, state: u32) -> impl Iterator<Item = u32> + '_ {
        let start = self.states.get(state);
        (1..=self.lists.get(start)).map(move |index| self.lists.get(start + index))
    }
}

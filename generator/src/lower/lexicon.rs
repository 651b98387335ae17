//! The rules of the built-in lexer, with their tokens and modes looked up.

use super::ids::TerminalId;
use crate::support::ids::{IdVec, define_id};
use crate::syntax::rust;
use crate::syntax::tree::{Text, Transition};

define_id!(
    /// The first is `main`.
    ModeId
);

pub struct Lexicon {
    /// In the order of their declarations.
    pub rules: Vec<Rule>,
    pub modes: IdVec<ModeId, Text>,
    pub case_insensitive: bool,
}

pub struct Rule {
    /// None for `%skip`.
    pub token: Option<TerminalId>,
    /// A regex without its quotes, or a literal with them.
    pub pattern: Text,
    pub is_literal: bool,
    /// Whether it is there only because the `%eof` token has an alias.
    pub is_alias_of_eof: bool,
    pub action: Option<Text>,
    pub transition: Option<Transition<ModeId>>,
    pub modes: Vec<ModeId>,
}

impl Rule {
    /// Whether its action may consume input by hand.
    pub fn steers(&self) -> bool {
        let Some(action) = &self.action else {
            return false;
        };
        rust::tokens(&action.text)
            .iter()
            .any(|token| token.text == "lexer")
    }
}

//! The rules of the built-in lexer, with their tokens and modes looked up.

use std::cell::OnceCell;

use super::ids::TerminalId;
use crate::support::hash::Set;
use crate::support::ids::{IdVec, define_id};
use crate::support::source::Span;
use crate::syntax::tree::{Text, Transition};
use crate::syntax::{literal, rust, variables};

define_id!(
    /// The first is `main`.
    ModeId
);

pub struct Lexicon {
    /// In the order of their declarations.
    pub rules: Vec<Rule>,
    pub modes: IdVec<ModeId, Text>,
    pub case_insensitive: bool,
    /// Whether the text is `[u8]`, and not `str`.
    pub reads_bytes: bool,
    pub patterns: Vec<NamedPattern>,
    pub states: Vec<LexerState>,
    pub layout: Option<Layout>,
    /// Each `%split` and each keyword of a `%fallback`, as declared. The rules have what comes of them.
    pub splits: Vec<Split>,
    pub fallbacks: Vec<Fallback>,
}

pub struct Split {
    pub token: TerminalId,
    /// Two or more.
    pub parts: Vec<TerminalId>,
    /// Where the token is named.
    pub span: Span,
}

pub struct Fallback {
    pub keyword: TerminalId,
    pub target: TerminalId,
    /// Where the keyword is named.
    pub span: Span,
}

/// A `%pattern`.
pub struct NamedPattern {
    pub name: Text,
    /// Without its quotes.
    pub regex: Text,
}

/// A `%state`: a variable that the lexer's actions keep from one token to the next.
pub struct LexerState {
    pub name: Text,
    pub ty: Text,
    /// A block. Without one, it starts as its type's `Default`.
    pub initial: Option<Text>,
}

/// A `%layout`. Each of its three tokens has a supplied rule, given by its index.
pub struct Layout {
    pub newline: usize,
    pub indent: usize,
    pub dedent: usize,
    pub openers: Vec<TerminalId>,
    pub closers: Vec<TerminalId>,
}

/// How a rule comes to be used.
#[derive(Clone, Copy, PartialEq)]
pub enum Trigger {
    /// Its pattern matches.
    Match,
    /// The text ends in one of its modes.
    End,
    /// Only `%layout`, a `%split` or a `%fallback` leads to it.
    Supplied,
}

/// One of the tokens that a `%split` makes.
#[derive(Clone)]
pub struct Part {
    /// The index of the rule that makes it.
    pub rule: usize,
    /// In bytes.
    pub length: usize,
}

#[derive(Clone)]
pub struct Rule {
    /// None for `%skip`.
    pub token: Option<TerminalId>,
    pub trigger: Trigger,
    /// A regex without its quotes, or a literal with them. Of a rule that matches nothing, only the span counts.
    pub pattern: Text,
    pub is_literal: bool,
    /// Whether it is there only because the `%eof` token has an alias.
    pub is_alias_of_eof: bool,
    pub action: Option<Text>,
    /// The variables that its action takes from outside, once `uses` has asked.
    pub variables: OnceCell<Set<String>>,
    pub transition: Option<Transition<ModeId>>,
    pub modes: Vec<ModeId>,
    /// Whether it competes only where the parser can take its token.
    pub is_contextual: bool,
    /// Whether it is a `%skip` that joins two lines.
    pub joins: bool,
    /// Under `%tree`, the name that a `%skip` gives its text.
    pub kind: Option<String>,
    /// Its `%split`, if it has one. The lengths add up to that of every text that it matches.
    pub parts: Vec<Part>,
    /// The indices of the rules that it falls back to, best first. Neither these nor `parts` lead back to it.
    pub fallbacks: Vec<usize>,
}

impl Rule {
    /// A rule in no mode, with nothing but its token and its pattern.
    pub fn new(token: Option<TerminalId>, trigger: Trigger, pattern: Text) -> Rule {
        Rule {
            token,
            trigger,
            pattern,
            variables: OnceCell::new(),
            is_literal: false,
            is_alias_of_eof: false,
            action: None,
            transition: None,
            modes: Vec::new(),
            is_contextual: false,
            joins: false,
            kind: None,
            parts: Vec::new(),
            fallbacks: Vec::new(),
        }
    }

    /// A rule that matches no text, and is shown at `span`.
    pub fn without_pattern(token: Option<TerminalId>, trigger: Trigger, span: Span) -> Rule {
        let text = String::new();
        Rule::new(token, trigger, Text { text, span })
    }

    /// The text that it matches, if its pattern is a literal.
    pub fn literal(&self) -> Option<String> {
        self.is_literal
            .then(|| literal::unquote(&self.pattern.text))
    }

    /// The tokens of its action.
    pub fn code(&self) -> Vec<rust::Token<'_>> {
        match &self.action {
            Some(action) => rust::tokens(&action.text),
            None => Vec::new(),
        }
    }

    /// Whether its action uses `lexer`.
    pub fn uses_lexer(&self) -> bool {
        self.code().iter().any(|token| token.text == "lexer")
    }

    /// Whether its action does more with `lexer` than look, and so may decide which tokens come next.
    pub fn steers(&self) -> bool {
        let code: Vec<&str> = self.code().iter().map(|token| token.text).collect();
        (0..code.len()).any(|index| match code[index..] {
            ["lexer", ".", method, ..] => !matches!(method, "text" | "span" | "rest"),
            ["lexer", ..] => true,
            _ => false,
        })
    }

    /// Whether its action may put other tokens, or none, in the place of its own.
    pub fn emits(&self) -> bool {
        let code: Vec<&str> = self.code().iter().map(|token| token.text).collect();
        (0..code.len()).any(|index| match code[index..] {
            ["lexer", ".", method, ..] => matches!(method, "emit" | "emit_at" | "skip"),
            ["lexer", ..] => true,
            _ => false,
        })
    }

    /// Whether its action uses a variable that it has not bound itself.
    pub fn uses(&self, name: &str) -> bool {
        let Some(action) = &self.action else {
            return false;
        };
        let free = self
            .variables
            .get_or_init(|| variables::all_free(&action.text));
        !matches!(name, "text" | "lexer") && free.contains(name)
    }

    pub fn asks(&self) -> bool {
        self.is_contextual || !self.parts.is_empty() || !self.fallbacks.is_empty()
    }
}

impl Lexicon {
    /// Whether `%layout` supplies a token.
    pub fn lays_out(&self, token: TerminalId) -> bool {
        let Some(layout) = &self.layout else {
            return false;
        };
        [layout.newline, layout.indent, layout.dedent]
            .iter()
            .any(|&rule| self.rules[rule].token == Some(token))
    }

    /// For each of so many terminals, the indices of the rules that match text and give it.
    pub fn matching_rules(&self, terminals: usize) -> IdVec<TerminalId, Vec<usize>> {
        let mut rules = IdVec::filled(Vec::new(), terminals);
        for (index, rule) in self.rules.iter().enumerate() {
            if let (Some(token), Trigger::Match) = (rule.token, rule.trigger) {
                rules[token].push(index);
            }
        }
        rules
    }

    /// Whether the lexer asks the parser what it can take, and so cannot run without it.
    pub fn asks(&self) -> bool {
        self.rules.iter().any(Rule::asks)
    }
}

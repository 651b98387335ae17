//! What a parse knows about an error, beyond what a `ParseError` can hold. It shows only in rendering.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::names;
use crate::summary::Summary;

#[derive(Clone)]
pub struct Detail<Location> {
    pub span: Range<Location>,
    pub cause: Cause,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// Nothing but the place is known.
    Unknown,
    /// No token starts with the first of these characters.
    Unmatched,
    /// A rule matches, but its action or the conversion of its value has failed.
    Rejected,
    /// The text ends in a mode that was entered here.
    Unclosed,
    /// An indentation matches no open one.
    Misaligned,
}

/// How likely it is that a repair is what the writer meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Confidence {
    Sure,
    /// Another repair is about as likely, or this one is so odd that the mistake may be of a kind that none covers.
    Guess,
    /// A likelier repair needs a token that has no `%insert`. This one only lets the parse go on.
    Makeshift,
}

/// What the search for a repair has found out about the cause of an error.
#[derive(Clone)]
pub enum Finding<Location> {
    /// No more than the repair says.
    Nothing,

    /// This bracket or keyword has nothing to close it.
    Unclosed(Range<Location>),
    /// This closing bracket or keyword has no partner.
    ClosesNothing(Range<Location>),
    /// The repair inserts a sign at the end of a line.
    AtLineEnd,
    /// The repair puts a keyword in the place of this word.
    Misspelt(Range<Location>),
    /// This string or comment lacks its end.
    Unfinished(Range<Location>),
    /// The repair is here, before the place where the error shows.
    Earlier(Range<Location>),
}

impl<L: Clone> Finding<L> {
    /// Where the mistake is, if that is not where the error shows. `first` is the place of the first insertion.
    pub(crate) fn place(&self, first: Option<&L>) -> Option<Range<L>> {
        match self {
            Finding::Nothing => None,
            Finding::AtLineEnd => first.map(|end| end.clone()..end.clone()),
            Finding::Unclosed(span)
            | Finding::ClosesNothing(span)
            | Finding::Misspelt(span)
            | Finding::Unfinished(span)
            | Finding::Earlier(span) => Some(span.clone()),
        }
    }
}

impl Finding<usize> {
    /// The same with positions for its offsets.
    pub(crate) fn located<L>(&self, locate: impl FnOnce(Range<usize>) -> Range<L>) -> Finding<L> {
        match self.clone() {
            Finding::Nothing => Finding::Nothing,

            Finding::Unclosed(span) => Finding::Unclosed(locate(span)),
            Finding::ClosesNothing(span) => Finding::ClosesNothing(locate(span)),
            Finding::AtLineEnd => Finding::AtLineEnd,
            Finding::Misspelt(span) => Finding::Misspelt(locate(span)),
            Finding::Unfinished(span) => Finding::Unfinished(locate(span)),
            Finding::Earlier(span) => Finding::Earlier(locate(span)),
        }
    }
}

/// All that the wording of an error has to go on, beside the public fields of a `SyntaxError`.
#[derive(Clone)]
pub(crate) struct Hints<Location> {
    pub detail: Option<Detail<Location>>,
    pub finding: Finding<Location>,
    pub confidence: Confidence,
    pub expected: Option<Summary>,
    /// The phrase of the wrong token.
    pub found: Option<&'static str>,
    /// The tokens that the repair inserts or deletes, each once.
    pub tokens: Vec<TokenWords>,
    /// Whether the repair passes over an error of the lexer, which is none of its steps.
    pub skips_lexer_error: bool,
}

/// What the grammar's vocabulary has on one token.
#[derive(Clone)]
pub(crate) struct TokenWords {
    /// What a `Repair` calls it.
    pub label: &'static str,
    pub phrase: &'static str,
    pub is_literal: bool,
    pub is_layout: bool,
}

impl<Location> Hints<Location> {
    pub(crate) fn none() -> Self {
        Hints {
            detail: None,
            finding: Finding::Nothing,
            confidence: Confidence::Sure,
            expected: None,
            found: None,
            tokens: Vec::new(),
            skips_lexer_error: false,
        }
    }

    fn token(&self, label: &str) -> Option<&TokenWords> {
        self.tokens.iter().find(|token| token.label == label)
    }

    /// What a message calls the token of a step of the repair.
    pub(crate) fn phrase(&self, label: &str) -> String {
        match self.token(label) {
            Some(token) => token.phrase.into(),
            None => names::token_phrase(label),
        }
    }

    /// The text of such a token, if it always has the same.
    pub(crate) fn text(&self, label: &str) -> Option<&'static str> {
        let token = self.token(label).filter(|token| token.is_literal)?;
        token.phrase.strip_prefix('`')?.strip_suffix('`')
    }

    pub(crate) fn is_layout(&self, label: &str) -> bool {
        self.token(label).is_some_and(|token| token.is_layout)
    }
}

/// Hints make no two errors differ. They are boxed to keep a `Result` with the error small.
#[derive(Clone)]
pub(crate) struct Unseen<Location>(pub Box<Hints<Location>>);

impl<Location> PartialEq for Unseen<Location> {
    fn eq(&self, _other: &Self) -> bool {
        true
    }
}

impl<Location> Eq for Unseen<Location> {}

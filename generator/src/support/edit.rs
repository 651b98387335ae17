//! A change to the text of a grammar.

use super::source::Span;

/// Replaces a span of a file with a text. A list of edits is in the order of its spans, which do not overlap.
#[derive(Clone, Debug, PartialEq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn new(span: Span, text: impl Into<String>) -> Edit {
        let text = text.into();
        Edit { span, text }
    }

    /// How much longer it makes the text.
    pub fn growth(&self) -> i64 {
        self.text.len() as i64 - self.span.range().len() as i64
    }
}

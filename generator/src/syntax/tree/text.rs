//! The leaves of the syntax tree.

use std::ops::Range;

use crate::support::source::Span;

/// A piece of text and its place: a name, a type, or code.
#[derive(Clone, Debug)]
pub struct Text {
    pub text: String,
    pub span: Span,
}

impl Text {
    /// Copies a piece out of the text of its file.
    pub fn at(file_text: &str, span: Span) -> Text {
        Text {
            text: file_text[span.range()].to_string(),
            span,
        }
    }

    /// The part that `range` covers, counted from the start of this piece.
    pub fn part(&self, range: Range<usize>) -> Text {
        Text {
            text: self.text[range.clone()].to_string(),
            span: self.span.part(range),
        }
    }

    /// This piece without its brackets, which are `width` bytes each.
    pub fn inside(&self, width: usize) -> Text {
        self.part(width..self.text.len() - width)
    }
}

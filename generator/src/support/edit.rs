//! A change to the text of a grammar.

use std::ops::Range;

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

/// What two versions of a text have in common at their starts and at their ends.
#[derive(Clone, Copy)]
pub struct Change {
    /// The length of the common start.
    start: usize,
    /// Where the common end starts, in the old text and in the new.
    old_end: usize,
    new_end: usize,
}

impl Change {
    pub fn between(old: &str, new: &str) -> Change {
        let (old, new) = (old.as_bytes(), new.as_bytes());
        let are_equal = |(one, other): &(&u8, &u8)| one == other;
        let start = old.iter().zip(new).take_while(are_equal).count();
        let ends = old[start..].iter().rev().zip(new[start..].iter().rev());
        let common_end = ends.take_while(are_equal).count();
        Change {
            start,
            old_end: old.len() - common_end,
            new_end: new.len() - common_end,
        }
    }

    /// Where a range of the old text is in the new one, unless the change has touched it.
    pub fn follow(self, range: Range<usize>) -> Option<Range<usize>> {
        if range.end <= self.start {
            return Some(range);
        }
        let start = range.start.checked_sub(self.old_end)? + self.new_end;
        Some(start..start + range.len())
    }
}

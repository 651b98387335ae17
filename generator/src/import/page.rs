//! The text being written, and the comments of the original that are still to be placed in it.

use crate::support::source::Span;

/// An offset that is past all of the original.
pub const END_OF_FILE: u32 = u32::MAX;

pub struct Page<'a> {
    original: &'a str,
    /// The places of the comments that are not on the page yet, in order.
    comments: &'a [Span],
    text: String,
}

/// A comment of the original.
struct Comment<'a> {
    span: Span,
    /// Without its delimiters.
    text: &'a str,
}

impl<'a> Page<'a> {
    pub fn new(original: &'a str, comments: &'a [Span]) -> Self {
        Page {
            original,
            comments,
            text: String::new(),
        }
    }

    pub fn original(&self, span: Span) -> &'a str {
        &self.original[span.range()]
    }

    pub fn line(&mut self, line: &str) {
        self.text += line.trim_end();
        self.text.push('\n');
    }

    /// Adds a remark to the last line.
    pub fn remark(&mut self, remark: &str) {
        self.text.pop();
        self.line(&format!(" // {remark}"));
    }

    /// One blank line, however often it is asked for.
    pub fn gap(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    /// A gap, if the original has a blank line just before `offset`.
    pub fn gap_as_before(&mut self, offset: u32) {
        let before = &self.original[..offset as usize];
        if before[before.trim_end().len()..].matches('\n').count() > 1 {
            self.gap();
        }
    }

    /// Copies a part of the original as `//` comments, which can hold any text.
    pub fn quote(&mut self, span: Span, indent: &str) {
        self.quote_text(self.original(span), indent);
    }

    /// The first line has lost its indentation, so the others lose as much as they have in common.
    fn quote_text(&mut self, text: &str, indent: &str) {
        let text = text.trim().replace('\t', "    ");
        let mut lines = text.lines();
        let Some(first) = lines.next() else {
            return;
        };
        self.line(&format!("{indent}// {first}"));
        let margins = lines.clone().filter_map(|line| line.find(|c| c != ' '));
        let common = margins.min().unwrap_or(0);
        for line in lines {
            let line = line.get(common..).unwrap_or("");
            self.line(&format!("{indent}// {line}"));
        }
    }

    /// Takes the next comment, if it starts before `offset`.
    fn next_comment(&mut self, offset: u32) -> Option<Comment<'a>> {
        let (&span, rest) = self.comments.split_first()?;
        if span.start >= offset {
            return None;
        }
        self.comments = rest;
        let text = without_delimiters(self.original(span));
        Some(Comment { span, text })
    }

    /// Places the comments that start before `offset`, on lines of their own.
    pub fn comments_before(&mut self, offset: u32, indent: &str) {
        while let Some(comment) = self.next_comment(offset) {
            self.gap_as_before(comment.span.start);
            self.quote_text(comment.text, indent);
        }
    }

    /// Places the comments up to the end of the line that `offset` is on, but not past `limit`.
    /// They go on the last line of the page, until one of them has several lines.
    pub fn comments_beside(&mut self, offset: u32, limit: u32, indent: &str) {
        let line_end = match self.original[offset as usize..].find('\n') {
            Some(length) => offset + length as u32,
            None => END_OF_FILE,
        };
        let mut on_last_line = true;
        while let Some(comment) = self.next_comment(line_end.min(limit)) {
            if comment.text.contains('\n') {
                on_last_line = false;
            }
            if on_last_line {
                self.remark(comment.text.trim());
            } else {
                self.quote_text(comment.text, indent);
            }
        }
    }

    /// Forgets the comments within something that is quoted whole.
    pub fn skip_comments(&mut self, end: u32) {
        while self.next_comment(end).is_some() {}
    }

    pub fn finish(self) -> String {
        self.text.trim_end().to_string() + "\n"
    }
}

fn without_delimiters(comment: &str) -> &str {
    for (opening, closing) in [("/*", "*/"), ("(*", "*)"), ("//", ""), ("#", "")] {
        if let Some(rest) = comment.strip_prefix(opening)
            && let Some(inside) = rest.strip_suffix(closing)
        {
            return inside;
        }
    }
    comment
}

/// Puts a text on one line, with one space between its words.
pub fn on_one_line(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().collect();
    words.join(" ")
}

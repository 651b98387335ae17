//! The text being written, and the comments of the original that are still to be placed in it.

use crate::support::source::Span;

pub struct Page<'a> {
    original: &'a str,
    comments: &'a [Span],
    text: String,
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

    fn quote_text(&mut self, text: &str, indent: &str) {
        let lines: Vec<String> = text
            .trim()
            .lines()
            .map(|line| line.replace('\t', "    "))
            .collect();
        let margin = |line: &String| line.find(|c| c != ' ');
        let common = lines.iter().skip(1).filter_map(margin).min().unwrap_or(0);
        for (index, line) in lines.iter().enumerate() {
            self.line(&format!(
                "{indent}// {}",
                if index == 0 {
                    line
                } else {
                    line.get(common..).unwrap_or("")
                }
            ));
        }
    }

    /// Takes the next comment without its delimiters, if it starts before `offset`.
    fn next_comment(&mut self, offset: u32) -> Option<(Span, &'a str)> {
        let (&span, rest) = self
            .comments
            .split_first()
            .filter(|(first, _)| first.start < offset)?;
        self.comments = rest;
        let text = self.original(span);
        let delimiters = [("/*", "*/"), ("(*", "*)"), ("//", ""), ("#", "")];
        let inside = delimiters
            .into_iter()
            .find_map(|(opening, closing)| text.strip_prefix(opening)?.strip_suffix(closing));
        Some((span, inside.unwrap_or(text)))
    }

    pub fn comments_before(&mut self, offset: u32, indent: &str) {
        while let Some((span, text)) = self.next_comment(offset) {
            self.gap_as_before(span.start);
            self.quote_text(text, indent);
        }
    }

    /// Places the comments up to the end of the line that `offset` is on, but not past `limit`.
    pub fn comments_beside(&mut self, offset: u32, limit: u32, indent: &str) {
        let line_end = self.original[offset as usize..]
            .find('\n')
            .map_or(u32::MAX, |length| offset + length as u32);
        let mut on_its_line = true;
        while let Some((_, text)) = self.next_comment(line_end.min(limit)) {
            on_its_line &= !text.contains('\n');
            if on_its_line {
                self.remark(text.trim())
            } else {
                self.quote_text(text, indent)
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

//! Words and places what a fix adds or deletes, so that it fits the layout of the file.

use crate::explain::fixes::subject::Subject;
use crate::grammar::TerminalId;
use crate::support::edit::Edit;
use crate::support::source::Span;
use crate::syntax::tree::Dialect;

/// A longer declaration goes on in the next line, so that a diff of it fits the page.
const LINE_WIDTH: usize = 84;

impl Subject<'_> {
    /// A token as the grammar's file would name it.
    pub fn spell(&self, token: TerminalId) -> String {
        let label = self.grammar.terminals[token].label();
        let is_plain = !label.contains([' ', '|', '\'', '"', '<']) && label != "ε";
        if is_plain || self.grammar.dialect != Dialect::Bnf {
            label.to_string()
        } else if label.contains('\'') {
            format!("\"{label}\"")
        } else {
            format!("'{label}'")
        }
    }

    /// A name for a level or a rule that the grammar does not use.
    pub fn fresh_name(&self, stem: &str) -> String {
        let is_part_of_name = |c: char| c.is_alphanumeric() || c == '_';
        let is_taken = |name: &str| {
            self.sources.grammar_files().any(|(_, file)| {
                file.text.match_indices(name).any(|(start, _)| {
                    !file.text[..start].ends_with(is_part_of_name)
                        && !file.text[start + name.len()..].starts_with(is_part_of_name)
                })
            })
        };
        let mut stem = stem.to_string();
        stem.retain(|c| c.is_ascii_alphanumeric() || c == '_');
        let mut name = stem.clone();
        let mut number = 1;
        while is_taken(&name) {
            number += 1;
            name = format!("{stem}{number}");
        }
        name
    }

    /// Where to declare a level that is lower than all others.
    pub fn place_of_lowest_level(&self) -> Option<Span> {
        match self.grammar.precedences.first() {
            Some(first) => Some(first.declaration.at_start()),
            None => self.grammar.end_of_declarations,
        }
    }

    /// Where to declare a level that is higher than all others.
    pub fn place_of_highest_level(&self) -> Option<Span> {
        match self.grammar.precedences.last() {
            Some(last) => Some(self.line_after(last.declaration)),
            None => self.grammar.end_of_declarations,
        }
    }

    /// The start of the next line, or the end of `span` if something else follows on its line.
    pub fn line_after(&self, span: Span) -> Span {
        let rest = &self.sources.files[span.file].text[span.end as usize..];
        let line = rest.split_inclusive('\n').next().unwrap_or_default();
        let content = line.trim().trim_start_matches(';').trim_start();
        let is_one_comment = |open: &str, close: &str| {
            content.starts_with(open) && content.find(close) == content.len().checked_sub(2)
        };
        let is_free = content.is_empty()
            || content.starts_with("//")
            || is_one_comment("/*", "*/")
            || is_one_comment("(*", "*)");
        let skipped = if is_free { line.len() } else { 0 };
        span.at_end().part(skipped..skipped)
    }

    /// The text of the line that `place` is in, up to it.
    pub fn line_before(&self, place: Span) -> &str {
        let file = &self.sources.files[place.file];
        &file.text[file.line_start(file.line(place.start))..place.start as usize]
    }

    /// Deletes some text with the space before it, or with its lines if it has them to itself. Comments stay.
    pub fn deletion(&self, span: Span) -> Edit {
        let before = self.line_before(span);
        let after = &self.sources.files[span.file].text[span.end as usize..];
        let rest_of_line = after.split_inclusive('\n').next().unwrap_or_default();
        let mut span = span;
        span.start -= (before.len() - before.trim_end().len()) as u32;
        if before.trim().is_empty() && rest_of_line.trim().is_empty() {
            span.end += rest_of_line.len() as u32;
        }
        Edit::new(span, "")
    }

    /// Inserts a declaration at `place`, on a line of its own.
    pub fn declare(&self, place: Span, keyword: &str, names: &[String]) -> Edit {
        let mut text = String::new();
        if !self.line_before(place).trim().is_empty() {
            text.push('\n');
        }
        let mut line = keyword.to_string();
        for name in names {
            if line.len() + name.len() >= LINE_WIDTH && self.grammar.dialect != Dialect::Bnf {
                text += &format!("{line}\n");
                line = " ".repeat(keyword.len());
            }
            line += &format!(" {name}");
        }
        Edit::new(place, format!("{text}{line}\n"))
    }
}

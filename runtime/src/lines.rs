//! Finds lines and columns, and shows a place in a text as a compiler does.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::characters;

/// Characters are counted up to each multiple of this many bytes, so that a column in a long line is found at once.
const BLOCK: usize = 256;

/// How many characters of a long line are shown on each side of a place.
const CONTEXT: usize = 70;

/// Where the lines of a text start. Keep one to look up many places: each then takes next to no time.
///
/// A line ends at `\n`, `\r\n` or `\r`. A byte-order mark is no part of the first line.
///
/// ```
/// let lines = trilith_runtime::LineIndex::new("let é =\r\n  1");
/// assert_eq!(lines.line_column(7), (1, 7));
/// assert_eq!(lines.line_column(12), (2, 3));
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex<'text> {
    pub(crate) text: &'text str,
    starts: Vec<usize>,
    /// How many characters start before each block.
    characters: Vec<usize>,
}

/// An offset, moved back to a character of a line or to its end.
struct Place {
    offset: usize,
    /// From 1.
    number: usize,
    /// Without its line end.
    line: Range<usize>,
}

impl<'text> LineIndex<'text> {
    /// Reads the text once.
    #[must_use]
    pub fn new(text: &'text str) -> Self {
        let bytes = text.as_bytes();
        let mut starts = vec![after_byte_order_mark(bytes)];
        for (index, &byte) in bytes.iter().enumerate() {
            if byte == b'\n' || (byte == b'\r' && bytes.get(index + 1) != Some(&b'\n')) {
                starts.push(index + 1);
            }
        }
        let mut characters = vec![0];
        let mut total = 0;
        for block in bytes.chunks(BLOCK) {
            total += count_characters(block);
            characters.push(total);
        }
        LineIndex {
            text,
            starts,
            characters,
        }
    }

    /// The line and the column of a byte offset, both from 1. Columns count characters.
    #[must_use]
    pub fn line_column(&self, offset: usize) -> (usize, usize) {
        let place = self.place(offset);
        let column =
            self.characters_before(place.offset) - self.characters_before(place.line.start) + 1;
        (place.number, column)
    }

    fn characters_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK;
        self.characters[block] + count_characters(&self.text.as_bytes()[block * BLOCK..offset])
    }

    fn place(&self, offset: usize) -> Place {
        let offset = self.boundary_before(offset).max(self.starts[0]);
        let number = self.starts.partition_point(|&start| start <= offset);
        let start = self.starts[number - 1];
        let next_start = self.starts.get(number).copied().unwrap_or(self.text.len());
        let end = start
            + self.text[start..next_start]
                .trim_end_matches(['\n', '\r'])
                .len();
        Place {
            offset: offset.min(end),
            number,
            line: start..end,
        }
    }

    /// The last place between two characters that is not after `offset`.
    fn boundary_before(&self, offset: usize) -> usize {
        let mut offset = offset.min(self.text.len());
        while !self.text.is_char_boundary(offset) {
            offset -= 1;
        }
        offset
    }

    /// A message of your own about some bytes of the text, with their line and carets. `name` is that of the file.
    ///
    /// ```
    /// let lines = trilith_runtime::LineIndex::new("a\nb c");
    /// assert_eq!(lines.render_message("no such name", 4..5, "in"), "error: no such name\n --> in:2:3\n  |\n2 | b c\n  |   ^");
    /// ```
    #[must_use]
    pub fn render_message(&self, message: &str, span: Range<usize>, name: &str) -> String {
        let text = self.text;
        let (number, column) = self.line_column(span.start);
        let Place {
            offset: start,
            line,
            ..
        } = self.place(span.start);
        let shown_start = match text[line.start..start].char_indices().rev().nth(CONTEXT) {
            Some((index, _)) => line.start + index,
            None => line.start,
        };
        let shown_end = match text[start..line.end].char_indices().nth(CONTEXT) {
            Some((index, _)) => start + index,
            None => line.end,
        };
        let end = self.boundary_before(span.end.clamp(start, shown_end));

        let mut before = printable(&text[shown_start..start]);
        if shown_start > line.start {
            before.insert_str(0, "...");
        }
        let mut after = printable(&text[start..shown_end]);
        if shown_end < line.end {
            after.push_str("...");
        }
        let gutter = " ".repeat(number.to_string().len());
        let indent = " ".repeat(columns(&before));
        let carets = "^".repeat(columns(&printable(&text[start..end])).max(1));
        format!(
            "error: {message}\n{gutter}--> {name}:{number}:{column}\n{gutter} |\n{number} | {before}{after}\n{gutter} | {indent}{carets}"
        )
    }
}

/// The length of the byte-order mark that a text starts with, or 0.
pub(crate) fn after_byte_order_mark(bytes: &[u8]) -> usize {
    let mark = "\u{feff}".as_bytes();
    if bytes.starts_with(mark) {
        mark.len()
    } else {
        0
    }
}

/// How many characters start in some bytes of UTF-8.
fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}

/// Part of a line, with nothing in it that would move a terminal's cursor.
fn printable(part: &str) -> String {
    part.replace('\t', "    ")
        .replace(char::is_control, "\u{fffd}")
}

fn columns(part: &str) -> usize {
    part.chars().map(characters::width).sum()
}

//! Finds lines and columns.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

/// Characters are counted up to each multiple of this many bytes, so that a column in a long line is found at once.
const BLOCK: usize = 256;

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
pub(crate) struct Place {
    pub offset: usize,
    /// From 1.
    pub number: usize,
    /// Without its line end.
    pub line: Range<usize>,
}

impl<'text> LineIndex<'text> {
    /// Reads the text once.
    ///
    /// ```
    /// let lines = trilith_runtime::LineIndex::new("one\ntwo");
    /// ```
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
    ///
    /// ```
    /// assert_eq!(trilith_runtime::LineIndex::new("one\ntwo").line_column(5), (2, 2));
    /// ```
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

    pub(crate) fn place(&self, offset: usize) -> Place {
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
    pub(crate) fn boundary_before(&self, offset: usize) -> usize {
        let mut offset = offset.min(self.text.len());
        while !self.text.is_char_boundary(offset) {
            offset -= 1;
        }
        offset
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

//! Converts between the client's lines and columns and offsets in a text.

use gen_lsp_types::Position;

/// What the client's columns count.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    fn width(self, character: char) -> usize {
        match self {
            Encoding::Utf8 => character.len_utf8(),
            Encoding::Utf16 => character.len_utf16(),
            Encoding::Utf32 => 1,
        }
    }
}

/// A place in a text, counted from its start in two ways.
#[derive(Clone, Copy, Default)]
struct Place {
    bytes: usize,
    units: usize,
}

/// Converts in logarithmic time, however long a line is.
pub struct Lines {
    /// Where each line starts, and where it ends before its line end.
    lines: Vec<(Place, Place)>,
    /// The start and the end of each character that is not ASCII. Between them, a byte is a unit.
    wide: Vec<(Place, Place)>,
    /// The width of what the client has before the text, which is any byte-order mark.
    margin: usize,
}

impl Lines {
    /// `hidden` is what the client has before `text`.
    pub fn new(hidden: &str, text: &str, encoding: Encoding) -> Lines {
        let mut lines = Vec::new();
        let mut wide = Vec::new();
        let mut line_start = Place::default();
        let mut place = Place::default();
        for character in text.chars() {
            let after = Place {
                bytes: place.bytes + character.len_utf8(),
                units: place.units + encoding.width(character),
            };
            if !character.is_ascii() {
                wide.push((place, after));
            } else if character == '\r' || character == '\n' {
                if character == '\r' || !text[..place.bytes].ends_with('\r') {
                    lines.push((line_start, place));
                }
                line_start = after;
            }
            place = after;
        }
        lines.push((line_start, place));
        let margin = hidden
            .chars()
            .map(|character| encoding.width(character))
            .sum();
        Lines {
            lines,
            wide,
            margin,
        }
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self
            .lines
            .partition_point(|(start, _)| start.bytes <= offset)
            - 1;
        let passed = self.wide.partition_point(|(_, end)| end.bytes <= offset);
        let last = self.end_of_wide(passed);
        let units = last.units + offset - last.bytes;
        let margin = if line == 0 { self.margin } else { 0 };
        Position::new(
            line as u32,
            (margin + units - self.lines[line].0.units) as u32,
        )
    }

    /// A position past the end of its line is at that end, and one within a character is at its start.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&(start, end)) = self.lines.get(position.line as usize) else {
            return self.lines[self.lines.len() - 1].1.bytes;
        };
        let margin = if position.line == 0 { self.margin } else { 0 };
        let column = (position.character as usize).saturating_sub(margin);
        let units = start.units.saturating_add(column).min(end.units);
        let passed = self.wide.partition_point(|(_, end)| end.units <= units);
        match self.wide.get(passed) {
            Some((next, _)) if next.units < units => next.bytes,
            _ => self.end_of_wide(passed).bytes + units - self.end_of_wide(passed).units,
        }
    }

    /// Where the last of so many wide characters ends.
    fn end_of_wide(&self, count: usize) -> Place {
        self.wide[..count]
            .last()
            .map_or(Place::default(), |(_, end)| *end)
    }
}

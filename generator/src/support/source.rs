//! Grammar text and places in it.
//!
//! Every file is decoded here, once. Later stages see UTF-8 with `\n` line ends and no byte-order mark.

use super::ids::{IdVec, define_id};

define_id!(FileId);

/// A range of bytes in a decoded file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: FileId, start: usize, end: usize) -> Span {
        Span {
            file,
            start: start as u32,
            end: end as u32,
        }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span {
            end: last.end.max(self.end),
            ..self
        }
    }

    /// The part of this span that `range` covers, counted from its start.
    pub fn part(self, range: std::ops::Range<usize>) -> Span {
        Span::new(
            self.file,
            self.start as usize + range.start,
            self.start as usize + range.end,
        )
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

pub struct SourceFile {
    /// The path as the user gave it.
    pub path: String,
    pub text: String,
    /// Where its text seems to be in a code page that is not known here.
    pub garbled: Option<Span>,
    line_starts: Vec<u32>,
}

impl SourceFile {
    /// The path without its folders, which is all that may appear in generated code.
    pub fn name(&self) -> &str {
        self.path.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    /// The line of a byte, from 1.
    pub fn line(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// Where a line, counted from 1, starts. The line after the last starts at the end.
    pub fn line_start(&self, line: usize) -> usize {
        self.line_starts
            .get(line - 1)
            .map_or(self.text.len(), |&start| start as usize)
    }

    /// The column of a byte, in characters from 1.
    pub fn column(&self, offset: u32) -> usize {
        self.text[self.line_start(self.line(offset))..offset as usize]
            .chars()
            .count()
            + 1
    }
}

#[derive(Default)]
pub struct Sources {
    pub files: IdVec<FileId, SourceFile>,
    /// The standard library.
    pub library: Option<FileId>,
    /// The text that `interpret` parses.
    input: Option<FileId>,
}

impl Sources {
    pub fn add(&mut self, path: &str, text: String) -> FileId {
        let mut line_starts = vec![0];
        line_starts.extend(
            text.match_indices('\n')
                .map(|(offset, _)| offset as u32 + 1),
        );
        self.files.push(SourceFile {
            path: path.to_string(),
            text,
            garbled: None,
            line_starts,
        })
    }

    /// As `add`, for text that has yet to be decoded.
    pub fn add_bytes(&mut self, path: &str, bytes: &[u8]) {
        let id = self.add(path, decode(bytes));
        if str::from_utf8(bytes).is_err() && !is_utf16(bytes) {
            self.files[id].garbled =
                garbled(&self.files[id].text).map(|range| Span::new(id, range.start, range.end));
        }
    }

    pub fn add_input(&mut self, path: &str, text: String) -> FileId {
        let file = self.add(path, text);
        *self.input.insert(file)
    }

    /// Whether a file is a part of the user's grammar.
    pub fn is_grammar(&self, file: FileId) -> bool {
        self.library != Some(file) && !is_messages(&self.files[file].path)
    }

    pub fn grammar_files(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        self.files.entries().filter(|&(id, _)| self.is_grammar(id))
    }

    pub fn message_files(&self) -> impl Iterator<Item = FileId> {
        self.files
            .ids()
            .filter(|&file| self.input != Some(file) && is_messages(&self.files[file].path))
    }

    pub fn text(&self, span: Span) -> &str {
        &self.files[span.file].text[span.range()]
    }

    /// As in `parser.mly:12`.
    pub fn place(&self, span: Span) -> String {
        let file = &self.files[span.file];
        format!("{}:{}", file.name(), file.line(span.start))
    }
}

pub fn is_messages(path: &str) -> bool {
    path.rsplit_once('.')
        .is_some_and(|(_, extension)| extension.eq_ignore_ascii_case("messages"))
}

/// The text of a grammar or a sentence.
pub fn decode(bytes: &[u8]) -> String {
    let text = decode_keeping_line_ends(bytes);
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text
    }
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. A byte that is not UTF-8 is read as
/// Latin-1, with the signs that Windows adds to it.
pub fn decode_keeping_line_ends(bytes: &[u8]) -> String {
    let text = match utf16_unit(bytes) {
        Some(unit) => decode_utf16(bytes, unit),
        None => {
            let mut text = String::with_capacity(bytes.len());
            for chunk in bytes.utf8_chunks() {
                text.push_str(chunk.valid());
                text.extend(chunk.invalid().iter().map(|&byte| latin_1(byte)));
            }
            text
        }
    };
    text.trim_start_matches('\u{feff}').to_string()
}

fn latin_1(byte: u8) -> char {
    const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    WINDOWS
        .chars()
        .nth(usize::from(byte) - 0x80)
        .unwrap_or(char::from(byte))
}

/// Other scripts, when read as Latin-1, come out as long runs of accented letters, or short ones with odd signs in them.
fn garbled(text: &str) -> Option<std::ops::Range<usize>> {
    let is_odd = |c: char| c == 'ƒ' || c < 'À' && !"«»¡¿".contains(c);
    let is_unlikely = |run: &&str| run.chars().count() >= if run.contains(is_odd) { 2 } else { 4 };
    let run = text
        .split(|c: char| c.is_ascii() || c == '\u{a0}')
        .find(is_unlikely)?;
    text.find(run).map(|start| start..start + run.len())
}

pub fn is_utf16(bytes: &[u8]) -> bool {
    utf16_unit(bytes).is_some()
}

fn utf16_unit(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match bytes {
        // A grammar starts with ASCII, so a zero in the first two bytes can only be half a UTF-16 unit.
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    char::decode_utf16(units)
        .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

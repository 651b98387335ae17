//! Grammar text and places in it.
//!
//! A grammar is a list of named texts in memory, wherever they came from. Each is normalised as it is
//! added: later stages see UTF-8 with `\n` line ends and no byte-order mark, and spans count in that
//! text. Lines and columns are the same in it as in the text that was given.

use std::ops::Range;

use super::encoding;
use super::ids::{IdVec, define_id};

define_id!(FileId);

/// A range of bytes in the normalised text of a file.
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

    /// The empty span where this one starts.
    pub fn at_start(self) -> Span {
        Span {
            end: self.start,
            ..self
        }
    }

    /// The empty span where this one ends.
    pub fn at_end(self) -> Span {
        Span {
            start: self.end,
            ..self
        }
    }

    /// The part of this span that `range` covers, counted from its start.
    pub fn part(self, range: Range<usize>) -> Span {
        let start = self.start as usize;
        Span::new(self.file, start + range.start, start + range.end)
    }

    pub fn contains(self, other: Span) -> bool {
        self.file == other.file && self.start <= other.start && other.end <= self.end
    }

    pub fn range(self) -> Range<usize> {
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
        match self.line_starts.get(line - 1) {
            Some(&start) => start as usize,
            None => self.text.len(),
        }
    }

    /// The column of a byte, in characters from 1.
    pub fn column(&self, offset: u32) -> usize {
        let line_start = self.line_start(self.line(offset));
        self.text[line_start..offset as usize].chars().count() + 1
    }
}

/// The files of one grammar.
#[derive(Default)]
pub struct Sources {
    pub files: IdVec<FileId, SourceFile>,
    /// The standard library.
    pub library: Option<FileId>,
    /// The text that `interpret` parses.
    input: Option<FileId>,
}

impl Sources {
    /// Adds a text as it is, because it is normalised already or must keep its line ends.
    pub fn add(&mut self, path: &str, text: String) -> FileId {
        let mut line_starts = vec![0];
        for (offset, _) in text.match_indices('\n') {
            line_starts.push(offset as u32 + 1);
        }
        self.files.push(SourceFile {
            path: path.to_string(),
            text,
            garbled: None,
            line_starts,
        })
    }

    /// Adds a text as an editor holds it, with any line ends and any byte-order mark. The extension of
    /// `path` tells its dialect, and no such file needs to exist.
    pub fn add_text(&mut self, path: &str, given: &str) -> FileId {
        self.add(path, encoding::normalise(given))
    }

    /// Adds the contents of a file, in any encoding.
    pub fn add_bytes(&mut self, path: &str, bytes: &[u8]) -> FileId {
        let id = self.add_text(path, &encoding::characters(bytes));
        let file = &mut self.files[id];
        if encoding::is_guessed(bytes)
            && let Some(range) = encoding::garbled(&file.text)
        {
            file.garbled = Some(Span::new(id, range.start, range.end));
        }
        id
    }

    /// Adds the text that `interpret` parses.
    #[cfg(feature = "cli")]
    pub fn add_input(&mut self, path: &str, text: String) -> FileId {
        let file = self.add(path, text);
        self.input = Some(file);
        file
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

#[cfg(test)]
mod tests {
    use super::Sources;

    #[test]
    fn normalising_keeps_lines_and_columns() {
        let mut sources = Sources::default();
        let id = sources.add_text("g.mly", "\u{feff}éa\r\nb\rc\r\r\n d\n");
        let file = &sources.files[id];
        assert_eq!(file.text, "éa\nb\nc\n\n d\n");
        let places = ['a', 'b', 'c', 'd'].map(|letter| {
            let offset = file.text.find(letter).unwrap() as u32;
            (file.line(offset), file.column(offset))
        });
        assert_eq!(places, [(1, 2), (2, 1), (3, 1), (5, 2)]);
    }
}

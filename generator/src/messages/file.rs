//! The layout of a `.messages` file.
//!
//! An entry is one or more sentences, a blank line, and a message. A blank line ends the message, and
//! a line that starts with `#` is a comment. Every line is kept, so that a file can be written back.
//!
//! A `#` after some indentation starts a comment too, but not where it has another use: in the text
//! of a message, as in an example with `#include`, or as the alias of a token in a sentence.

use crate::support::diagnostic::Diagnostic;
use crate::support::source::{FileId, Span};

/// The message of an entry that nobody has written yet.
pub const PLACEHOLDER: &str = "<YOUR SYNTAX ERROR MESSAGE HERE>";

#[derive(Default)]
pub struct MessageFile<'a> {
    pub entries: Vec<Entry<'a>>,
    /// The comments and blank lines after the last entry.
    pub tail: Vec<Line<'a>>,
}

#[derive(Default)]
pub struct Entry<'a> {
    /// The comments and blank lines before the first sentence.
    pub lead: Vec<Line<'a>>,
    pub samples: Vec<Sample<'a>>,
    /// From the blank line after the sentences to the end of the message.
    pub body: Vec<Line<'a>>,
}

/// A sentence, and the comments that follow it at once.
pub struct Sample<'a> {
    pub sentence: Line<'a>,
    pub comments: Vec<Line<'a>>,
}

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Blank,
    Comment,
    /// A sentence, or part of a message.
    Content,
}

impl Entry<'_> {
    /// The message without its comments. The placeholder counts as no message.
    pub fn message(&self) -> Option<String> {
        let mut lines = Vec::new();
        for line in &self.body {
            if line.kind == Kind::Content {
                lines.push(line.text.trim_end());
            }
        }
        let message = lines.join("\n");
        if message.is_empty() || message == PLACEHOLDER {
            return None;
        }
        Some(message)
    }
}

/// How far the reading of an entry has got.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    BeforeSentences,
    InSentences,
    BeforeMessage,
    InMessage,
}

impl Stage {
    /// The stage to which the next line belongs.
    fn at(self, line: Kind) -> Stage {
        match (self, line) {
            (Stage::BeforeSentences, Kind::Content) => Stage::InSentences,
            (Stage::InSentences, Kind::Blank) => Stage::BeforeMessage,
            (Stage::BeforeMessage, Kind::Content) => Stage::InMessage,
            (Stage::InMessage, Kind::Blank) => Stage::BeforeSentences,
            (unchanged, _) => unchanged,
        }
    }
}

/// Tells whether all the words of a line are the grammar's.
type SentenceTest<'a> = &'a dyn Fn(&str) -> bool;

pub fn read<'a>(
    id: FileId,
    text: &'a str,
    is_sentence: SentenceTest<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> MessageFile<'a> {
    let mut lines = split(id, text);
    let mut file = MessageFile::default();
    let mut entry = Entry::default();
    let mut stage = Stage::BeforeSentences;
    for index in 0..lines.len() {
        if has_indented_hash(&lines[index]) {
            mark_comments(&mut lines[index..], stage, is_sentence);
        }
        let line = lines[index];
        if stage == Stage::InMessage && line.kind == Kind::Blank {
            file.entries.push(std::mem::take(&mut entry));
        }
        stage = stage.at(line.kind);
        match (stage, entry.samples.last_mut()) {
            (Stage::BeforeSentences, _) => entry.lead.push(line),
            (Stage::InSentences, Some(sample)) if line.kind == Kind::Comment => {
                sample.comments.push(line);
            }
            (Stage::InSentences, _) => entry.samples.push(Sample {
                sentence: line,
                comments: Vec::new(),
            }),
            (Stage::BeforeMessage | Stage::InMessage, _) => entry.body.push(line),
        }
    }

    if stage != Stage::InMessage
        && let Some(last) = entry.samples.last()
    {
        let error = Diagnostic::error(last.sentence.span, "this entry has no message")
            .help("a blank line comes between the sentences and the message");
        diagnostics.push(error);
    }
    if stage == Stage::BeforeSentences {
        file.tail = entry.lead;
    } else {
        file.entries.push(entry);
    }
    file
}

/// The lines of a file. One with an indented `#` is content for now.
fn split(id: FileId, text: &str) -> Vec<Line<'_>> {
    let mut lines = Vec::new();
    let mut offset = 0;
    for text in text.lines() {
        let kind = if text.starts_with('#') {
            Kind::Comment
        } else if text.trim_start().is_empty() {
            Kind::Blank
        } else {
            Kind::Content
        };
        let span = Span::new(id, offset, offset + text.len());
        lines.push(Line { kind, text, span });
        offset += text.len() + 1;
    }
    lines
}

fn has_indented_hash(line: &Line<'_>) -> bool {
    line.kind == Kind::Content && line.text.trim_start().starts_with('#')
}

/// Decides whether the indented `#` of the first line starts a comment. Where a message is due, that
/// is decided for all such lines in a row.
fn mark_comments(lines: &mut [Line<'_>], stage: Stage, is_sentence: SentenceTest<'_>) {
    let count = match stage {
        Stage::BeforeSentences | Stage::InSentences => usize::from(!is_sentence(lines[0].text)),
        Stage::BeforeMessage => comments_before_message(lines, is_sentence),
        Stage::InMessage => 0,
    };
    for line in &mut lines[..count] {
        if line.kind == Kind::Content {
            line.kind = Kind::Comment;
        }
    }
}

/// How many lines are comments and blanks that stand apart from the message. If the next entry comes
/// straight after them, then they are the message themselves.
fn comments_before_message(lines: &[Line<'_>], is_sentence: SentenceTest<'_>) -> usize {
    let mut last_blank = 0;
    for (index, line) in lines.iter().enumerate() {
        if line.kind == Kind::Blank {
            last_blank = index;
        } else if line.kind == Kind::Content {
            if is_sentence(line.text) {
                return 0;
            }
            if !has_indented_hash(line) {
                return last_blank;
            }
        }
    }
    0
}

//! The layout of a `.messages` file.
//!
//! An entry is one or more sentences, a blank line, and a message. A blank line ends the message, and
//! a line that starts with `#` is a comment. Every line is kept, so that a file can be written back.

use crate::support::diagnostic::Diagnostic;
use crate::support::source::{FileId, Span};
use crate::syntax::tree::Text;

/// The message of an entry that nobody has written yet.
pub const PLACEHOLDER: &str = "<YOUR SYNTAX ERROR MESSAGE HERE>";

#[derive(Default)]
pub struct MessageFile {
    pub entries: Vec<Entry>,
    /// The comments and blank lines after the last entry.
    pub tail: Vec<Text>,
}

#[derive(Default)]
pub struct Entry {
    /// The sentences, with the comments and blank lines before and among them.
    pub head: Vec<Text>,
    /// From the blank line after the sentences to the end of the message.
    pub body: Vec<Text>,
}

/// Whether a line is a sentence or part of a message.
pub fn is_content(line: &Text) -> bool {
    !is_blank(line) && !is_comment(line)
}

pub fn is_comment(line: &Text) -> bool {
    line.text.starts_with('#')
}

fn is_blank(line: &Text) -> bool {
    line.text.trim().is_empty()
}

impl Entry {
    pub fn sentences(&self) -> impl Iterator<Item = &Text> {
        self.head.iter().filter(|line| is_content(line))
    }

    /// The message without its comments. The placeholder counts as no message.
    pub fn message(&self) -> Option<String> {
        let mut lines = Vec::new();
        for line in &self.body {
            if is_content(line) {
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
    fn at(self, line: &Text) -> Stage {
        match self {
            Stage::BeforeSentences if is_content(line) => Stage::InSentences,
            Stage::InSentences if is_blank(line) => Stage::BeforeMessage,
            Stage::BeforeMessage if is_content(line) => Stage::InMessage,
            Stage::InMessage if is_blank(line) => Stage::BeforeSentences,
            unchanged => unchanged,
        }
    }
}

pub fn read(id: FileId, text: &str, diagnostics: &mut Vec<Diagnostic>) -> MessageFile {
    let mut file = MessageFile::default();
    let mut entry = Entry::default();
    let mut stage = Stage::BeforeSentences;
    let mut offset = 0;
    for line in text.lines() {
        let line = Text {
            text: line.to_string(),
            span: Span::new(id, offset, offset + line.len()),
        };
        offset += line.text.len() + 1;
        if stage == Stage::InMessage && is_blank(&line) {
            file.entries.push(std::mem::take(&mut entry));
        }
        stage = stage.at(&line);
        match stage {
            Stage::BeforeSentences | Stage::InSentences => entry.head.push(line),
            Stage::BeforeMessage | Stage::InMessage => entry.body.push(line),
        }
    }

    if stage != Stage::InMessage
        && let Some(last) = entry.sentences().last()
    {
        let error = Diagnostic::error(last.span, "this entry has no message")
            .help("a blank line comes between the sentences and the message");
        diagnostics.push(error);
    }
    if stage == Stage::BeforeSentences {
        file.tail = entry.head;
    } else {
        file.entries.push(entry);
    }
    file
}

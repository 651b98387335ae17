//! The layout of a `.messages` file. An entry is sentences, a blank line, and a message. Entries are apart by
//! blank lines, and a line that starts with `#` is a comment. Every line is kept, so that a file can be
//! written back.

use crate::support::diagnostic::Diagnostic;
use crate::support::source::{FileId, Span};
use crate::syntax::tree::Text;

pub const PLACEHOLDER: &str = "<YOUR SYNTAX ERROR MESSAGE HERE>";

#[derive(Default)]
pub struct MessageFile {
    pub entries: Vec<Entry>,
    /// What follows the last entry.
    pub tail: Vec<Text>,
}

#[derive(Default)]
pub struct Entry {
    /// The sentences, with the comments and blank lines before and among them.
    pub head: Vec<Text>,
    /// From the blank line after the sentences to the end of the message.
    pub body: Vec<Text>,
}

pub fn is_content(line: &Text) -> bool {
    !line.text.trim().is_empty() && !line.text.starts_with('#')
}

impl Entry {
    pub fn sentences(&self) -> impl Iterator<Item = &Text> {
        self.head.iter().filter(|line| is_content(line))
    }

    /// None if it is the placeholder.
    pub fn message(&self) -> Option<String> {
        let lines: Vec<&str> = self
            .body
            .iter()
            .filter(|line| is_content(line))
            .map(|line| line.text.trim_end())
            .collect();
        Some(lines.join("\n")).filter(|message| !message.is_empty() && message != PLACEHOLDER)
    }
}

pub fn read(id: FileId, text: &str, diagnostics: &mut Vec<Diagnostic>) -> MessageFile {
    let (mut file, mut entry, mut start) = (MessageFile::default(), Entry::default(), 0);
    let (mut has_sentence, mut has_message) = (false, false);
    for line in text.lines() {
        let line = Text {
            text: line.to_string(),
            span: Span::new(id, start, start + line.len()),
        };
        start = line.span.end as usize + 1;
        let is_blank = line.text.trim().is_empty();
        if is_blank && has_message {
            file.entries.push(std::mem::take(&mut entry));
            (has_sentence, has_message) = (false, false);
        }
        if !entry.body.is_empty() || is_blank && has_sentence {
            has_message |= is_content(&line);
            entry.body.push(line);
        } else {
            has_sentence |= is_content(&line);
            entry.head.push(line);
        }
    }
    if let Some(last) = entry.sentences().last().filter(|_| !has_message) {
        diagnostics.push(
            Diagnostic::error(last.span, "this entry has no message")
                .help("a blank line comes between the sentences and the message"),
        );
    }
    if has_sentence {
        file.entries.push(entry)
    } else {
        file.tail = entry.head
    }
    file
}

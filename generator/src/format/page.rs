//! Takes the words of a file in order, each with the place where it belongs, and makes the edits that put them there.
//!
//! A comment stays on the line of the word before it, or on a line of its own, as it was written.

use super::outline::{Comment, Gap, Outline, Word, Words};
use crate::support::edit::Edit;
use crate::support::source::{FileId, Span};

/// Lines are broken to stay within this many characters. Rust, regexes and comments are never broken.
pub const WIDTH: usize = 120;
/// The `|` of a rule's productions has this indentation, and a production starts as far after its `|`.
pub const STEP: usize = 2;

#[derive(Clone, Copy)]
pub enum Place {
    /// After the word before. If a comment ends that line, then on the next with this indentation.
    Follow(usize),
    /// The same, with a space even before a word that would be joined.
    Spaced(usize),
    /// In this column, and on the next line if this one has come too near it.
    Column(usize),
    /// On a new line with this indentation.
    Line(usize),
    /// The same, and a blank line before it is kept.
    Apart(usize),
    /// At the start of a line, after a blank one.
    Paragraph,
}

pub struct Page<'a> {
    pub outline: &'a Outline<'a>,
    file: FileId,
    text: &'a str,
    edits: Vec<Edit>,
    /// Where the last word or comment ends in the text.
    kept: usize,
    /// What is to stand between that and the next.
    between: String,
    column: usize,
    /// Whether a production is the last thing on the page.
    pub is_after_rule: bool,
}

impl<'a> Page<'a> {
    pub fn new(outline: &'a Outline<'a>, file: FileId, text: &'a str) -> Page<'a> {
        Page {
            outline,
            file,
            text,
            edits: Vec::new(),
            kept: 0,
            between: String::new(),
            column: 0,
            is_after_rule: false,
        }
    }

    /// Whether some words fit after what is on the line.
    pub fn has_room_for(&self, words: Words) -> bool {
        let lead = self.outline.words[words.start].width_of_lead();
        self.column + lead + self.outline.width(words) <= WIDTH
    }

    pub fn column(&self) -> usize {
        self.column
    }

    /// Puts the first of some words in a place, and lets the others follow it.
    pub fn put_all(&mut self, words: Words, mut place: Place, indentation: usize) {
        for index in words {
            let word = &self.outline.words[index];
            if word.is_optional {
                for comment in &word.comments {
                    self.put_comment(comment, indentation, false);
                }
            } else {
                self.put(index, place);
                place = Place::Follow(indentation);
            }
        }
    }

    pub fn put(&mut self, index: usize, place: Place) {
        let word = &self.outline.words[index];
        self.go_to(word, place);
        match word.start {
            Some(start) => self.keep(start, word.text),
            None => self.add(word.text),
        }
        if word.has_semicolon {
            self.add(";");
        }
    }

    /// Puts the comments at the end of the file, and ends the last line.
    pub fn finish(mut self) -> Vec<Edit> {
        let outline = self.outline;
        let end = &outline.words[outline.words.len() - 1];
        self.start_paragraph(&end.comments, Gap::BlankLine);
        if !self.text[..self.kept].ends_with('\n') || !self.between.is_empty() {
            self.add("\n");
        }
        self.keep(self.text.len(), "");
        self.edits
    }

    /// Puts the comments before a word, and the white space that leads to its place.
    fn go_to(&mut self, word: &Word<'_>, place: Place) {
        let (indentation, keeps_blank) = match place {
            Place::Paragraph => {
                let has_blank = self.start_paragraph(&word.comments, word.gap);
                return self.break_line(0, !has_blank || word.gap == Gap::BlankLine);
            }
            Place::Follow(indentation)
            | Place::Spaced(indentation)
            | Place::Column(indentation)
            | Place::Line(indentation) => (indentation, false),
            Place::Apart(indentation) => (indentation, true),
        };
        for comment in &word.comments {
            self.put_comment(comment, indentation, keeps_blank);
        }
        match place {
            Place::Follow(_) if !word.is_cut_off() => {
                if !word.is_joined {
                    self.add(" ");
                }
            }
            Place::Spaced(_) if !word.is_cut_off() => self.add(" "),
            Place::Column(column) if !word.is_cut_off() && self.column + STEP <= column => {
                self.add(&" ".repeat(column - self.column));
            }
            _ => self.break_line(indentation, keeps_blank && word.gap == Gap::BlankLine),
        }
    }

    /// Puts the comments between two paragraphs, and returns whether a blank line has been put among them.
    ///
    /// Indented ones that stand closer to the rule before than to what follows are that rule's, as is a production that
    /// has been commented out.
    fn start_paragraph(&mut self, comments: &[Comment<'_>], last_gap: Gap) -> bool {
        let is_apart = |comment: &Comment<'_>| comment.gap == Gap::BlankLine;
        let blank_follows = last_gap == Gap::BlankLine || comments.iter().any(is_apart);
        let mut has_blank = false;
        for comment in comments {
            let is_rules = self.is_after_rule && blank_follows && comment.is_indented;
            if has_blank {
                self.put_comment(comment, 0, true);
            } else if self.kept > 0
                && (comment.gap == Gap::Spaces || (is_rules && !is_apart(comment)))
            {
                self.put_comment(comment, STEP, false);
            } else {
                self.break_line(0, true);
                self.keep(comment.start, comment.text);
                has_blank = true;
            }
        }
        has_blank
    }

    fn put_comment(&mut self, comment: &Comment<'_>, indentation: usize, keeps_blank: bool) {
        if comment.gap == Gap::Spaces && self.kept > 0 {
            self.add(" ");
        } else {
            self.break_line(indentation, keeps_blank && comment.gap == Gap::BlankLine);
        }
        self.keep(comment.start, comment.text);
    }

    fn break_line(&mut self, indentation: usize, has_blank: bool) {
        if self.kept > 0 {
            self.add(if has_blank { "\n\n" } else { "\n" });
            self.add(&" ".repeat(indentation));
        }
    }

    fn add(&mut self, text: &str) {
        self.between.push_str(text);
        self.advance(text);
    }

    /// Moves over a part of the file that stays as it is.
    fn keep(&mut self, start: usize, text: &str) {
        if self.text[self.kept..start] != self.between {
            let span = Span::new(self.file, self.kept, start);
            self.edits.push(Edit::new(span, self.between.as_str()));
        }
        self.between.clear();
        self.kept = start + text.len();
        self.advance(text);
    }

    fn advance(&mut self, text: &str) {
        match text.rsplit_once('\n') {
            Some((_, last_line)) => self.column = last_line.chars().count(),
            None => self.column += text.chars().count(),
        }
    }
}

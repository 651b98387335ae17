//! Runs a pest parser over a file in steps, so that one mistake does not hide the next.

use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;
use pest::{Parser, RuleType};

#[cfg(feature = "cli")]
use super::tree::Text;
use crate::support::diagnostic::Diagnostic;
use crate::support::source::{FileId, Span};
use crate::support::words;

/// pest takes time in proportion to the rest of the file for each mistake, so reading stops after this many.
const MISTAKES: usize = 300;

/// A step did not match.
pub struct Mismatch<R> {
    pub offset: usize,
    /// The rules that could have matched there.
    pub expected: Vec<R>,
}

impl<R: Copy + PartialEq> Mismatch<R> {
    pub fn expects(&self, rule: R) -> bool {
        self.expected.contains(&rule)
    }

    /// What was expected, given what to call each rule.
    pub fn words(&self, describe: impl Fn(R) -> &'static [&'static str]) -> Vec<&'static str> {
        let mut words = Vec::new();
        for word in self.expected.iter().flat_map(|&rule| describe(rule)) {
            if !words.contains(word) {
                words.push(*word);
            }
        }
        words
    }
}

/// How the declarations or the rules of a file end.
#[derive(Clone, Copy, PartialEq)]
pub enum SectionEnd {
    /// At a `%%`.
    Separator,
    EndOfFile,
}

/// A pair of delimiters, and what a message calls the text between them.
#[derive(Clone, Copy, PartialEq)]
pub struct Bracket {
    what: &'static str,
    opening: &'static str,
    closing: &'static str,
}

impl Bracket {
    pub const COMMENT: Bracket = Bracket::new("comment", "/*", "*/");
    pub const OCAML_COMMENT: Bracket = Bracket::new("comment", "(*", "*)");
    pub const HEADER: Bracket = Bracket::new("header", "%{", "%}");
    pub const ACTION: Bracket = Bracket::new("action", "{", "}");
    pub const TYPE: Bracket = Bracket::new("type", "<", ">");
    pub const ATTRIBUTE: Bracket = Bracket::new("attribute", "[@", "]");

    pub const fn new(what: &'static str, opening: &'static str, closing: &'static str) -> Bracket {
        Bracket {
            what,
            opening,
            closing,
        }
    }
}

/// A place in a text, from which pest is run one step at a time.
pub struct Steps<'a> {
    pub file: FileId,
    pub text: &'a str,
    /// Where the next step starts.
    pub offset: usize,
    /// Where the last step started, from which its pairs count.
    base: usize,
    mistakes: usize,
}

impl<'a> Steps<'a> {
    pub fn new(file: FileId, text: &'a str) -> Self {
        Steps {
            file,
            text,
            offset: 0,
            base: 0,
            mistakes: 0,
        }
    }

    /// Steps that read one part of this text, and take its end for the end of the file.
    pub fn within(&self, span: Span) -> Steps<'a> {
        let range = span.range();
        let mut steps = Steps::new(self.file, &self.text[..range.end]);
        steps.offset = range.start;
        steps
    }

    /// Steps for the unread text before `offset`, and for that from there on.
    pub fn split_at(&self, offset: usize) -> (Steps<'a>, Steps<'a>) {
        let before = Span::new(self.file, self.offset, offset);
        let after = Span::new(self.file, offset, self.text.len());
        (self.within(before), self.within(after))
    }

    /// Matches `rule` and moves past it.
    pub fn step<P: Parser<R>, R: RuleType>(&mut self, rule: R) -> Result<Pair<'a, R>, Mismatch<R>> {
        self.base = self.offset;
        match P::parse(rule, self.unread()) {
            Ok(mut pairs) => {
                let pair = pairs.next().expect("a step is not a silent rule");
                self.offset += pair.as_span().end();
                Ok(pair)
            }
            Err(error) => {
                let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) =
                    error.location;
                let expected = match error.variant {
                    ErrorVariant::ParsingError { positives, .. } if !positives.is_empty() => {
                        positives
                    }
                    _ => vec![rule],
                };
                Err(Mismatch {
                    offset: self.base + offset,
                    expected,
                })
            }
        }
    }

    pub fn at_end(&self) -> bool {
        self.offset == self.text.len()
    }

    pub fn unread(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// Where the last step started, from which the positions of its pairs count.
    pub fn base(&self) -> usize {
        self.base
    }

    /// The place of a pair of the last step.
    pub fn span<R: RuleType>(&self, pair: &Pair<'a, R>) -> Span {
        let span = pair.as_span();
        Span::new(self.file, self.base + span.start(), self.base + span.end())
    }

    /// The text and the place of a pair of the last step.
    #[cfg(feature = "cli")]
    pub fn text<R: RuleType>(&self, pair: &Pair<'a, R>) -> Text {
        Text::at(self.text, self.span(pair))
    }

    /// The start of the first line after `offset` that `starts` accepts, or the end of the text.
    pub fn next_line(&self, offset: usize, starts: impl Fn(&str) -> bool) -> usize {
        for (index, _) in self.text[offset..].match_indices('\n') {
            let line_start = offset + index + 1;
            if starts(&self.text[line_start..]) {
                return line_start;
            }
        }
        self.text.len()
    }

    /// Counts a mistake, and moves to the first line after `offset` that `starts` accepts.
    pub fn resume_after(&mut self, offset: usize, starts: impl Fn(&str) -> bool) {
        self.mistakes += 1;
        self.offset = if self.mistakes < MISTAKES {
            self.next_line(offset, starts)
        } else {
            self.text.len()
        };
    }

    /// The first of `brackets` that opens at `offset`.
    pub fn bracket_at(&self, offset: usize, brackets: &[Bracket]) -> Option<Bracket> {
        let opens_here = |bracket: &Bracket| self.text[offset..].starts_with(bracket.opening);
        brackets.iter().copied().find(opens_here)
    }

    /// The error for a bracket that opens at `offset` and is never closed.
    pub fn unclosed(&self, offset: usize, bracket: Bracket) -> Diagnostic {
        let Bracket {
            what,
            opening,
            closing,
        } = bracket;
        let span = Span::new(self.file, offset, offset + opening.len());
        Diagnostic::error(span, format!("this {what} is never closed"))
            .label(format!("no `{closing}` matches this `{opening}`"))
    }

    /// The error "expected this or that, found something else".
    pub fn unexpected(&self, offset: usize, expected: &[&str]) -> Diagnostic {
        unexpected(self.file, self.text, offset, expected)
    }
}

/// The error "expected this or that, found something else", at an offset in the text of a file.
pub fn unexpected(file: FileId, text: &str, offset: usize, expected: &[&str]) -> Diagnostic {
    let word = first_word(&text[offset..]);
    let mut span = Span::new(file, offset, offset + word.len());
    let found = match word.chars().next() {
        None => {
            // The end of the file is shown just after its last word, where there is a line to draw.
            let end = text.trim_end().len();
            span = Span::new(file, end, end);
            "the end of the file".to_string()
        }
        Some('\n') => {
            span = span.at_start();
            "the end of the line".to_string()
        }
        Some(c) if c.is_control() => format!("the character U+{:04X}", u32::from(c)),
        Some(_) => format!("`{word}`"),
    };
    let message = if expected.is_empty() {
        format!("did not expect {found}")
    } else {
        format!("expected {}, found {found}", words::list(expected, "or"))
    };
    Diagnostic::error(span, message)
}

/// The name, keyword or `%%` that a text starts with, or else its first character.
fn first_word(text: &str) -> &str {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let Some(first) = text.chars().next() else {
        return "";
    };
    if text.starts_with("%%") {
        return "%%";
    }
    let mut rest = &text[first.len_utf8()..];
    if is_word(first) || first == '%' {
        rest = rest.trim_start_matches(is_word);
    }
    &text[..text.len() - rest.len()]
}

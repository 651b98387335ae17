//! Runs a pest parser over a file in steps, so that one mistake does not hide the next.

use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;
use pest::{Parser, RuleType};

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

impl<R: Copy> Mismatch<R> {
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

    /// Matches `rule` and moves past it.
    pub fn step<P: Parser<R>, R: RuleType>(&mut self, rule: R) -> Result<Pair<'a, R>, Mismatch<R>> {
        self.base = self.offset;
        match P::parse(rule, &self.text[self.base..]) {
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

    /// The empty span so many bytes before the next step.
    pub fn before(&self, bytes: usize) -> Span {
        Span::new(self.file, self.offset - bytes, self.offset - bytes)
    }

    /// All that has not been read.
    pub fn rest(&self) -> Text {
        Text {
            text: self.text[self.offset..].to_string(),
            span: Span::new(self.file, self.offset, self.text.len()),
        }
    }

    /// The error for a bracket that is never closed, if it opens at `offset`.
    pub fn unclosed(
        &self,
        offset: usize,
        (what, opening, closing): (&str, &str, &str),
    ) -> Option<Diagnostic> {
        self.text[offset..].starts_with(opening).then(|| {
            Diagnostic::error(
                Span::new(self.file, offset, offset + opening.len()),
                format!("this {what} is never closed"),
            )
            .label(format!("no `{closing}` matches this `{opening}`"))
        })
    }

    /// The place of a pair of the last step.
    pub fn span<R: RuleType>(&self, pair: &Pair<'a, R>) -> Span {
        let span = pair.as_span();
        Span::new(self.file, self.base + span.start(), self.base + span.end())
    }

    pub fn text<R: RuleType>(&self, pair: &Pair<'a, R>) -> Text {
        Text {
            text: pair.as_str().to_string(),
            span: self.span(pair),
        }
    }

    /// The text of a pair without its brackets, which are `width` bytes each.
    pub fn inside<R: RuleType>(&self, pair: &Pair<'a, R>, width: usize) -> Text {
        let range = width..pair.as_str().len() - width;
        Text {
            text: pair.as_str()[range.clone()].to_string(),
            span: self.span(pair).part(range),
        }
    }

    /// Moves to the first line after `offset` that `starts` accepts, or to the end.
    pub fn resume_after(&mut self, offset: usize, starts: impl Fn(&str) -> bool) {
        let mut lines = self.text[offset..]
            .match_indices('\n')
            .map(|(index, _)| offset + index + 1);
        self.mistakes += 1;
        self.offset = lines
            .find(|&start| self.mistakes < MISTAKES && starts(&self.text[start..]))
            .unwrap_or(self.text.len());
    }

    /// The error "expected this or that, found something else".
    pub fn unexpected(&self, offset: usize, expected: &[&str]) -> Diagnostic {
        let rest = &self.text[offset..];
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let (length, found) = match rest.chars().next() {
            None => (0, "the end of the file".to_string()),
            Some('\n') => (0, "the end of the line".to_string()),
            Some(c) if c.is_control() => (
                c.len_utf8(),
                format!("the character U+{:04X}", u32::from(c)),
            ),
            Some(c) => {
                let mut length = c.len_utf8();
                if rest.starts_with("%%") {
                    length = 2;
                } else if is_word(c) || c == '%' {
                    length += rest[length..]
                        .find(|c| !is_word(c))
                        .unwrap_or(rest.len() - length);
                }
                (length, format!("`{}`", &rest[..length]))
            }
        };
        // The end of the file is shown just after its last word, where there is a line to draw.
        let offset = if rest.is_empty() {
            self.text.trim_end().len()
        } else {
            offset
        };
        let span = Span::new(self.file, offset, offset + length);
        let message = if expected.is_empty() {
            format!("did not expect {found}")
        } else {
            format!("expected {}, found {found}", words::list(expected, "or"))
        };
        Diagnostic::error(span, message)
    }
}

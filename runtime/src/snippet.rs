//! Shows a diagnostic as a compiler does: each of its lines once, and under that a row for each place in it.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use crate::characters;
use crate::diagnostic::Diagnostic;
use crate::lines::{LineIndex, Place};

/// How many characters of a long line are shown on each side of a place.
const CONTEXT: usize = 70;

/// A place to underline.
struct Mark<'a> {
    place: Place,
    end: usize,
    sign: &'static str,
    message: &'a str,
}

/// The part of a line that is shown.
struct Window {
    number: usize,
    bytes: Range<usize>,
    /// It stands for the start of the line, if that is cut off.
    prefix: &'static str,
    suffix: &'static str,
}

impl Diagnostic {
    /// Shows it with its lines of `text`. `name` is that of the file.
    ///
    /// ```
    /// use trilith_runtime::{Diagnostic, Label};
    ///
    /// let mut diagnostic = Diagnostic::new("`a` is there twice", Some(3..4));
    /// diagnostic.labels.push(Label::new(0..1, "first here"));
    /// assert!(diagnostic.render("in", "a, a").ends_with("1 | a, a\n  | - first here\n  |    ^"));
    /// ```
    #[must_use]
    pub fn render(&self, name: &str, text: &str) -> String {
        LineIndex::new(text).render_diagnostic(self, name)
    }
}

impl LineIndex<'_> {
    /// A message of your own about some bytes of the text, with their line and carets. `name` is that of the file.
    ///
    /// ```
    /// let lines = trilith_runtime::LineIndex::new("a\nb c");
    /// assert_eq!(lines.render_message("no such name", 4..5, "in"), "error: no such name\n --> in:2:3\n  |\n2 | b c\n  |   ^");
    /// ```
    #[must_use]
    pub fn render_message(&self, message: &str, span: Range<usize>, name: &str) -> String {
        self.render_diagnostic(&Diagnostic::new(message, Some(span)), name)
    }

    /// As [`Diagnostic::render`], without reading the text again.
    ///
    /// ```
    /// let diagnostic = trilith_runtime::Diagnostic::new("too short", None);
    /// assert_eq!(trilith_runtime::LineIndex::new("").render_diagnostic(&diagnostic, "in"), "error: too short");
    /// ```
    #[must_use]
    pub fn render_diagnostic(&self, diagnostic: &Diagnostic, name: &str) -> String {
        let mut marks = self.marks(diagnostic);
        let heading = marks.first().map(|mark| mark.place.offset);
        marks.sort_by_key(|mark| mark.place.offset);
        let last_number = marks.last().map_or(1, |mark| mark.place.number);
        let gutter = " ".repeat(last_number.to_string().len());

        let mut rows = vec![format!("error: {}", diagnostic.message)];
        if let Some(offset) = heading {
            let (number, column) = self.line_column(offset);
            rows.push(format!("{gutter}--> {name}:{number}:{column}"));
            rows.push(format!("{gutter} |"));
        }
        self.show_marks(&marks, &gutter, &mut rows);
        for note in &diagnostic.notes {
            rows.push(format!("{gutter} = note: {note}"));
        }
        if let Some(help) = &diagnostic.help {
            rows.push(format!("{gutter} = help: {help}"));
        }
        rows.join("\n")
    }

    /// The main one is first.
    fn marks<'a>(&self, diagnostic: &'a Diagnostic) -> Vec<Mark<'a>> {
        let mark = |span: &Range<usize>, sign, message| Mark {
            place: self.place(span.start),
            end: span.end,
            sign,
            message,
        };
        let mut marks = Vec::new();
        if let Some(span) = &diagnostic.span {
            marks.push(mark(span, "^", diagnostic.label.as_str()));
        }
        for label in &diagnostic.labels {
            marks.push(mark(&label.span, "-", label.message.as_str()));
        }
        marks
    }

    /// The marks must be in order. A long line is shown again for a mark that lies past the part that was shown.
    fn show_marks(&self, marks: &[Mark<'_>], gutter: &str, rows: &mut Vec<String>) {
        let mut rest = marks;
        while let Some(first) = rest.first() {
            let window = self.window(&first.place);
            rows.push(format!(
                "{:>width$} | {}{}{}",
                window.number,
                window.prefix,
                printable(&self.text[window.bytes.clone()]),
                window.suffix,
                width = gutter.len()
            ));
            let count = rest.partition_point(|mark| window.shows(&mark.place));
            for mark in &rest[..count] {
                rows.push(format!("{gutter} | {}", self.underline(mark, &window)));
            }
            rest = &rest[count..];
            let next_number = rest.first().map_or(0, |next| next.place.number);
            if next_number > window.number + 1 {
                rows.push("...".into());
            }
        }
    }

    fn window(&self, place: &Place) -> Window {
        let Place { offset, line, .. } = place;
        let mut before = self.text[line.start..*offset].char_indices().rev();
        let mut after = self.text[*offset..line.end].char_indices();
        let start = line.start + before.nth(CONTEXT).map_or(0, |(index, _)| index);
        let end = match after.nth(CONTEXT) {
            Some((index, _)) => offset + index,
            None => line.end,
        };
        Window {
            number: place.number,
            bytes: start..end,
            prefix: if start > line.start { "..." } else { "" },
            suffix: if end < line.end { "..." } else { "" },
        }
    }

    fn underline(&self, mark: &Mark<'_>, window: &Window) -> String {
        let start = mark.place.offset;
        let end = self.boundary_before(mark.end.clamp(start, window.bytes.end));
        let mut row =
            " ".repeat(window.prefix.len() + columns(&self.text[window.bytes.start..start]));
        row += &mark.sign.repeat(columns(&self.text[start..end]).max(1));
        if !mark.message.is_empty() {
            row.push(' ');
            row += mark.message;
        }
        row
    }
}

impl Window {
    /// The place must not be before the window.
    fn shows(&self, place: &Place) -> bool {
        place.number == self.number && (self.suffix.is_empty() || place.offset < self.bytes.end)
    }
}

/// Part of a line, with nothing in it that would move a terminal's cursor.
fn printable(part: &str) -> String {
    part.replace('\t', "    ")
        .replace(char::is_control, "\u{fffd}")
}

/// How wide a part of a line is once it is printable.
fn columns(part: &str) -> usize {
    printable(part).chars().map(characters::width).sum()
}

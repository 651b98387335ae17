//! Shows where in a text an error is.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;
use core::ops::Range;

use crate::errors::ParseError;

/// The line and the column of a byte offset, both from 1. Columns count characters. A line ends at `\n`,
/// `\r\n` or `\r`.
///
/// ```
/// assert_eq!(trilith_runtime::line_column("é\r\nab", 5), (2, 2));
/// ```
#[must_use]
pub fn line_column(text: &str, offset: usize) -> (usize, usize) {
    let (line, offset) = line_at(text, offset);
    let mut number = 1;
    for (index, _) in text[..line.start].match_indices(['\n', '\r']) {
        if !text[index..].starts_with("\r\n") {
            number += 1;
        }
    }
    (number, text[line.start..offset].chars().count() + 1)
}

/// The line that has an offset, without its end, and the offset moved back to a character of that line.
fn line_at(text: &str, offset: usize) -> (Range<usize>, usize) {
    let mut offset = boundary_before(text, offset);
    if text[..offset].ends_with('\r') && text[offset..].starts_with('\n') {
        offset -= 1;
    }
    let start = text[..offset].rfind(['\n', '\r']).map_or(0, |end| end + 1);
    let end = text[offset..]
        .find(['\n', '\r'])
        .map_or(text.len(), |length| offset + length);
    (start..end, offset)
}

/// The last place between two characters that is not after `offset`.
fn boundary_before(text: &str, offset: usize) -> usize {
    let mut offset = offset.min(text.len());
    while !text.is_char_boundary(offset) {
        offset -= 1;
    }
    offset
}

/// An error as a compiler shows it, with its line of `text` and a caret. `name` is that of the file.
///
/// ```
/// use trilith_runtime::{ParseError, render_error};
///
/// let error: ParseError<usize, (), String> = ParseError::UnrecognizedToken { token: (4, (), 6), expected: vec!["INT".into()] };
/// assert_eq!(
///     render_error(&error, "sum.txt", "1 + **"),
///     "error: unexpected `**`, expected INT\n --> sum.txt:1:5\n  |\n1 | 1 + **\n  |     ^^"
/// );
/// ```
pub fn render_error<L: Clone + Into<usize>, T, E: Display>(
    error: &ParseError<L, T, E>,
    name: &str,
    text: &str,
) -> String {
    render_with(error, None, name, text)
}

/// A `message` takes the place of the usual one.
pub(crate) fn render_with<L: Clone + Into<usize>, T, E: Display>(
    error: &ParseError<L, T, E>,
    message: Option<&str>,
    name: &str,
    text: &str,
) -> String {
    let between = |start: &L, end: &L| start.clone().into()..end.clone().into();
    let (span, usual) = match error {
        ParseError::User { error } => {
            return format!("error: {}", message.unwrap_or(&error.to_string()));
        }
        ParseError::InvalidToken { location } => {
            (between(location, location), "invalid token".into())
        }
        ParseError::UnrecognizedEof { location, expected } => (
            between(location, location),
            unexpected("end of input", expected),
        ),
        ParseError::UnrecognizedToken {
            token: (start, _, end),
            expected,
        } => {
            let found = quote_token(text, between(start, end));
            (between(start, end), unexpected(&found, expected))
        }
        ParseError::ExtraToken {
            token: (start, _, end),
        } => (between(start, end), "this is nested too deeply".into()),
    };
    render_message(message.unwrap_or(&usual), span, name, text)
}

/// The text of a token if it is short and can be seen, and otherwise just the word.
fn quote_token(text: &str, span: Range<usize>) -> String {
    match text.get(span) {
        Some(found)
            if !found.trim().is_empty() && found.len() <= 40 && !found.contains(['\n', '\r']) =>
        {
            format!("`{found}`")
        }
        _ => "token".to_string(),
    }
}

fn unexpected(found: &str, expected: &[String]) -> String {
    match expected {
        [] => format!("unexpected {found}"),
        [only] => format!("unexpected {found}, expected {only}"),
        [others @ .., last] => format!(
            "unexpected {found}, expected {} or {last}",
            others.join(", ")
        ),
    }
}

/// As [`render_error`], for a message of your own about some bytes of `text`.
///
/// ```
/// let shown = trilith_runtime::render_message("not a number", 1..4, "a.txt", "\t名");
/// assert!(shown.ends_with("1 |     名\n  |     ^^"));
/// ```
#[must_use]
pub fn render_message(message: &str, span: Range<usize>, name: &str, text: &str) -> String {
    /// How many characters of a long line are shown on each side of the start.
    const CONTEXT: usize = 70;
    let (number, column) = line_column(text, span.start);
    let (line, start) = line_at(text, span.start);
    let shown_start = match text[line.start..start].char_indices().rev().nth(CONTEXT) {
        Some((index, _)) => line.start + index,
        None => line.start,
    };
    let shown_end = match text[start..line.end].char_indices().nth(CONTEXT) {
        Some((index, _)) => start + index,
        None => line.end,
    };
    let end = boundary_before(text, span.end.clamp(start, shown_end));

    let mut before = printable(&text[shown_start..start]);
    if shown_start > line.start {
        before.insert_str(0, "...");
    }
    let mut after = printable(&text[start..shown_end]);
    if shown_end < line.end {
        after.push_str("...");
    }
    let gutter = " ".repeat(number.to_string().len());
    let indent = " ".repeat(columns(&before));
    let carets = "^".repeat(columns(&printable(&text[start..end])).max(1));
    format!(
        "error: {message}\n{gutter}--> {name}:{number}:{column}\n{gutter} |\n{number} | {before}{after}\n{gutter} | {indent}{carets}"
    )
}

/// Part of a line, with nothing in it that would move a terminal's cursor.
fn printable(part: &str) -> String {
    part.replace('\t', "    ")
        .replace(char::is_control, "\u{fffd}")
}

fn columns(part: &str) -> usize {
    part.chars().map(width).sum()
}

/// How many columns a terminal gives a character: none for the common combining marks, and two for East
/// Asian scripts and emoji. Whole blocks stand in for Unicode's tables, which are large.
fn width(c: char) -> usize {
    match u32::from(c) {
        0x300..=0x36f
        | 0x483..=0x489
        | 0x591..=0x5bd
        | 0x610..=0x61a
        | 0x64b..=0x65f
        | 0x1160..=0x11ff
        | 0x1ab0..=0x1aff
        | 0x1dc0..=0x1dff
        | 0x200b..=0x200f
        | 0x20d0..=0x20ff
        | 0x3099..=0x309a
        | 0xfe00..=0xfe0f
        | 0xfe20..=0xfe2f
        | 0xfeff => 0,
        0x1100..=0x115f
        | 0x231a..=0x231b
        | 0x23e9..=0x23ec
        | 0x2614..=0x2615
        | 0x26a1
        | 0x2705
        | 0x2728
        | 0x274c
        | 0x2753..=0x2755
        | 0x2b50
        | 0x2e80..=0x303e
        | 0x3041..=0x4dbf
        | 0x4e00..=0xa4cf
        | 0xa960..=0xa97f
        | 0xac00..=0xd7a3
        | 0xf900..=0xfaff
        | 0xfe30..=0xfe6f
        | 0xff01..=0xff60
        | 0xffe0..=0xffe6
        | 0x1f300..=0x1f64f
        | 0x1f680..=0x1f6ff
        | 0x1f7e0..=0x1f7eb
        | 0x1f900..=0x1f9ff
        | 0x1fa70..=0x1faff
        | 0x20000..=0x3fffd => 2,
        _ => 1,
    }
}

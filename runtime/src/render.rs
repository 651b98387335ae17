//! Shows where in a text an error is.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;
use core::ops::Range;

use super::ParseError;

/// The line and the column of a byte offset, both from 1. Columns count characters. A line ends at `\n`,
/// `\r\n` or `\r`.
///
/// ```
/// assert_eq!(trilith_runtime::line_column("é\r\nab", 5), (2, 2));
/// ```
#[must_use]
pub fn line_column(text: &str, offset: usize) -> (usize, usize) {
    let (line, offset) = line_at(text, offset);
    let ends = text[..line.start]
        .match_indices(['\n', '\r'])
        .filter(|&(index, _)| !text[index..].starts_with("\r\n"));
    (
        ends.count() + 1,
        text[line.start..offset].chars().count() + 1,
    )
}

/// The line that has an offset, without its end, and the offset moved back to a character of that line.
fn line_at(text: &str, offset: usize) -> (Range<usize>, usize) {
    let is_place = |&at: &usize| {
        text.is_char_boundary(at) && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
    };
    let offset = (0..=offset.min(text.len()))
        .rev()
        .find(is_place)
        .unwrap_or(0);
    let start = text[..offset].rfind(['\n', '\r']).map_or(0, |end| end + 1);
    (
        start
            ..text[offset..]
                .find(['\n', '\r'])
                .map_or(text.len(), |length| offset + length),
        offset,
    )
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
pub(super) fn render_with<L: Clone + Into<usize>, T, E: Display>(
    error: &ParseError<L, T, E>,
    message: Option<&str>,
    name: &str,
    text: &str,
) -> String {
    let offset = |location: &L| location.clone().into();
    let (span, usual) = match error {
        ParseError::User { error } => (None, error.to_string()),
        ParseError::InvalidToken { location } => (
            Some(offset(location)..offset(location)),
            "invalid token".into(),
        ),
        ParseError::UnrecognizedEof { location, expected } => (
            Some(offset(location)..offset(location)),
            unexpected("end of input", expected),
        ),
        ParseError::UnrecognizedToken {
            token: (start, _, end),
            expected,
        } => {
            let span = offset(start)..offset(end);
            let found = text
                .get(span.clone())
                .filter(|found| {
                    !found.trim().is_empty() && found.len() <= 40 && !found.contains(['\n', '\r'])
                })
                .map(|found| format!("`{found}`"));
            (
                Some(span),
                unexpected(found.as_deref().unwrap_or("token"), expected),
            )
        }
        ParseError::ExtraToken {
            token: (start, _, end),
        } => (
            Some(offset(start)..offset(end)),
            "this is nested too deeply".into(),
        ),
    };
    let message = message.unwrap_or(&usual);
    span.map_or_else(
        || format!("error: {message}"),
        |span| render_message(message, span, name, text),
    )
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
    let ((number, column), (line, start)) =
        (line_column(text, span.start), line_at(text, span.start));
    let from = text[line.start..start]
        .char_indices()
        .rev()
        .nth(CONTEXT)
        .map_or(line.start, |(index, _)| line.start + index);
    let to = text[start..line.end]
        .char_indices()
        .nth(CONTEXT)
        .map_or(line.end, |(index, _)| start + index);
    let end = (start..=span.end.clamp(start, to))
        .rev()
        .find(|&end| text.is_char_boundary(end))
        .unwrap_or(start);

    let show = |part: &str| {
        part.replace('\t', "    ")
            .replace(char::is_control, "\u{fffd}")
    };
    let columns = |part: &str| part.chars().map(width).sum::<usize>();
    let before = format!(
        "{}{}",
        if from > line.start { "..." } else { "" },
        show(&text[from..start])
    );
    let after = format!(
        "{}{}",
        show(&text[start..to]),
        if to < line.end { "..." } else { "" }
    );
    let (gutter, indent) = (
        " ".repeat(number.to_string().len()),
        " ".repeat(columns(&before)),
    );
    let carets = "^".repeat(columns(&show(&text[start..end])).max(1));
    format!(
        "error: {message}\n{gutter}--> {name}:{number}:{column}\n{gutter} |\n{number} | {before}{after}\n{gutter} | {indent}{carets}"
    )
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

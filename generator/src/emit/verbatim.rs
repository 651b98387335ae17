//! Copies the user's code into the output.
//!
//! Each line gets a comment with its place in the grammar. rustc quotes the line that it complains
//! about, so that is how a type error shows where to look.
//!
//! `codegen` indents every line that it is given, which would change a string that spans lines. So
//! the user's line ends travel as `\r`, which decoding has removed from every source, until `restore`.

use std::ops::Range;

use crate::support::source::{Sources, Span};
use crate::syntax::rust::{self, Kind};
use crate::syntax::tree::Text;

/// rustc trims a longer line around the error, so such a line has its place at both ends.
const LONG_LINE: usize = 80;

/// Applies `edits` to `code`, and marks each line but the last, which the caller goes on with.
pub fn lines(sources: &Sources, code: &Text, mut edits: Vec<(Range<usize>, String)>) -> String {
    let text = &code.text;
    if !text.contains('\n') && text.len() <= LONG_LINE {
        return rust::splice(text, edits);
    }
    let file = &sources.files[code.span.file];
    let tokens = rust::tokens_and_comments(text);
    let replaced: Vec<Range<usize>> = edits.iter().map(|(range, _)| range.clone()).collect();
    let is_free = |offset: usize| {
        replaced
            .iter()
            .all(|range| offset <= range.start || range.end <= offset)
    };
    let mut start = 0;
    for (line, number) in text.split('\n').zip(file.line(code.span.start)..) {
        let end = start + line.len();
        let here = &tokens[tokens.partition_point(|token| token.end() <= start)
            ..tokens.partition_point(|token| token.start < end)];
        if let Some(first) = here
            .iter()
            .find(|token| token.kind != Kind::Comment && token.start >= start)
        {
            let place = format!("{}:{number}", file.name());
            let ends_inside = here
                .last()
                .is_some_and(|last| last.end() > end || last.text.starts_with("///"));
            if (ends_inside || line.len() > LONG_LINE) && is_free(first.start) {
                edits.push((first.start..first.start, format!("/* {place} */ ")));
            }
            if !ends_inside && end < text.len() && is_free(end) {
                edits.push((end..end, format!(" // {place}")));
            }
        }
        start = end + 1;
    }
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    rust::splice(text, edits).replace('\n', "\r")
}

/// Code in braces as the end of a statement, with its place.
pub fn block(sources: &Sources, code: &Text, edits: Vec<(Range<usize>, String)>) -> String {
    format!(
        "{{{}}}; // {}",
        lines(sources, code, edits),
        last_place(sources, code)
    )
}

pub fn last_place(sources: &Sources, code: &Text) -> String {
    sources.place(Span {
        start: code.span.end,
        ..code.span
    })
}

/// No attribute can keep `cargo fmt` from several items at once, but it stays out of a macro's braces.
pub const MACRO: &str =
    "#[rustfmt::skip]\nmacro_rules! __verbatim { ($($code:tt)*) => { $($code)* } }";

/// The headers or the trailers, if they have anything in them.
pub fn items(sources: &Sources, codes: &[Text]) -> Option<String> {
    let marked = |code: &Text| {
        lines(
            sources,
            &Text {
                text: format!("{}\n", code.text),
                span: code.span,
            },
            Vec::new(),
        )
        .trim()
        .to_string()
    };
    let parts: Vec<String> = codes
        .iter()
        .map(marked)
        .filter(|part| !part.is_empty())
        .collect();
    (!parts.is_empty()).then(|| {
        format!(
            "#[rustfmt::skip]\n__verbatim! {{\r{}\r}}",
            parts.join("\r\r")
        )
    })
}

pub fn restore(output: &str) -> String {
    // `codegen` puts a space before a constant that has no visibility.
    output
        .replace("\n     const ", "\n    const ")
        .replace('\r', "\n")
        + "\n"
}

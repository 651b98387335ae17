//! The user's code, on its way from the grammar to the output.
//!
//! A [`UserCode`] is made once, from the tokens of the source. That is when `$1`, `$loc` and `<>` are
//! replaced, and when each line gets a comment with its place in the grammar. rustc quotes the line
//! that it complains about, so that comment is how a type error shows where to look.
//!
//! From then on the text cannot be read, only written out. So nothing can indent a string that spans
//! lines, or mistake a part of it for generated code.

use std::ops::Range;

use crate::support::order::Order;
use crate::support::source::{Sources, Span};
use crate::syntax::rust::{self, Kind};
use crate::syntax::tree::Text;

/// rustc trims a longer line around the error, so such a line has its place at both ends.
const LONG_LINE: usize = 80;

/// A range of the source, and the generated code that takes its place.
pub type Edit = (Range<usize>, String);

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct UserCode(String);

impl UserCode {
    /// An action with its braces. Its last line is left for the caller to finish, and to mark with
    /// [`last_place`].
    pub fn block(sources: &Sources, code: &Text, edits: Vec<Edit>) -> UserCode {
        UserCode(format!("{{{}}}", marked(sources, code, edits)))
    }

    /// The same without its braces and the white space inside them, to be the body of a function.
    pub fn function_body(sources: &Sources, code: &Text, edits: Vec<Edit>) -> UserCode {
        UserCode(marked(sources, code, edits).trim().to_string())
    }

    /// A header or a trailer.
    pub fn items(sources: &Sources, code: &Text, edits: Vec<Edit>) -> UserCode {
        // With a line end of its own, the last line is marked like the others.
        let ended = Text {
            text: format!("{}\n", code.text),
            span: code.span,
        };
        UserCode::function_body(sources, &ended, edits)
    }

    /// An attribute or a doc comment, with no place.
    pub fn verbatim(source: &str) -> UserCode {
        UserCode(source.to_string())
    }

    /// The pattern of a token. It loses its comments, since more code follows on its line.
    pub fn pattern(source: &str, edits: Vec<Edit>) -> UserCode {
        UserCode(rust::one_line(&rust::splice(source, edits)))
    }

    pub fn write_to(&self, output: &mut String) {
        output.push_str(&self.0);
    }
}

/// The file and the line on which some code ends.
pub fn last_place(sources: &Sources, code: &Text) -> String {
    sources.place(Span {
        start: code.span.end,
        ..code.span
    })
}

/// Applies `edits` to `code`, and marks each line but the last with its place.
fn marked(sources: &Sources, code: &Text, mut edits: Vec<Edit>) -> String {
    if code.text.contains('\n') || code.text.len() > LONG_LINE {
        let mut marks = marks(sources, code);
        marks.retain(|(mark, _)| !is_replaced(&edits, mark.start));
        edits.append(&mut marks);
        edits.order_by_key(|(range, _)| (range.start, range.end));
    }
    rust::splice(&code.text, edits)
}

fn is_replaced(edits: &[Edit], offset: usize) -> bool {
    edits
        .iter()
        .any(|(range, _)| range.start < offset && offset < range.end)
}

/// The comments that give the place of each line of code. None lies within a token.
fn marks(sources: &Sources, code: &Text) -> Vec<Edit> {
    let file = &sources.files[code.span.file];
    let tokens = rust::tokens_and_comments(&code.text);
    let mut marks = Vec::new();
    let mut next_start = 0;
    for (line, number) in code.text.split('\n').zip(file.line(code.span.start)..) {
        let start = next_start;
        let end = start + line.len();
        next_start = end + 1;

        let from = tokens.partition_point(|token| token.end() <= start);
        let to = tokens.partition_point(|token| token.start < end);
        let first_code = tokens[from..to]
            .iter()
            .find(|token| token.kind != Kind::Comment && token.start >= start);
        let Some(first_code) = first_code else {
            continue;
        };
        // A mark at the end of such a line would become part of a string, or of documentation.
        let last = &tokens[to - 1];
        let ends_in_token =
            last.end() > end || last.text.starts_with("///") || last.text.starts_with("//!");

        let place = format!("{}:{number}", file.name());
        if ends_in_token || line.len() > LONG_LINE {
            marks.push((
                first_code.start..first_code.start,
                format!("/* {place} */ "),
            ));
        }
        if !ends_in_token && end < code.text.len() {
            marks.push((end..end, format!(" // {place}")));
        }
    }
    marks
}

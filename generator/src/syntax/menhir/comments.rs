//! Explains the syntax errors that come of nesting `/* */` comments, which end at their first `*/`.

use std::ops::Range;

use crate::support::source::Span;
use crate::syntax::concrete::SyntaxError;

/// Gives the cause to the first error in the part of a comment that was left outside it, and drops the other errors there.
pub fn explain_nesting(text: &str, errors: &mut Vec<SyntaxError>) {
    if errors.is_empty() {
        return;
    }
    let tails = tails(text);
    let mut kept: Vec<SyntaxError> = Vec::new();
    let mut explained = None;
    for mut error in errors.drain(..) {
        let place = error.diagnostic.primary.span;
        let offset = place.range().start;
        let index = tails.partition_point(|tail| tail.end <= offset);
        if let Some(tail) = tails.get(index)
            && tail.contains(&offset)
        {
            if explained == Some(index)
                && let Some(first) = kept.last_mut()
            {
                first.damaged.end = error.damaged.end;
                continue;
            }
            explained = Some(index);
            error.diagnostic.help.clear();
            error.diagnostic = error
                .diagnostic
                .also(
                    Span::new(place.file, tail.start - 2, tail.start),
                    "the comment ends here",
                )
                .note("`/* */` comments do not nest")
                .help("use `(* *)` for the outer comment, since those do nest");
        }
        kept.push(error);
    }
    *errors = kept;
}

/// For each comment that has others in it, the text from its first `*/` to where it would end if they nested. A mark
/// next to a quote is taken for part of an alias.
fn tails(text: &str) -> Vec<Range<usize>> {
    let bytes = text.as_bytes();
    let mut tails: Vec<Range<usize>> = Vec::new();
    // For each comment that is open, the end of the first `*/` in it.
    let mut open: Vec<Option<usize>> = Vec::new();
    let mut offset = 0;
    while offset + 1 < bytes.len() {
        let end = offset + 2;
        match &bytes[offset..end] {
            b"/*" if !bytes[..offset].ends_with(b"\"") => open.push(None),
            b"*/" if !bytes[end..].starts_with(b"\"") => {
                let first_end = open.pop().flatten();
                if let Some(start) = first_end {
                    while tails.last().is_some_and(|inner| inner.start >= start) {
                        tails.pop();
                    }
                    tails.push(start..end);
                }
                if let Some(outer) = open.last_mut() {
                    outer.get_or_insert(first_end.unwrap_or(end));
                }
            }
            _ => {
                offset += 1;
                continue;
            }
        }
        offset = end;
    }
    tails
}

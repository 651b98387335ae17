//! Traces a place in a generated parser back to the grammar.
//!
//! Each line with the user's code has a comment that names a file and a line. The column is found by comparing tokens:
//! each piece of Rust on that line of the grammar is sought in the generated line, where a `$` keyword matches anything.
//!
//! ```text
//! grammar     | P; N { f($2, x) }
//! generated   let __value: i64 = { f(__value_2, x) }; // parser.mly:12
//! ```
//!
//! That needs nothing from the generator but those comments, so it works whichever version of it the project uses.

use std::ops::Range;

use super::Snapshot;
use crate::support::source::{FileId, Span};
use crate::syntax::concrete::Kind;
use crate::syntax::rust::{self, Token};

/// Lines with more tokens are not compared.
const MOST_TOKENS: usize = 2_000;

/// A line of generated code, with the bytes of it that rustc points at.
pub struct Quote<'a> {
    pub line: &'a str,
    pub marked: Range<usize>,
}

/// The place in the grammar of what some consecutive lines mark, if they have any of the user's code.
pub fn trace(snapshot: &Snapshot, quotes: &[Quote<'_>]) -> Option<Span> {
    let first = quotes
        .iter()
        .find_map(|quote| trace_line(snapshot, quote))?;
    let last = quotes
        .iter()
        .rev()
        .find_map(|quote| trace_line(snapshot, quote))?;
    Some(if first.file == last.file {
        first.to(last)
    } else {
        first
    })
}

fn trace_line(snapshot: &Snapshot, quote: &Quote<'_>) -> Option<Span> {
    let line = line_named_in(snapshot, quote)?;
    let generated = rust::tokens(quote.line);
    let marked = generated.partition_point(|token| token.end() <= quote.marked.start)
        ..generated.partition_point(|token| token.start < quote.marked.end);
    let whole = trimmed(snapshot, line);
    if generated.len() > MOST_TOKENS || marked.is_empty() {
        return Some(whole);
    }

    let mut best: Option<(usize, Span)> = None;
    for piece in pieces(snapshot, line) {
        for start in 0..marked.end {
            if let Some(places) = align(&piece, &generated[start..])
                && marked.start < start + places.len()
                && best.is_none_or(|(length, _)| length < piece.len())
            {
                let first = places[marked.start.saturating_sub(start)];
                let last = places[(marked.end - start).min(places.len()) - 1];
                best = Some((piece.len(), first.to(last)));
            }
        }
    }
    Some(best.map_or(whole, |(_, span)| span))
}

/// The line that a comment names. Of several, as after the types in a signature, it is the first after the marked text.
fn line_named_in(snapshot: &Snapshot, quote: &Quote<'_>) -> Option<Span> {
    let mut comments: Vec<(usize, FileId, usize)> = Vec::new();
    for (id, file) in snapshot.sources.grammar_files() {
        for (start, name) in quote.line.match_indices(&format!(" {}:", file.name())) {
            let digits = quote.line[start + name.len()..]
                .split(|c: char| !c.is_ascii_digit())
                .next();
            let is_comment =
                quote.line[..start].ends_with("//") || quote.line[..start].ends_with("/*");
            if is_comment && let Some(Ok(line @ 1..)) = digits.map(str::parse) {
                comments.push((start, id, line));
            }
        }
    }
    comments.sort();
    let following = comments
        .iter()
        .find(|(start, ..)| *start >= quote.marked.start);
    let &(_, id, line) = following.or(comments.last())?;
    let file = &snapshot.sources.files[id];
    let span = Span::new(
        id,
        file.line_start(line),
        file.line_start(line.checked_add(1)?),
    );
    Some(span).filter(|span| !span.range().is_empty())
}

fn trimmed(snapshot: &Snapshot, line: Span) -> Span {
    let text = snapshot.sources.text(line).trim_end();
    line.part(text.len() - text.trim_start().len()..text.len())
}

/// A token of the grammar, or a `$` keyword with its argument.
#[derive(Clone, Copy)]
struct Part<'a> {
    /// A keyword has none.
    text: Option<&'a str>,
    span: Span,
}

/// What may have been copied from a line of the grammar: its code with and without braces, its types, and its bindings.
fn pieces(snapshot: &Snapshot, line: Span) -> Vec<Vec<Part<'_>>> {
    let mut pieces = Vec::new();
    let leaves = snapshot
        .tree(line.file)
        .into_iter()
        .flat_map(|tree| tree.leaves());
    for leaf in leaves.filter(|leaf| leaf.span().start < line.end && line.start < leaf.span().end) {
        let span = leaf.span();
        let text = snapshot.sources.text(span);
        let inside = |width: usize| span.part(width..text.trim_end_matches('?').len() - width);
        let mut add = |span: Span| pieces.push(parts(snapshot, span, line));
        match leaf.kind() {
            Kind::Action | Kind::LexerAction => {
                add(inside(0));
                add(inside(1));
            }
            Kind::Angled | Kind::PointFree => add(inside(1)),
            Kind::Header => add(inside(2)),
            Kind::Trailer | Kind::BareType | Kind::VariantPattern => add(span),
            Kind::Name
                if snapshot
                    .index
                    .at(span.file, span.start)
                    .is_some_and(|each| each.is_definition) =>
            {
                // With its `=`, a binding is a better match than an action that has only its name.
                pieces.push(
                    [text, "="]
                        .map(|text| Part {
                            text: Some(text),
                            span,
                        })
                        .to_vec(),
                );
                pieces.push(vec![Part {
                    text: Some(text),
                    span,
                }]);
            }
            _ => {}
        }
    }
    pieces.retain(|piece| piece.iter().any(|part| part.text.is_some()));
    pieces
}

/// The parts of some code that lie on a line.
fn parts(snapshot: &Snapshot, code: Span, line: Span) -> Vec<Part<'_>> {
    let tokens = rust::tokens(snapshot.sources.text(code));
    let text = |index: usize| tokens.get(index).map_or("", |token| token.text);
    let mut parts = Vec::new();
    let mut index = 0;
    while index < tokens.len() {
        let is_keyword = text(index) == "$" && index + 1 < tokens.len();
        let takes_subject =
            text(index + 1) != "report" && text(index + 1).starts_with(char::is_alphabetic);
        let length = match [
            text(index + 2),
            text(index + 3),
            text(index + 4),
            text(index + 5),
        ] {
            _ if !is_keyword => 1,
            ["(", "$", _, ")"] if takes_subject => 6,
            ["(", _, ")", _] if takes_subject => 5,
            _ => 2,
        };
        let span = code.part(tokens[index].start..tokens[index + length - 1].end());
        if line.contains(span) {
            let text = Some(text(index)).filter(|_| !is_keyword);
            parts.push(Part { text, span });
        }
        index += length;
    }
    parts
}

/// If the tokens start with a piece, the place in the grammar of each that belongs to it.
fn align(piece: &[Part<'_>], generated: &[Token<'_>]) -> Option<Vec<Span>> {
    let mut places = Vec::new();
    let mut rest = piece;
    while let Some((part, after)) = rest.split_first() {
        let mut length = 1;
        if part.text.is_none() {
            // A keyword takes the fewest tokens whose brackets are closed, and after which the next parts match.
            let literal = after.iter().take_while(|part| part.text.is_some()).count();
            let mut depth = generated.get(places.len())?.nesting();
            while depth != 0 || !starts_with(&generated[places.len() + length..], &after[..literal])
            {
                depth += generated.get(places.len() + length)?.nesting();
                length += 1;
            }
        } else if !starts_with(&generated[places.len()..], &rest[..1]) {
            return None;
        }
        places.resize(places.len() + length, part.span);
        rest = after;
    }
    Some(places)
}

fn starts_with(tokens: &[Token<'_>], parts: &[Part<'_>]) -> bool {
    let is_same = |(token, part): (&Token<'_>, &Part<'_>)| {
        part.text == Some(token.text) || part.text == token.text.strip_prefix("r#")
    };
    parts.len() <= tokens.len() && tokens.iter().zip(parts).all(is_same)
}

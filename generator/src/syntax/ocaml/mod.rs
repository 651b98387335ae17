//! Reads a Menhir or ocamlyacc file whose code is OCaml. The code is found by OCaml's rules and blanked
//! out, which leaves a file that the `.mly` reader can take, with every span as in the original.

use std::ops::Range;

use pest_derive::Parser;

use super::menhir;
use super::steps::{Bracket, Steps};
use super::tree::{Dialect, File};
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::Limits;
use crate::support::source::{FileId, Span};

#[derive(Parser)]
#[grammar = "src/syntax/rust.pest"]
#[grammar = "src/syntax/ocaml/ocaml.pest"]
struct Reader;

/// Also returns the comments, and with them what is not ported: attributes, functor parameters
/// and `%state`s.
pub fn read(
    id: FileId,
    text: &str,
    limits: Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> (File, Vec<Span>) {
    let mut comments = Vec::new();
    let file = match blank_out_code(id, text, &mut comments) {
        Ok(blanked) => {
            let concrete = menhir::parse(id, &disguise_keywords(&blanked), limits);
            let options = crate::options::Options {
                limits,
                ..Default::default()
            };
            menhir::build(&concrete, &blanked, &options, diagnostics)
        }
        Err(error) => {
            diagnostics.push(*error);
            File::new(id, Dialect::Menhir)
        }
    };
    (file, comments)
}

/// The text with spaces for all its OCaml before the trailer. Adds the places of the comments to `comments`.
fn blank_out_code(
    id: FileId,
    text: &str,
    comments: &mut Vec<Span>,
) -> Result<String, Box<Diagnostic>> {
    let mut steps = Steps::new(id, text);
    let mut blanked = text.as_bytes().to_vec();
    let mut separators = 0;
    while separators < 2 && !steps.at_end() {
        let piece = match steps.step::<Reader, _>(Rule::piece) {
            Ok(piece) => piece,
            Err(mismatch) => return Err(Box::new(explain(&steps, mismatch.offset))),
        };
        for pair in piece.into_inner() {
            let span = steps.span(&pair);
            let bytes = &mut blanked[span.range()];
            match pair.as_rule() {
                Rule::comment | Rule::attribute | Rule::functor | Rule::state => {
                    comments.push(span);
                    blank_inside(bytes, 0);
                }
                Rule::action => blank_inside(bytes, 1),
                Rule::header => blank_inside(bytes, 2),
                Rule::angled => {
                    blank_inside(bytes, 1);
                    // A type may not be blank.
                    if let [_, first, _, ..] = bytes {
                        *first = b'_';
                    }
                }
                Rule::separator => separators += 1,
                _ => {}
            }
        }
    }
    Ok(String::from_utf8_lossy(&blanked).into_owned())
}

/// `mut` is a name like any other in OCaml's grammars, and so is `let` in one of ocamlyacc's that has such a
/// rule. The reader is shown them in capitals, and the tree still gets their spelling from the true text.
fn disguise_keywords(blanked: &str) -> String {
    let mut keywords = places_of_word(blanked, "mut");
    let lets = places_of_word(blanked, "let");
    let heads_a_rule = |word: &Range<usize>| blanked[word.end..].trim_start().starts_with(':');
    if lets.iter().any(heads_a_rule) {
        keywords.extend(lets);
    }
    let mut disguised = blanked.to_string();
    for word in keywords {
        disguised[word].make_ascii_uppercase();
    }
    disguised
}

fn places_of_word(text: &str, word: &str) -> Vec<Range<usize>> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut places = Vec::new();
    for (start, _) in text.match_indices(word) {
        let end = start + word.len();
        if !text[..start].ends_with(is_word) && !text[end..].starts_with(is_word) {
            places.push(start..end);
        }
    }
    places
}

/// Turns all into spaces but the line ends, and the brackets, which are `width` bytes each.
fn blank_inside(bytes: &mut [u8], width: usize) {
    let end = bytes.len() - width;
    for byte in &mut bytes[width..end] {
        if *byte != b'\n' {
            *byte = b' ';
        }
    }
}

fn explain(steps: &Steps<'_>, offset: usize) -> Diagnostic {
    const BRACKETS: [Bracket; 6] = [
        Bracket::OCAML_COMMENT,
        Bracket::COMMENT,
        Bracket::HEADER,
        Bracket::ACTION,
        Bracket::TYPE,
        Bracket::ATTRIBUTE,
    ];
    let error = match steps.bracket_at(offset, &BRACKETS) {
        Some(bracket) => steps.unclosed(offset, bracket),
        None => steps.unexpected(offset, &[]),
    };
    error.note("the code is read by OCaml's rules")
}

//! Reads a Menhir or ocamlyacc file whose code is OCaml. The code is found by OCaml's rules and blanked
//! out, which leaves a file that the `.mly` reader can take, with every span as in the original.

use pest_derive::Parser;

use super::menhir;
use super::steps::Steps;
use super::tree::File;
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::Limits;
use crate::support::source::{FileId, Span};

#[derive(Parser)]
#[grammar = "src/syntax/rust.pest"]
#[grammar = "src/syntax/ocaml/ocaml.pest"]
struct Reader;

/// Also returns the comments, and with them the attributes and functor parameters, which have no
/// meaning in Rust.
pub fn read(
    id: FileId,
    text: &str,
    limits: Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> (File, Vec<Span>) {
    let mut steps = Steps::new(id, text);
    let (mut blanked, mut comments, mut separators) = (text.as_bytes().to_vec(), Vec::new(), 0);
    while separators < 2 && !steps.at_end() {
        let piece = match steps.step::<Reader, _>(Rule::piece) {
            Ok(piece) => piece,
            Err(mismatch) => {
                let brackets = [
                    ("comment", "(*", "*)"),
                    ("comment", "/*", "*/"),
                    ("header", "%{", "%}"),
                    ("action", "{", "}"),
                    ("type", "<", ">"),
                    ("attribute", "[@", "]"),
                ];
                let unclosed = brackets
                    .into_iter()
                    .find_map(|bracket| steps.unclosed(mismatch.offset, bracket));
                diagnostics.push(
                    unclosed
                        .unwrap_or_else(|| steps.unexpected(mismatch.offset, &[]))
                        .note("the code is read by OCaml's rules"),
                );
                return (File::new(id, super::tree::Dialect::Menhir), comments);
            }
        };
        for pair in piece.into_inner() {
            let span = steps.span(&pair);
            let bytes = &mut blanked[span.range()];
            let kept = match pair.as_rule() {
                Rule::comment | Rule::attribute | Rule::functor => {
                    comments.push(span);
                    0
                }
                Rule::action | Rule::angled => 1,
                Rule::header => 2,
                rule => {
                    separators += usize::from(rule == Rule::separator);
                    continue;
                }
            };
            let end = bytes.len() - kept;
            bytes[kept..end]
                .iter_mut()
                .filter(|byte| **byte != b'\n')
                .for_each(|byte| *byte = b' ');
            // A type may not be empty.
            if pair.as_rule() == Rule::angled && end > 1 {
                bytes[1] = b'_';
            }
        }
    }
    (
        menhir::read(id, &String::from_utf8_lossy(&blanked), limits, diagnostics),
        comments,
    )
}

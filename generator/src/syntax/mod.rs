//! Grammar text in, a syntax tree with spans out.
//!
//! After this stage the shape of a file is known, but no name in it has been looked up. Only `.mly`
//! files have Rust code, so a build script does without the other readers.

#[cfg(feature = "cli")]
mod bison;
#[cfg(feature = "cli")]
mod bnf;
mod menhir;
#[cfg(feature = "cli")]
mod ocaml;
pub mod rust;
pub mod rust_type;
mod steps;
pub mod tree;

use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::limits::Limits;
use crate::support::source::{FileId, Sources};
use tree::{Dialect, File};

/// In a grammar such text is mostly in comments, so it gets a warning. Messages would be shown garbled, and saved so.
pub fn check_encodings(sources: &Sources) -> impl Iterator<Item = Diagnostic> {
    sources
        .files
        .iter()
        .filter_map(|file| file.garbled)
        .map(|span| {
            let message = "this text is not UTF-8, and does not look like Latin-1";
            let diagnostic = match sources.is_grammar(span.file) {
                true => Diagnostic::warning(Lint::UnknownEncoding, "", span, message),
                false => Diagnostic::error(span, message),
            };
            diagnostic.help("save the file as UTF-8")
        })
}

/// Reads as much of a file as makes sense. The tree is whole only if there are no errors.
pub fn read(
    sources: &Sources,
    id: FileId,
    limits: Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> File {
    let source = &sources.files[id];
    match Dialect::of(&source.path) {
        #[cfg(feature = "cli")]
        Dialect::Bison => bison::read(id, &source.text, diagnostics),
        #[cfg(feature = "cli")]
        Dialect::Bnf => bnf::read(id, &source.text, diagnostics).0,
        _ => menhir::read(id, &source.text, limits, diagnostics),
    }
}

/// As `read`, but the code of a `.mly` file is OCaml, and the places of the comments are returned too.
#[cfg(feature = "cli")]
pub fn read_foreign(
    sources: &Sources,
    id: FileId,
    limits: Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> (File, Vec<crate::support::source::Span>) {
    let source = &sources.files[id];
    match Dialect::of(&source.path) {
        Dialect::Menhir => ocaml::read(id, &source.text, limits, diagnostics),
        Dialect::Bnf => bnf::read(id, &source.text, diagnostics),
        Dialect::Bison => {
            let file = bison::read(id, &source.text, diagnostics);
            let comments = bison::comments(&file, &source.text);
            (file, comments)
        }
    }
}

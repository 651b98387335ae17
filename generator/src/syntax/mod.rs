//! Grammar text in, a syntax tree with spans out.
//!
//! After this stage the shape of a file is known, but no name in it has been looked up.

mod menhir;
pub mod rust;
mod steps;
pub mod tree;

use crate::support::diagnostic::Diagnostic;
use crate::support::source::{FileId, Sources};

/// Reads as much of a file as makes sense. The tree is whole only if there are no diagnostics.
pub fn read(sources: &Sources, file: FileId, diagnostics: &mut Vec<Diagnostic>) -> tree::File {
    menhir::read(file, &sources.files[file].text, diagnostics)
}

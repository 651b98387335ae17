//! Grammar text in, a syntax tree with spans out.
//!
//! After this stage the shape of a file is known, but no name in it has been looked up. Only `.mly`
//! files have Rust code, so a build script does without the other readers. Those files also get a
//! concrete tree, which keeps their comments and layout.

#[cfg(feature = "cli")]
mod bison;
#[cfg(feature = "cli")]
mod bnf;
mod c;
pub mod cfg;
pub mod concrete;
#[cfg(feature = "cli")]
pub mod lalrpop;
pub mod literal;
mod menhir;
#[cfg(feature = "cli")]
mod ocaml;
pub mod rust;
pub mod rust_type;
mod steps;
pub mod tree;
pub mod variables;

use crate::options::Options;
use crate::support::diagnostic::{Diagnostic, Lint};
#[cfg(feature = "cli")]
use crate::support::limits::Limits;
#[cfg(feature = "cli")]
use crate::support::source::Span;
use crate::support::source::{FileId, Sources};
use concrete::ConcreteTree;
pub use menhir::Earlier;
#[cfg(all(test, feature = "cli"))]
pub use menhir::KEYWORDS;
use tree::{Dialect, File};

/// What has been read of one file. The trees are whole only if there were no errors.
pub struct Trees {
    pub file: File,
    /// Only a `.mly` file has one.
    pub concrete: Option<ConcreteTree>,
}

/// Reports the files whose encoding is unknown.
///
/// In a grammar the text that suffers is mostly in comments, so it gets a warning. Messages would be
/// shown garbled and saved so, and get an error.
pub fn check_encodings(sources: &Sources) -> impl Iterator<Item = Diagnostic> {
    let garbled = sources.files.iter().filter_map(|file| file.garbled);
    garbled.map(|span| {
        let message = "this text is not UTF-8, and does not look like Latin-1";
        let diagnostic = if sources.is_grammar(span.file) {
            Diagnostic::warning(Lint::UnknownEncoding, "", span, message)
        } else {
            Diagnostic::error(span, message)
        };
        diagnostic.help("save the file as UTF-8")
    })
}

/// The text that an alias or a literal stands for. A `.y` file has the escapes of C.
pub fn unquote(quoted: &str, dialect: Dialect) -> String {
    match dialect {
        Dialect::Bison => c::unquote(quoted),
        Dialect::Menhir | Dialect::Bnf | Dialect::Lalrpop => literal::unquote(quoted),
    }
}

/// Reads as much of a file as makes sense.
pub fn read(
    sources: &Sources,
    id: FileId,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Trees {
    read_again(sources, id, options, None, diagnostics)
}

/// As `read`. It is quicker with an earlier version of a `.mly` file.
pub fn read_again(
    sources: &Sources,
    id: FileId,
    options: &Options,
    earlier: Option<Earlier<'_>>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Trees {
    let source = &sources.files[id];
    #[cfg(feature = "cli")]
    if let Some(file) = read_other_dialect(
        Dialect::of(&source.path),
        id,
        &source.text,
        options,
        diagnostics,
    ) {
        return Trees {
            file,
            concrete: None,
        };
    }
    let concrete = menhir::parse_again(id, &source.text, options.limits, earlier);
    Trees {
        file: menhir::build(&concrete, &source.text, options, diagnostics),
        concrete: Some(concrete),
    }
}

#[cfg(feature = "cli")]
fn read_other_dialect(
    dialect: Dialect,
    id: FileId,
    text: &str,
    options: &Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<File> {
    match dialect {
        Dialect::Menhir => None,
        Dialect::Lalrpop => Some(match lalrpop::read(id, text, options.limits, diagnostics) {
            Some(model) => lalrpop::convert(id, &model, &options.features),
            None => File::new(id, dialect),
        }),
        Dialect::Bison => Some(bison::read(id, text, diagnostics)),
        Dialect::Bnf => {
            let (file, _comments) = bnf::read(id, text, diagnostics);
            Some(file)
        }
    }
}

/// As `read`, but the code of a `.mly` file is OCaml, and the places of the comments are returned too.
#[cfg(feature = "cli")]
pub fn read_foreign(
    sources: &Sources,
    id: FileId,
    limits: Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> (File, Vec<Span>) {
    let source = &sources.files[id];
    match Dialect::of(&source.path) {
        Dialect::Menhir => ocaml::read(id, &source.text, limits, diagnostics),
        Dialect::Bnf => bnf::read(id, &source.text, diagnostics),
        Dialect::Bison => bison::read_for_import(id, &source.text, diagnostics),
        Dialect::Lalrpop => unreachable!("its code is Rust, and is ported too"),
    }
}

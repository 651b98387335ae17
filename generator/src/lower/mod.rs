//! Syntax trees in, a flat grammar out.
//!
//! After this stage there is one grammar, every name has been looked up, no rule has parameters or
//! is `%inline`, and every nonterminal can be reached from a start symbol. Types are known where the
//! grammar gives or shows them; only code generation insists on them.

pub mod action;
mod declarations;
mod expand;
pub mod flat;
mod inline;
mod keywords;
pub mod lexicon;
mod naming;
mod resolve;
mod scope;
mod sorts;
mod types;
mod unused;

use crate::support::diagnostic::{Diagnostic, has_errors};
use crate::support::limits::Limits;
use crate::syntax::tree::File;

pub use declarations::Allowances;

/// The same as `flat::Type::written`.
pub fn written_type(text: &crate::syntax::tree::Text) -> flat::Type {
    flat::Type::written(text)
}

/// The name and the text of the standard library.
pub const LIBRARY: (&str, &str) = ("standard.mly", include_str!("standard.mly"));

/// Returns a grammar unless it reports an error.
pub fn lower(
    files: &[File],
    library: Option<&File>,
    limits: Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<flat::FlatGrammar> {
    let declared = declarations::collect(files, limits, diagnostics);
    let resolved = resolve::resolve(files, library, &declared, diagnostics);
    let lexicon = lexicon::collect(files, &declared, diagnostics);
    sorts::check(&resolved, &declared, diagnostics);
    if has_errors(diagnostics) {
        return None;
    }
    let expanded = expand::expand(&resolved, &declared)
        .map_err(|error| diagnostics.push(*error))
        .ok()?;
    unused::warn(&declared, &resolved, &expanded, diagnostics);
    let types = types::infer(&declared, &resolved, &expanded, diagnostics);
    let flat = inline::flatten(declared, &resolved, &expanded, &types)
        .map_err(|error| diagnostics.push(*error))
        .ok()?;
    (!has_errors(diagnostics)).then_some(flat::FlatGrammar { lexicon, ..flat })
}

//! Syntax trees in, a flat grammar out.
//!
//! After this stage there is one grammar, every name has been looked up, no rule has parameters or
//! is `%inline`, and every nonterminal can be reached from a start symbol. Types are known where the
//! grammar gives or shows them; only code generation insists on them.

// The data that later stages read.
pub mod action;
pub mod flat;
mod ids;
pub mod lexicon;
#[cfg(feature = "cli")]
pub mod names;
pub mod tree_plan;
pub mod tree_tables;

mod allowances;
mod bindings;
mod compile;
mod declarations;
mod end_token;
mod expand;
mod flatten;
mod forking;
mod guards;
mod inline;
mod keywords;
mod labels;
mod lexing;
mod literals;
mod naming;
mod resolve;
mod resolved;
mod scope;
mod shapes;
mod shaping;
mod sorts;
mod tree_marks;
mod types;
mod unused;
mod views;

use crate::support::diagnostic::{Diagnostic, has_errors};
use crate::support::limits::Limits;
use crate::syntax::tree::File;

pub use allowances::Allowances;
#[cfg(all(test, feature = "cli"))]
pub use keywords::NAMES as KEYWORDS;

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
    let lexicon = lexing::collect(files, &declared, diagnostics);
    literals::warn(files, &declared, lexicon.as_ref(), diagnostics);
    sorts::check(&resolved, &declared, diagnostics);
    forking::check(&resolved, diagnostics);
    let labels = labels::collect(&resolved, declared.error(), diagnostics);
    if has_errors(diagnostics) {
        return None;
    }
    let expanded = or_report(expand::expand(&resolved, &declared), diagnostics)?;
    unused::warn(
        &declared,
        lexicon.as_ref(),
        &resolved,
        &expanded,
        diagnostics,
    );
    let types = types::infer(&declared, &resolved, &expanded, diagnostics);
    let tree_declaration = declared.tree;
    let flat = flatten::flatten(declared, lexicon, &resolved, &expanded, &types, labels);
    let mut flat = or_report(flat, diagnostics)?;
    if let Some(declaration) = tree_declaration {
        flat.tree = or_report(shaping::plan(&flat, declaration), diagnostics);
    }
    lexing::states::check_lifetimes(&flat, diagnostics);
    if has_errors(diagnostics) {
        return None;
    }
    Some(flat)
}

/// Reports the error of a step that stops at its first.
fn or_report<T>(
    outcome: Result<T, Box<Diagnostic>>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<T> {
    match outcome {
        Ok(value) => Some(value),
        Err(error) => {
            diagnostics.push(*error);
            None
        }
    }
}

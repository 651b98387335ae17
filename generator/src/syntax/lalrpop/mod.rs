//! Reads `.lalrpop` files.
//!
//! `items` and `rules` build a syntax tree of what pest has matched. The steps of `read` then restate all that LALRPOP
//! expands by itself, which gives a [`Model`]. From that, `convert` makes the abstract tree for the commands that analyse a
//! grammar, and `import` writes a `.mly` file with the same automaton.

pub mod ast;
mod builder;
mod checks;
mod convert;
mod guards;
mod items;
mod levels;
mod model;
pub mod names;
mod reader;
mod regexes;
mod rules;
pub mod terminals;
pub mod terms;
pub mod token_names;

use crate::support::diagnostic::{Diagnostic, has_errors};
use crate::support::limits::Limits;
use crate::support::source::FileId;
pub use convert::convert;
pub use model::Model;

/// Returns a model unless it reports an error.
pub fn read(
    id: FileId,
    text: &str,
    limits: Limits,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Model> {
    let mut grammar = items::read(id, text, limits, diagnostics);
    if has_errors(diagnostics) {
        return None;
    }
    grammar.rules = levels::expand(grammar.rules, diagnostics);
    guards::resolve(&mut grammar, diagnostics);
    if has_errors(diagnostics) {
        return None;
    }
    let terminals = terminals::collect(&grammar, diagnostics);
    checks::check(&grammar, &terminals, diagnostics);
    if has_errors(diagnostics) {
        return None;
    }
    let helpers = terms::Helpers::add_to(&mut grammar);
    Some(Model {
        grammar,
        terminals,
        helpers,
    })
}

//! Gives a `.mly` file its one layout.
//!
//! `reader` turns the concrete tree into an `outline`: the words of the file with their comments, and how they are
//! grouped. `layout` and `productions` decide where each word goes, and put it on the `page`.
//!
//! Words and comments are never rewritten or reordered. The result is a list of edits to what lies between them, which
//! is white space and the optional `|` and `;`. So the Rust in a grammar keeps every byte, its indentation included.

mod layout;
mod outline;
mod page;
mod productions;
mod reader;

use crate::options::Options;
use crate::support::diagnostic::{Diagnostic, has_errors};
use crate::support::edit::Edit;
use crate::support::source::{FileId, Sources, Span};
use crate::syntax::concrete::{ConcreteTree, Kind};
use crate::syntax::{self, rust};

/// The edits that format a `.mly` file, or else its syntax errors.
pub fn format(
    sources: &Sources,
    file: FileId,
    options: &Options,
) -> Result<Vec<Edit>, Vec<Diagnostic>> {
    let text = &sources.files[file].text;
    let tree = read(sources, file, options)?;
    let edits = layout::lay_out(&reader::read(&tree, text), file, text);
    if edits.is_empty() {
        return Ok(edits);
    }

    let replacements = edits
        .iter()
        .map(|edit| (edit.span.range(), edit.text.clone()));
    let mut formatted = Sources::default();
    let copy = formatted.add(&sources.files[file].path, rust::splice(text, replacements));
    let before = meaning(&tree, text);
    let after = match read(&formatted, copy, options) {
        Ok(tree) => meaning(&tree, &formatted.files[copy].text),
        Err(_) => Vec::new(),
    };
    match first_difference(&before, &after) {
        None => Ok(edits),
        Some(span) => {
            let message = "this cannot be formatted, as it would then be read in another way";
            Err(vec![Diagnostic::error(span, message)])
        }
    }
}

fn read(
    sources: &Sources,
    file: FileId,
    options: &Options,
) -> Result<ConcreteTree, Vec<Diagnostic>> {
    let mut diagnostics = Vec::new();
    let trees = syntax::read(sources, file, options, &mut diagnostics);
    match trees.concrete {
        Some(tree) if !has_errors(&diagnostics) => Ok(tree),
        _ => Err(diagnostics),
    }
}

/// A node that formatting must keep.
struct Kept<'a> {
    kind: Kind,
    /// It is empty for a node with children.
    text: &'a str,
    span: Span,
}

/// The nodes in preorder. Bars are left out, as the productions show where they are.
fn meaning<'a>(tree: &ConcreteTree, text: &'a str) -> Vec<Kept<'a>> {
    let mut nodes = Vec::new();
    for node in tree.root().descendants() {
        let kind = node.kind();
        let span = node.span();
        let text = if node.is_leaf() {
            text[span.range()].trim_end()
        } else {
            ""
        };
        let is_optional = kind == Kind::Bar || (kind == Kind::Punctuation && text == ";");
        if !kind.is_trivia() && !is_optional {
            nodes.push(Kept { kind, text, span });
        }
    }
    nodes
}

/// A few odd texts depend on their layout, such as a symbol called `let` at the end of a rule.
fn first_difference(before: &[Kept<'_>], after: &[Kept<'_>]) -> Option<Span> {
    for (index, old) in before.iter().enumerate() {
        let is_kept = |new: &Kept<'_>| new.kind == old.kind && new.text == old.text;
        if !after.get(index).is_some_and(is_kept) {
            return Some(old.span);
        }
    }
    if after.len() > before.len() {
        return before.last().map(|last| last.span);
    }
    None
}

//! The classes and functions of a module, as an editor lists them.

use crate::parser::views::{ClassDef, FunctionDef};
use crate::parser::{Node, Tree};

/// One class or function.
#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    /// How many others it is in.
    pub depth: usize,
    /// Where its name is in the text.
    pub offset: usize,
    /// Such as `def area(self, scale)`.
    pub title: String,
}

/// Lists them in the order of the text.
pub fn outline(tree: &Tree) -> Vec<Entry> {
    let mut entries = Vec::new();
    // Where each definition ends that the present node is in.
    let mut ends: Vec<usize> = Vec::new();
    for node in tree.root().descendants() {
        let Some((name, title)) = function(node).or_else(|| class(node)) else {
            continue;
        };
        while ends.last().is_some_and(|&end| end <= node.span().start) {
            ends.pop();
        }
        entries.push(Entry {
            depth: ends.len(),
            offset: name.span().start,
            title,
        });
        ends.push(node.span().end);
    }
    entries
}

fn function(node: Node) -> Option<(Node, String)> {
    let function = node.cast::<FunctionDef>()?;
    let name = function.name()?;
    let keyword = match function.async_keyword() {
        Some(_) => "async def",
        None => "def",
    };
    let mut parameters = Vec::new();
    for parameter in function.parameters()?.items() {
        // An annotation or a default comes after one of these.
        let head = parameter.text().split([':', '=']).next()?;
        parameters.push(head.trim_end());
    }
    Some((
        name,
        format!("{keyword} {}({})", name.text(), parameters.join(", ")),
    ))
}

fn class(node: Node) -> Option<(Node, String)> {
    let name = node.cast::<ClassDef>()?.name()?;
    Some((name, format!("class {}", name.text())))
}

//! What `interpret --tree` prints.

use serde_json::{Value, json};
use trilith_runtime::Diagnostic;
use trilith_runtime::engine::{self, Arena};

use super::console;
use crate::Error;
use crate::interpret::lossless::Lossless;

/// Prints the tree, and its errors on standard error. `shown` has the offsets of `bytes`, and `name` is that of their file.
pub fn print(tree: &Lossless, name: &str, bytes: &[u8], shown: &str) -> Result<(), Error> {
    let mut dump = String::new();
    tree.arena
        .dump(0, bytes, &mut dump)
        .expect("a string can always be written to");
    console::print(&dump)?;
    if !tree.errors.is_empty() {
        console::complain(&engine::render_all(&tree.errors, tree.stopped, name, shown));
    }
    Ok(())
}

pub fn print_json(tree: &Lossless, bytes: &[u8], shown: &str) -> Result<(), Error> {
    let mut errors = Vec::new();
    for error in &tree.errors {
        let Diagnostic { message, span, .. } = error.diagnostic(shown);
        let span = span.unwrap_or(0..0);
        errors.push(json!({ "start": span.start, "end": span.end, "message": message }));
    }
    let accepted = errors.is_empty();
    let errors = Value::from(errors);
    let nodes = nested(&tree.arena, bytes);
    console::print(&format!(
        "{{\"accepted\":{accepted},\"errors\":{errors},\"tree\":{nodes}}}\n"
    ))
}

/// A `Value` cannot hold a deep tree, so this writes the text of one.
fn nested(arena: &Arena, bytes: &[u8]) -> String {
    let mut text = String::new();
    // Where each node ends that is still open.
    let mut ends = Vec::new();
    for (index, element) in arena.elements.iter().enumerate() {
        let span = arena.span(index);
        let kind = arena.shapes.kinds[usize::from(element.kind)];
        let mut object = json!({ "kind": kind, "start": span.start, "end": span.end });
        if element.field() != 0 {
            object["name"] = json!(arena.shapes.fields[usize::from(element.field())]);
        }
        if element.is_missing() {
            object["missing"] = json!(true);
        }
        if element.is_leaf() {
            object["text"] = json!(String::from_utf8_lossy(&bytes[span]));
        }
        if text.ends_with('}') {
            text.push(',');
        }
        text += &object.to_string();
        if !element.is_leaf() {
            text.pop();
            text += ",\"children\":[";
            ends.push(arena.after(index));
        }
        while ends.pop_if(|end| *end == index + 1).is_some() {
            text += "]}";
        }
    }
    text
}

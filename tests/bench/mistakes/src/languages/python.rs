//! Python, through `examples/python`. Its errors include those of the checks that follow the parse, but its
//! times do not.

use std::hint::black_box;

use python::parser::{self, Node};
use trilith_runtime::LineIndex;

use super::{Diagnosis, FILE_NAME, Kind, Language, Role, Token};

pub const PYTHON: Language = Language {
    name: "Python",
    extensions: &["py"],
    blocks: None,
    has_semicolons: false,
    tokens,
    parse: |text| drop(black_box(parser::module_tree(text))),
    diagnose,
};

fn tokens(text: &str) -> Option<Vec<Token>> {
    use parser::Kind::*;

    let parsed = python::parse(text);
    if !parsed.errors.is_empty() {
        return None;
    }
    let mut tokens = Vec::new();
    let mut open_fstrings = 0;
    for leaf in parsed.tree.leaves().filter(|leaf| !leaf.is_skipped()) {
        if leaf.kind() == FSTRING_START {
            open_fstrings += 1;
        }
        let role = match leaf.kind() {
            _ if open_fstrings > 0 => Role::Untouched,
            NEWLINE | INDENT | DEDENT => Role::Untouched,
            NAME => Role::Name,
            _ => Role::of(leaf.text()),
        };
        if leaf.kind() == FSTRING_END {
            open_fstrings -= 1;
        }
        tokens.push(Token {
            kind: Kind::of(leaf.kind()),
            role,
            span: leaf.span(),
        });
    }
    Some(tokens)
}

/// An inserted or deleted token of the layout is no simple change to the text. So the repaired tokens come from the
/// tree, which has a leaf for each inserted token, and each deleted one under an `Error`.
fn diagnose(text: &str) -> Diagnosis {
    let parsed = python::parse(text);
    let lines = LineIndex::new(text);
    let mut rendered = Vec::new();
    for error in &parsed.errors {
        rendered.push(error.render(&lines, FILE_NAME));
    }
    let mut repaired = Vec::new();
    for leaf in parsed.tree.leaves() {
        if !leaf.is_skipped() && !is_deleted(leaf) {
            repaired.push(Kind::of(leaf.kind()));
        }
    }
    Diagnosis {
        errors: parsed.errors.len(),
        rendered: rendered.join("\n\n"),
        repaired: Some(repaired),
    }
}

fn is_deleted(leaf: Node) -> bool {
    leaf.ancestors()
        .any(|node| node.kind() == parser::Kind::Error)
}

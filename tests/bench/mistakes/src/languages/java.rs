//! Java, through `java.mly`.

use std::hint::black_box;

use super::{Blocks, Diagnosis, FILE_NAME, Kind, Language, Role, Token, kinds};
use crate::repairs;

trilith_runtime::parser_mod!(java);

pub const JAVA: Language = Language {
    name: "Java",
    extensions: &["java"],
    blocks: Some(Blocks {
        starts: &["{"],
        end: "}",
    }),
    has_semicolons: true,
    tokens,
    parse: |text| drop(black_box(java::compilation_unit_from_str(text))),
    diagnose,
};

fn tokens(text: &str) -> Option<Vec<Token>> {
    let tree = java::compilation_unit_tree(text);
    if !tree.errors().is_empty() {
        return None;
    }
    let mut tokens = Vec::new();
    for leaf in tree.leaves().filter(|leaf| !leaf.is_skipped()) {
        let role = match leaf.kind() {
            java::Kind::NAME => Role::Name,
            java::Kind::CHARACTER => Role::Other,
            _ => Role::of(leaf.text()),
        };
        tokens.push(Token {
            kind: Kind::of(leaf.kind()),
            role,
            span: leaf.span(),
        });
    }
    Some(tokens)
}

fn diagnose(text: &str) -> Diagnosis {
    let outcome = java::compilation_unit_from_str(text);
    let repaired = repairs::apply(text, &outcome.errors);
    Diagnosis {
        errors: outcome.errors.len(),
        rendered: outcome.render(FILE_NAME, text),
        repaired: repaired.and_then(|text| tokens(&text)).map(kinds),
    }
}

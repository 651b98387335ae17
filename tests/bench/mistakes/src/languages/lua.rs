//! Lua, through `examples/lua`.

use std::hint::black_box;
use std::mem::discriminant;

use lua::parser;

use super::{Blocks, Diagnosis, FILE_NAME, Kind, Language, Role, Token, kinds};
use crate::repairs;

pub const LUA: Language = Language {
    name: "Lua",
    extensions: &["lua", "nse"],
    blocks: Some(Blocks {
        starts: &["do", "function", "if"],
        end: "end",
    }),
    has_semicolons: false,
    tokens,
    parse: |text| drop(black_box(parser::block_from_str(text))),
    diagnose,
};

fn tokens(text: &str) -> Option<Vec<Token>> {
    parser::block(parser::lex(text)).ok()?;
    let mut tokens = Vec::new();
    for (start, token, end) in parser::lex(text).flatten() {
        let role = match token {
            parser::Token::NAME(_) => Role::Name,
            _ => Role::of(&text[start..end]),
        };
        tokens.push(Token {
            kind: Kind::of(discriminant(&token)),
            role,
            span: start..end,
        });
    }
    Some(tokens)
}

fn diagnose(text: &str) -> Diagnosis {
    let outcome = parser::block_from_str(text);
    let repaired = repairs::apply(text, &outcome.errors);
    Diagnosis {
        errors: outcome.errors.len(),
        rendered: outcome.render(FILE_NAME, text),
        repaired: repaired.and_then(|text| tokens(&text)).map(kinds),
    }
}

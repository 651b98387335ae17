//! Tells declarations from products in a scrap of C: `cargo run -p typedef -- 'typedef int a; a * b;'`

use std::cell::RefCell;
use std::process::ExitCode;

use parser::{Statement, Token};

trilith_runtime::parser_mod!(parser);

fn parse(text: &str) -> Result<Vec<Statement<'_>>, String> {
    let types = RefCell::new(vec!["int"]);
    // This runs only when the parser asks for a token, and so sees what the actions before it have done.
    let classify = |(start, token, end)| match token {
        Token::NAME(name) if types.borrow().contains(&name) => (start, Token::TYPE(name), end),
        _ => (start, token, end),
    };
    let tokens = parser::lex(text).map(|item| item.map(classify));
    parser::program(&types, tokens)
        .map_err(|error| trilith_runtime::render_error(&error, "input", text))
}

fn main() -> ExitCode {
    match parse(&std::env::args().skip(1).collect::<Vec<_>>().join(" ")) {
        Ok(statements) => statements
            .iter()
            .for_each(|statement| println!("{statement:?}")),
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn the_very_next_token_is_a_type() {
    let expected = vec![
        Statement::Product("a", "b"),
        Statement::Typedef("a"),
        Statement::Pointer("b"),
    ];
    assert_eq!(parse("a * b; typedef int a; a * b;"), Ok(expected));
}

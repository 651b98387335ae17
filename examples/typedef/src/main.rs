//! Tells declarations from products in a scrap of C: `cargo run -p typedef -- 'typedef int a; a * b;'`

use std::process::ExitCode;

use parser::Statement;
use trilith_runtime::ErrorReport;

trilith_runtime::parser_mod!(parser);

fn parse(text: &str) -> Result<Vec<Statement<'_>>, ErrorReport> {
    let mut types = vec!["int"];
    parser::program_from_str(&mut types, text).into_result("input", text)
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

//! Prints a program's tree as XML: `cargo run -p mini-pascal -- [--ll1] [FILE]`. Without a file it reads
//! standard input.

mod xml;

use std::io::{self, Write};
use std::process::ExitCode;

use trilith_runtime::render_error;

trilith_runtime::parser_mod!(lr);
trilith_runtime::parser_mod!(ll1);

/// The LR parser reports every error. Recursive descent stops at the first.
fn translate(name: &str, text: &str, top_down: bool) -> Result<String, String> {
    let tree = if top_down {
        ll1::program(ll1::lex(text)).map_err(|error| render_error(&error, name, text))
    } else {
        let outcome = lr::program_from_str(text).into_result(name, text);
        outcome.map_err(|errors| errors.to_string())
    };
    tree.map(|tree| tree.to_string())
}

fn main() -> ExitCode {
    let (flags, paths): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|word| word == "--ll1");
    let name = paths.first().map_or("standard input", String::as_str);
    let text = paths
        .first()
        .map_or_else(|| io::read_to_string(io::stdin()), std::fs::read_to_string);
    let outcome = text
        .map_err(|error| format!("error: cannot read {name}: {error}"))
        .and_then(|text| translate(name, text.trim_start_matches('\u{feff}'), !flags.is_empty()))
        .and_then(|xml| {
            io::stdout()
                .write_all(xml.as_bytes())
                .map_err(|error| format!("error: {error}"))
        });
    outcome
        .map_err(|message| eprintln!("{message}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[test]
fn operators_group_to_the_left() {
    let xml: String = translate("", "begin print 1 - 2 - x end.", true)
        .unwrap()
        .lines()
        .map(str::trim)
        .collect();
    let difference = r#"<subtract><subtract><number value="1"/><number value="2"/></subtract><name name="x"/></subtract>"#;
    assert_eq!(
        xml,
        format!("<program><block><print>{difference}</print></block></program>")
    );
}

#[test]
fn both_parsers_give_the_same_tree_or_first_error() {
    // A repair can move the place that is rendered, so this compares where the errors show.
    let outcome = |text: &str, top_down| {
        let errors = if top_down {
            Vec::from_iter(
                ll1::program(ll1::lex(text))
                    .err()
                    .map(|error| render_error(&error, "", text)),
            )
        } else {
            let errors = lr::program_from_str(text).errors;
            errors
                .iter()
                .map(|error| render_error(&error.error, "", text))
                .collect()
        };
        translate("", text, top_down).map_err(|_| errors.into_iter().next())
    };
    let text = include_str!("../area.pas");
    assert!(translate("", text, false).is_ok());
    let without_one =
        (0..text.len()).map(|index| format!("{}{}", &text[..index], &text[index + 1..]));
    for variant in without_one.chain([format!("begin print 0{} end.", " + 1".repeat(20_000))]) {
        assert!(
            outcome(&variant, true) == outcome(&variant, false),
            "{variant}"
        );
    }
}

//! Reports all the syntax errors of Lua files, and with `--tree` prints what it finds. Exits with 1 if any is wrong.

use std::process::ExitCode;

use lua::parser;

fn main() -> ExitCode {
    let (flags, paths): (Vec<String>, Vec<String>) = std::env::args()
        .skip(1)
        .partition(|argument| argument == "--tree");
    if paths.is_empty() {
        eprintln!("usage: lua [--tree] FILE...");
        return ExitCode::from(2);
    }
    ExitCode::from(
        paths
            .iter()
            .map(|path| check(path, !flags.is_empty()))
            .max()
            .unwrap_or(0),
    )
}

fn check(path: &str, show_tree: bool) -> u8 {
    let Ok(bytes) =
        std::fs::read(path).inspect_err(|error| eprintln!("error: cannot read {path}: {error}"))
    else {
        return 2;
    };
    let text = lua::source(&bytes);
    let outcome = parser::block_from_str(&text);
    if !outcome.errors.is_empty() {
        eprintln!("{}\n", outcome.render(path, &text));
    }
    if let Some(block) = outcome.value.as_ref().filter(|_| show_tree) {
        println!("{block:#?}");
    }
    // Dropping a tree recurses as deep as it is, and the program is about to end.
    std::mem::forget(outcome.value);
    u8::from(!outcome.errors.is_empty())
}

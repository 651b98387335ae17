//! Checks the syntax of Lua files, and with `--tree` prints what it finds. Exits with 1 if any is wrong.

use std::process::ExitCode;

use lua::parser;

fn main() -> ExitCode {
    let (flags, paths): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|argument| argument == "--tree");
    if paths.is_empty() {
        eprintln!("usage: lua [--tree] FILE...");
        return ExitCode::from(2);
    }
    ExitCode::from(paths.iter().map(|path| check(path, !flags.is_empty())).max().unwrap_or(0))
}

fn check(path: &str, show_tree: bool) -> u8 {
    let Ok(bytes) = std::fs::read(path).inspect_err(|error| eprintln!("error: cannot read {path}: {error}")) else {
        return 2;
    };
    let text = lua::source(&bytes);
    match parser::block(parser::lex(&text)) {
        Ok(block) => {
            if show_tree {
                println!("{block:#?}");
            }
            // Dropping a tree recurses as deep as it is, and the program is about to end.
            std::mem::forget(block);
            0
        }
        Err(error) => {
            eprintln!("{}\n", trilith_runtime::render_error(&error, path, &text));
            1
        }
    }
}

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
    // The plain function is the fastest, and most files have no error.
    let (block, errors) = match parser::block(parser::lex(&text)) {
        Ok(block) => (Some(block), Vec::new()),
        Err(_) => {
            let repaired = parser::block_repairing(parser::lex(&text));
            (repaired.value, repaired.errors)
        }
    };
    errors
        .iter()
        .for_each(|error| eprintln!("{}\n", error.render(path, &text)));
    if let Some(block) = block.as_ref().filter(|_| show_tree) {
        println!("{block:#?}");
    }
    // Dropping a tree recurses as deep as it is, and the program is about to end.
    std::mem::forget(block);
    u8::from(!errors.is_empty())
}

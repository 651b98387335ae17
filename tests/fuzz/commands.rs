//! Runs the commands that `SUBJECT` names on a file of arbitrary bytes. A panic, a hang or a run out of memory is a
//! fault. `run`, beside this file, starts it in a folder of its own.

#![no_main]

#[path = "../src/readers.rs"]
mod readers;

use std::process::ExitCode;
use std::sync::LazyLock;
use std::{env, fs};

use readers::Reader;

static SUBJECT: LazyLock<String> = LazyLock::new(|| {
    for (name, text) in readers::NEIGHBOURS {
        fs::write(name, text).unwrap();
    }
    env::var("SUBJECT").unwrap()
});

fn succeeds(command: &str) -> bool {
    let line = format!("trilith {command} {}", readers::LIMITS);
    trilith::cli::main(line.split(' ').map(Into::into).collect()) == ExitCode::SUCCESS
}

fn read(reader: &Reader, bytes: &[u8]) {
    fs::write(reader.file, bytes).unwrap();
    if succeeds(reader.commands[0]) {
        for command in &reader.commands[1..] {
            succeeds(command);
        }
    }
}

/// A text without all that the formatter may change.
fn essence(text: &str) -> String {
    text.replace(
        |sign: char| sign.is_whitespace() || "|;\u{feff}".contains(sign),
        "",
    )
}

fn format(bytes: &[u8]) {
    fs::write("g.mly", bytes).unwrap();
    let was_formatted = succeeds("fmt g.mly");
    let after = fs::read("g.mly").unwrap();
    if !was_formatted {
        assert_eq!(after, bytes, "a file that is refused stays as it is");
        return;
    }
    assert!(succeeds("fmt --check g.mly"), "a second run changes it");
    if let Ok(before) = str::from_utf8(bytes)
        && !bytes.contains(&0)
    {
        assert_eq!(essence(str::from_utf8(&after).unwrap()), essence(before));
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match SUBJECT.as_str() {
        "mly" => read(&readers::MLY, bytes),
        "ocaml" => read(&readers::OCAML, bytes),
        "bison" => read(&readers::BISON, bytes),
        "lalrpop" => read(&readers::LALRPOP, bytes),
        "bnf" => read(&readers::BNF, bytes),
        "messages" => read(&readers::MESSAGES, bytes),
        "fmt" => format(bytes),
        other => panic!("there is no subject `{other}`"),
    }
});

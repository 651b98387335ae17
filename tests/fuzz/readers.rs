//! Runs the commands of the reader that `READER` names on arbitrary bytes. A panic, a hang or a run out of memory
//! is a fault. `run`, beside this file, starts it in a folder of its own.

#![no_main]

#[path = "../src/readers.rs"]
mod readers;

use std::process::ExitCode;
use std::sync::LazyLock;
use std::{env, fs};

use readers::Reader;

static READER: LazyLock<Reader> = LazyLock::new(|| {
    for (name, text) in readers::NEIGHBOURS {
        fs::write(name, text).unwrap();
    }
    match env::var("READER").as_deref() {
        Ok("mly") => readers::MLY,
        Ok("ocaml") => readers::OCAML,
        Ok("bison") => readers::BISON,
        Ok("lalrpop") => readers::LALRPOP,
        Ok("bnf") => readers::BNF,
        Ok("messages") => readers::MESSAGES,
        _ => panic!("READER must be mly, ocaml, bison, lalrpop, bnf or messages"),
    }
});

fn run(command: &str) -> ExitCode {
    trilith::cli::main(
        ["trilith", command, readers::LIMITS]
            .join(" ")
            .split(' ')
            .map(Into::into)
            .collect(),
    )
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    fs::write(READER.file, bytes).unwrap();
    if run(READER.commands[0]) == ExitCode::SUCCESS {
        READER.commands[1..]
            .iter()
            .for_each(|command| _ = run(command));
    }
});

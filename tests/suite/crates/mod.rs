//! Generated parsers among the names, the lints and the editions of users' crates. These call rustc directly.
//!
//! This file has what compiles and runs such a crate, and its modules have the tests.

mod declarations;
mod errors;
mod lints;
mod matrix;
mod names;
mod random_features;
mod user_code;

use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;

use trilith_tests::folder::{self, Folder, Ran};

use crate::trilith;

/// Each back end with the runtime, and one without.
const WAYS: [&str; 4] = [
    "--backend code",
    "--backend table",
    "--backend ll1",
    "--standalone",
];

/// The folder of the runtime, as a library that rustc can be pointed to.
fn runtime() -> &'static PathBuf {
    static BUILT: OnceLock<PathBuf> = OnceLock::new();
    BUILT.get_or_init(|| {
        let target = folder::root().join("target/tmp/runtime");
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args([
            "build",
            "--offline",
            "-p",
            "trilith-runtime",
            "--manifest-path",
        ]);
        cargo.arg(folder::root().join("Cargo.toml"));
        cargo.env("CARGO_TARGET_DIR", &target);
        Folder::with(&[]).run(&mut cargo, "").exits(0);
        target.join("debug")
    })
}

/// Runs `rustc` or `clippy-driver` on `main.rs`.
fn compile(folder: &Folder, tool: &str, arguments: &str) -> Ran {
    let runtime = runtime().display();
    let mut command = Command::new(tool);
    command.arg("main.rs").args(arguments.split_whitespace());
    command.arg(format!(
        "--extern=trilith_runtime={runtime}/libtrilith_runtime.rlib"
    ));
    command.arg(format!("-L{runtime}/deps"));
    folder.run(&mut command, "")
}

/// Runs a program with no warning in each of `ways`. It has the grammar's parser as `parser.rs`.
#[track_caller]
fn run(ways: &[&str], grammar: &str, main: &str) {
    let folder = Folder::with(&[("parser.mly", grammar), ("main.rs", main)]);
    for way in ways {
        trilith(&folder, &format!("parser.mly {way}"), "").exits(0);
        compile(&folder, "rustc", "--edition 2021 -D warnings").exits(0);
        folder
            .run(&mut Command::new(folder.path("main")), "")
            .exits(0);
    }
}

const LEXER: &str = "%token <i64> INT r\"[0-9]+\"\n%skip r\" \"\n";

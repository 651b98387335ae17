//! Generates the parsers of `parsers.rs`, each with `%tree` and on both back ends.

use std::path::PathBuf;

use trilith_build::{Backend, Config};

const GRAMMARS: [&str; 11] = [
    "ambiguous",
    "braces",
    "forks",
    "gates",
    "indented",
    "layout_errors",
    "lexing",
    "script",
    "shell",
    "soft_keywords",
    "typedefs",
];

fn main() {
    let tree = PathBuf::from(std::env::var_os("OUT_DIR").unwrap()).join("tree.mly");
    if !tree.exists() {
        std::fs::write(&tree, "%tree\n%%\n").unwrap();
    }
    for stem in GRAMMARS {
        for (backend, suffix) in [(Backend::Code, "code"), (Backend::Table, "table")] {
            Config::new(format!("../grammars/{stem}.mly"))
                .file(&tree)
                .name(format!("{stem}_{suffix}"))
                .backend(backend)
                .budget(0)
                .generate();
        }
    }
}

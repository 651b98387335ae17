//! Generates the parsers of `parsers.rs`, each with `%tree` and on both back ends.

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
    for stem in GRAMMARS {
        for (backend, suffix) in [(Backend::Code, "code"), (Backend::Table, "table")] {
            Config::new(format!("../grammars/{stem}.mly"))
                .file("tree.mly")
                .name(format!("{stem}_{suffix}"))
                .backend(backend)
                .budget(0)
                .generate();
        }
    }
}

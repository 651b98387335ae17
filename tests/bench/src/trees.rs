//! From text to tree on Python's standard library and its tests, with `examples/python` beside three other parsers.
//!
//! A peer is given a file that lists the paths. For each line on its standard input it builds and drops the tree of
//! every text, and prints a line with how many had no error and the seconds that it took.

use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use python::parser::module_tree;

use crate::package::Package;
use crate::race::{Program, Runner};
use crate::tools::{self, Corpus};

const PACKAGES: [&str; 3] = [
    "python3.11",
    "libpython3.11-stdlib",
    "libpython3.11-testsuite",
];
/// The runtime asserts this size of each node and leaf.
const BYTES_OF_NODE: usize = 16;
const LIBRARY: &str = "/usr/lib/python3.11";

/// The parsers take turns, and each keeps its best time.
const ROUNDS: usize = 5;

const TREE_SITTER: &str = "tree-sitter = \"0.26\"\ntree-sitter-python = \"0.25\"";
const TREE_SITTER_MAIN: &str = "
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_python::LANGUAGE.into()).unwrap();
    serve(|text| !parser.parse(text, None).unwrap().root_node().has_error())";

const RUSTPYTHON: &str = "rustpython-parser = \"0.4\"";
const RUSTPYTHON_MAIN: &str =
    "serve(|text| rustpython_parser::parse(text, rustpython_parser::Mode::Module, \"\").is_ok())";

pub fn run(_: Option<&Corpus>) {
    let (paths, texts) = valid_files();
    let list = tools::write("python-files.txt", paths.join("\n"));
    let tree_sitter = peer("trees-tree-sitter", TREE_SITTER, TREE_SITTER_MAIN);
    let rustpython = peer("trees-rustpython", RUSTPYTHON, RUSTPYTHON_MAIN);
    let mut runners = [
        ours("Trilith", &texts, |text| {
            module_tree(text).errors().is_empty()
        }),
        ours("Trilith, with the example's checks", &texts, |text| {
            python::parse(text).errors.is_empty()
        }),
        Program::start(&tree_sitter, &list).runner("tree-sitter"),
        Program::start(&rustpython, &list).runner("rustpython-parser"),
        Program::start(&tools::own("programs/trees.py"), &list).runner("`ast.parse`"),
    ];
    let mut valid = vec![0; runners.len()];
    let mut best = vec![f64::MAX; runners.len()];
    for _ in 0..ROUNDS {
        for (index, (_, run)) in runners.iter_mut().enumerate() {
            let (count, seconds) = run();
            valid[index] = count;
            best[index] = best[index].min(seconds);
        }
    }

    let bytes: usize = texts.iter().map(String::len).sum();
    let megabytes = bytes as f64 / 1e6;
    tools::heading(
        &format!(
            "From text to tree, {} Python files, {megabytes:.1} MB",
            texts.len()
        ),
        &[
            "Parser",
            "Files with no error",
            "MB a second",
            "Time against Trilith",
        ],
    );
    for (index, (name, _)) in runners.iter().enumerate() {
        let speed = megabytes / best[index];
        let ratio = best[index] / best[0];
        println!("| {name} | {} | {speed:.1} | {ratio:.2} |", valid[index]);
    }
    let mut memory = 0;
    for text in &texts {
        memory += BYTES_OF_NODE * module_tree(text).root().descendants().len();
    }
    println!(
        "\nThe trees take {:.2} times as much memory as the texts.",
        memory as f64 / bytes as f64
    );
}

/// The paths and the texts of the UTF-8 files that have no error. A few of the tests are wrong on purpose.
fn valid_files() -> (Vec<String>, Vec<String>) {
    tools::install(&PACKAGES);
    let listing = tools::output(Command::new("find").args([LIBRARY, "-name", "*.py"]));
    let mut paths = Vec::new();
    let mut texts = Vec::new();
    for path in listing.lines() {
        if let Ok(text) = std::fs::read_to_string(path)
            && python::parse(&text).errors.is_empty()
        {
            paths.push(path.to_string());
            texts.push(text);
        }
    }
    (paths, texts)
}

fn peer(name: &str, dependencies: &str, main: &str) -> PathBuf {
    let start = tools::read(&tools::own("programs/trees.rs"));
    Package::new(
        name,
        dependencies,
        &format!("{start}\nfn main() {{ {main} }}"),
    )
    .build(true)
}

fn ours<'a>(name: &'a str, texts: &'a [String], is_valid: fn(&str) -> bool) -> Runner<'a> {
    let run = move || {
        let start = Instant::now();
        let valid = texts.iter().filter(|text| is_valid(text)).count();
        (valid as i64, start.elapsed().as_secs_f64())
    };
    (name, Box::new(run))
}

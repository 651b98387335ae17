//! What the entries that deal with errors cost on valid input, and today's parsers beside those of another checkout.

use std::path::PathBuf;
use std::process::Command;

use crate::grammar::Grammar;
use crate::package::Package;
use crate::parsing::inputs::{self, Input};
use crate::parsing::{self, programs};
use crate::race::{self, Program};
use crate::tools::{self, Corpus};

/// The name of each entry, and what follows the start symbol in a call of it.
const ENTRIES: [(&str, &str); 4] = [
    ("plain", programs::PLAIN),
    ("with-message", "_with_message(tokens.iter().copied()).ok()"),
    ("repairing", "_repairing(tokens.iter().copied()).value"),
    ("recovering", "_recovering(tokens.iter().copied()).value"),
];

pub fn run(corpus: Option<&Corpus>) {
    let mut columns = vec![
        "Grammar",
        "Back end",
        "`x`, ns a token",
        "`x_with_message`",
        "`x_repairing`",
        "`x_recovering`",
    ];
    if other_checkout().is_some() {
        columns.push("`x` of the other checkout");
    }
    tools::heading("Entries on valid input, as ratios to `x`", &columns);
    let expr = Grammar::own("expr");
    let json = Grammar::own("json");
    let lua = Grammar::own("lua");
    for (grammar, input) in [
        (&expr, inputs::expressions(&expr, parsing::TOKENS)),
        (&json, inputs::json(&json, parsing::TOKENS)),
        (&lua, inputs::lua(&lua)),
    ] {
        row(grammar, &input, "code");
        row(grammar, &input, "table");
    }
    if let Some(java) = corpus.map(parsing::java) {
        row(&java, &inputs::sampled(&java), "table");
    }
}

/// A checkout of Trilith to compare with, such as that of the last release.
fn other_checkout() -> Option<PathBuf> {
    std::env::var_os("TRILITH_OTHER").map(PathBuf::from)
}

fn row(grammar: &Grammar, input: &Input<'_>, backend: &str) {
    let mut paths = Vec::new();
    for (name, call) in ENTRIES {
        let package = programs::for_checkout(
            grammar,
            &format!("{backend}-{name}"),
            &tools::own("../.."),
            call,
        );
        generate(tools::trilith(), &package, grammar, backend, name);
        paths.push((name, package.build(true)));
    }
    if let Some(checkout) = other_checkout() {
        let package = programs::for_checkout(
            grammar,
            &format!("{backend}-checkout"),
            &checkout,
            programs::PLAIN,
        );
        generate(
            Command::new(tools::build_command(&checkout)),
            &package,
            grammar,
            backend,
            "plain",
        );
        paths.push(("other", package.build(true)));
    }

    let file = input.save();
    let mut runners = Vec::new();
    for (name, path) in &paths {
        runners.push(Program::start(path, &file).runner(name));
    }
    let times = race::times(&mut runners);
    print!(
        "| {} | `{backend}` | {:.1} |",
        grammar.name,
        times[0] * 1e9 / input.tokens() as f64
    );
    for time in &times[1..] {
        print!(" {:.2} |", time / times[0]);
    }
    println!();
}

/// Two of the entries are there only if the grammar has what they need.
fn generate(
    mut command: Command,
    package: &Package,
    grammar: &Grammar,
    backend: &str,
    entry: &str,
) {
    let mut source = grammar.trilith();
    if entry == "recovering" {
        let head = format!("\n{} -> i64:", grammar.starts[0]);
        source = source.replacen(&head, &format!("{head}\n  | error {{ 0 }}"), 1);
    }
    command.arg(package.write("parser.mly", &source));
    if entry == "with-message" {
        command.arg(package.write("parser.messages", ""));
    }
    tools::output(command.args(["--backend", backend]));
}

//! The back ends on a large grammar with the built-in lexer: Java 7, on files of the JDK.

use std::process::Command;

use crate::building;
use crate::grammar::Grammar;
use crate::package::{self, Package};
use crate::parsing::programs;
use crate::race::{self, Program};
use crate::tools::{self, Corpus};

const SOURCES: &str = "/usr/lib/jvm/openjdk-17/lib/src.zip";

/// The name of each entry, and a call that gives a value only for a valid text.
const ENTRIES: [(&str, &str); 3] = [
    ("x", "parser::goal(parser::lex(text)).ok()"),
    (
        "x_repairing",
        "valid(parser::goal_repairing(parser::lex(text)))",
    ),
    ("x_from_str", "valid(parser::goal_from_str(text))"),
];

pub fn run(corpus: Option<&Corpus>) {
    let Some(grammar) = corpus.map(java) else {
        return;
    };
    let input = tools::write("inputs/java.texts", java_files().join(race::SEPARATOR));
    let mut packages = Vec::new();
    for (entry, call) in ENTRIES {
        for backend in ["code", "auto"] {
            packages.push((entry, backend, program(&grammar, backend, entry, call)));
        }
    }
    let mut runners = Vec::new();
    for (entry, _, package) in &packages {
        runners.push(Program::start(&package.build(true), &input).runner(entry));
    }
    let times = race::times(&mut runners);

    let columns = [
        "Entry",
        "Back end",
        "Time over `x` of `code`",
        "rustc in release, seconds",
    ];
    tools::heading("From Java 7's text to a checksum", &columns);
    for ((entry, backend, package), time) in packages.iter().zip(&times) {
        let rustc = building::seconds(package, true, 1);
        println!(
            "| `{entry}` | `{backend}` | {:.2} | {rustc:.1} |",
            time / times[0]
        );
    }
    for (parser, package) in [
        (
            "`x`, with no lexer | `auto`",
            programs::trilith(&grammar, "auto", programs::PLAIN),
        ),
        (
            "LALRPOP, with no lexer | default",
            programs::lalrpop(&grammar),
        ),
    ] {
        println!(
            "| {parser} | | {:.1} |",
            building::seconds(&package, true, 3)
        );
    }
}

fn java(corpus: &Corpus) -> Grammar {
    let port = tools::output(tools::trilith().arg("import").arg(corpus.path("java7")));
    // Menhir wants a type for the start symbol, and no rule with the name of a keyword of OCaml.
    let port = port
        .replace("%start", "%start <unit>")
        .replace("\ntype:", "\nany_type:")
        .replace(" type ", " any_type ");
    let port = tools::write("inputs/java7.mly", port);
    tools::flatten("java7", &[port.as_os_str()])
}

fn program(grammar: &Grammar, backend: &str, entry: &str, call: &str) -> Package {
    let main = format!(
        "mod parser;
        fn mix(left: i64, right: i64) -> i64 {{ left.wrapping_mul(31).wrapping_add(right) }}
        fn valid<L, T, E>(parsed: trilith_runtime::Recovered<i64, L, T, E>) -> Option<i64> {{
            parsed.value.filter(|_| parsed.errors.is_empty())
        }}
        fn parse(text: &str) -> Option<i64> {{ {call} }}"
    );
    let package = Package::new(
        &format!("java7-{backend}-{entry}"),
        &package::ours("trilith-runtime", "runtime"),
        &(tools::read(&tools::own("ast/harness.rs")) + &main),
    );
    let lexer = tools::read(&tools::own("grammars/java7_lexer.mly"));
    let keywords = grammar.each_token(|_, name, _| {
        if lexer.contains(&format!("%match {name} ")) {
            return String::new();
        }
        format!("%match {name} r\"{}\"\n", name.to_lowercase())
    });
    let source = grammar
        .trilith()
        .replace("%external_tokens <crate::Token>\n", &(keywords + &lexer));
    tools::output(
        tools::trilith()
            .arg(package.write("parser.mly", &source))
            .args(["--backend", backend]),
    );
    package
}

/// The sources of `java.lang` and `java.util`, in the order of their paths. The harness leaves out those that are not Java 7.
fn java_files() -> Vec<String> {
    tools::install(&["openjdk-17-source", "unzip"]);
    let folder = tools::work("inputs/java");
    let packages = ["java.base/java/lang/*", "java.base/java/util/*"];
    let paths = tools::output(Command::new("unzip").args(["-Z1", SOURCES]).args(packages));
    tools::output(
        Command::new("unzip")
            .args(["-qo", SOURCES])
            .args(packages)
            .arg("-d")
            .arg(&folder),
    );
    let mut paths: Vec<&str> = paths
        .lines()
        .filter(|path| path.ends_with(".java"))
        .collect();
    paths.sort_unstable();
    paths
        .iter()
        .map(|path| tools::read(&folder.join(path)))
        .collect()
}

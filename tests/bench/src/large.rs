//! The back ends on a large grammar with the built-in lexer: the Java of `mistakes`, on files of the JDK.

use std::process::Command;

use crate::building;
use crate::package::{self, Package};
use crate::race::{self, Program};
use crate::tools::{self, Corpus};

const SOURCES: &str = "/usr/lib/jvm/openjdk-17/lib/src.zip";

/// It follows the harness of `ast`, and counts a file only if it has no error.
const PARSE: &str = "
mod parser;
fn parse(text: &str) -> Option<usize> {
    let parsed = parser::compilation_unit_from_str(text);
    parsed.errors.is_empty().then_some(text.len())
}";

pub fn run(_: Option<&Corpus>) {
    let texts = java_files();
    let input = tools::write("inputs/java.texts", texts.join(race::SEPARATOR));
    let backends = ["code", "auto"];
    let packages = backends.map(program);
    let mut runners = Vec::new();
    for (backend, package) in backends.iter().zip(&packages) {
        runners.push(Program::start(&package.build(true), &input).runner(backend));
    }
    let times = race::times(&mut runners);

    let megabytes = texts.iter().map(String::len).sum::<usize>() as f64 / 1e6;
    let columns = [
        "Back end",
        "MB a second",
        "Time over `code`",
        "rustc in release, seconds",
    ];
    tools::heading(&format!("{} Java files", texts.len()), &columns);
    for ((backend, package), time) in backends.iter().zip(&packages).zip(&times) {
        println!(
            "| `{backend}` | {:.0} | {:.2} | {:.1} |",
            megabytes / time,
            time / times[0],
            building::seconds(package, true, 1)
        );
    }
}

fn program(backend: &str) -> Package {
    let package = Package::new(
        &format!("java-{backend}"),
        &package::ours("trilith-runtime", "runtime"),
        &(tools::read(&tools::own("ast/harness.rs")) + PARSE),
    );
    let grammar = tools::read(&tools::own("mistakes/java.mly"));
    tools::output(
        tools::trilith()
            .arg(package.write("parser.mly", &grammar))
            .args(["--backend", backend]),
    );
    package
}

/// The sources of `java.lang` and `java.util`, in the order of their paths.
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

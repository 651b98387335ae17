//! What the generators and their output cost to compile, in CPU seconds.

use std::fs;
use std::time::SystemTime;

use crate::grammar::Grammar;
use crate::package::{self, Package};
use crate::parsing::{self, programs};
use crate::tools::{self, Corpus};

/// The least time to compile and link the package's own crate.
pub fn seconds(package: &Package, release: bool, runs: usize) -> f64 {
    // This builds whatever the package depends on.
    package.build(release);
    let run = |_| {
        fs::File::options()
            .write(true)
            .open(package.source("parser.rs"))
            .unwrap()
            .set_modified(SystemTime::now())
            .unwrap();
        tools::cost(1, &package.builder(release, &tools::work("target"))).cpu_seconds
    };
    (0..runs).map(run).fold(f64::MAX, f64::min)
}

/// That time in debug and in release, and the kilobytes of the package's parser.
fn compile(package: &Package, runs: usize) -> [f64; 3] {
    [
        seconds(package, false, runs),
        seconds(package, true, runs),
        package.source("parser.rs").metadata().unwrap().len() as f64 / 1e3,
    ]
}

pub fn rustc(corpus: Option<&Corpus>) {
    let Some(java) = corpus.map(parsing::java) else {
        return;
    };
    let (ours, theirs) = (
        compile(&programs::trilith(&java, "auto", programs::PLAIN), 3),
        compile(&programs::lalrpop(&java), 3),
    );
    tools::heading(
        "rustc on the parser of cca_java",
        &["", "Trilith", "LALRPOP", "Ratio"],
    );
    for (index, what) in ["Debug, seconds", "Release, seconds", "Source, KB"]
        .into_iter()
        .enumerate()
    {
        println!(
            "| {what} | {:.1} | {:.1} | {:.2} |",
            ours[index],
            theirs[index],
            ours[index] / theirs[index]
        );
    }
}

/// What `code` costs beside `table` as the automaton grows.
pub fn threshold(corpus: Option<&Corpus>) {
    let mut grammars = vec![Grammar::own("json"), Grammar::own("lua")];
    let flat = |name| corpus.map(|corpus| corpus.flat(name));
    grammars.extend(
        ["compcert_pre_parser", "cca_java"]
            .into_iter()
            .filter_map(flat)
            .map(|grammar| {
                let start = grammar.starts[0].clone();
                grammar.starting_at(&start)
            }),
    );
    let columns = [
        "Grammar",
        "States",
        "`code`, debug",
        "`table`, debug",
        "`code`, release",
        "`table`, release",
    ];
    tools::heading("rustc on each back end, seconds", &columns);
    for grammar in grammars {
        let packages =
            ["code", "table"].map(|backend| programs::trilith(&grammar, backend, programs::PLAIN));
        let figures = tools::output(
            tools::trilith()
                .arg("check")
                .arg(packages[0].source("parser.mly")),
        );
        let [code, table] = packages.map(|package| compile(&package, 1));
        let (name, states) = (&grammar.name, figures.split(' ').nth(2).unwrap());
        println!(
            "| `{name}` | {states} | {:.1} | {:.1} | {:.1} | {:.1} |",
            code[0], table[0], code[1], table[1]
        );
    }
}

pub fn cold(_: Option<&Corpus>) {
    let [ours, theirs] = [package::trilith_build(), package::lalrpop()].map(|package| {
        tools::output(&mut package.cargo("fetch"));
        let mut builder = package.builder(false, &tools::work("cold"));
        // As Cargo builds what a build script depends on.
        let seconds =
            tools::cost(1, builder.args(["--config", "profile.dev.debug=false"])).cpu_seconds;
        fs::remove_dir_all(tools::work("cold")).unwrap();
        seconds
    });
    tools::heading(
        "Cold debug build of the generator and its dependencies, seconds",
        &["Trilith", "LALRPOP", "Ratio"],
    );
    println!("| {ours:.1} | {theirs:.1} | {:.2} |", ours / theirs);
}

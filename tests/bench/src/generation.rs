//! How fast a grammar becomes source code. Bison is given each grammar flattened, and Trilith expands it itself.

use std::path::PathBuf;
use std::process::Command;

use crate::package;
use crate::tools::{self, Corpus, Cost};

/// The grammar as a `.mly` file whose conflicts are expected.
fn imported(corpus: &Corpus, name: &str) -> PathBuf {
    tools::write(
        &format!("generation/{name}.mly"),
        tools::output(tools::trilith().arg("import").arg(corpus.path(name))),
    )
}

fn bison(corpus: &Corpus, name: &str, construction: &str, runs: usize) -> Cost {
    let grammar = match corpus.path(name) {
        path if path.extension().is_some_and(|extension| extension == "y") => path.to_path_buf(),
        _ => tools::write(
            &format!("generation/{name}.y"),
            corpus.flat(name).bison(None),
        ),
    };
    let mut bison = Command::new("bison");
    bison
        .args(["-Wnone", &format!("-Flr.type={construction}"), "-o"])
        .args([tools::work("generation/bison.c"), grammar]);
    tools::cost(runs, &bison)
}

fn row(name: &str, ours: Cost, theirs: Cost) {
    println!(
        "| `{name}` | {:.3} | {:.3} | {:.3} | {:.0} | {:.0} |",
        ours.seconds,
        theirs.seconds,
        ours.seconds / theirs.seconds,
        ours.megabytes,
        theirs.megabytes
    );
}

pub fn run(corpus: Option<&Corpus>) {
    let Some(corpus) = corpus else { return };
    let columns = [
        "Grammar",
        "Trilith, seconds",
        "Bison, seconds",
        "Ratio",
        "Trilith, MB",
        "Bison, MB",
    ];
    let release = |name| {
        tools::cost(
            9,
            tools::trilith()
                .arg(imported(corpus, name))
                .args(["-o", "-"]),
        )
    };
    let script = package::trilith_build().build(false);

    tools::heading(
        "Grammar to source, release build, beside Bison's IELR",
        &columns,
    );
    for (name, runs) in [("ocaml", 9), ("postgresql", 3), ("cca_cpp", 2)] {
        row(name, release(name), bison(corpus, name, "ielr", runs));
    }
    let sysver = release("sysver");
    println!(
        "| `sysver` | {:.3} | | | {:.0} | |",
        sysver.seconds, sysver.megabytes
    );

    tools::heading(
        "Grammar to source, unoptimised as in build.rs, beside Bison's LALR",
        &columns,
    );
    for name in ["cca_java", "ocaml"] {
        let output = tools::work(&format!("generation/{name}.rs"));
        let ours = tools::cost(
            5,
            Command::new(&script).args([imported(corpus, name), output]),
        );
        row(name, ours, bison(corpus, name, "lalr", 5));
    }
}

//! Has LALRPOP make a parser of each grammar, and Trilith one of its port with each back end.
//!
//! `TRILITH` is the path of the command. `SEEDS`, as in `100..400`, chooses other random grammars.

mod random;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

use trilith_build::{Backend, Config};

/// Those in `../../imports`, where their ports have snapshots.
const WRITTEN: [&str; 4] = ["actions", "lexer", "tokens", "generics"];
const SEEDS: &str = "0..60";

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    for stem in WRITTEN {
        let grammar = format!("../../imports/lalrpop_{stem}.lalrpop");
        println!("cargo::rerun-if-changed={grammar}");
        let copy = out.join(format!("{stem}.lalrpop"));
        fs::copy(grammar, &copy).unwrap();
        assert!(generate_original(&copy), "LALRPOP refuses {stem}");
        generate_ports(&copy);
    }

    println!("cargo::rerun-if-env-changed=SEEDS");
    let seeds = env::var("SEEDS").unwrap_or(SEEDS.to_string());
    let (first, end) = seeds.split_once("..").unwrap();
    let mut calls = String::new();
    let mut skipped = 0;
    let seeds = first.parse::<u64>().unwrap()..end.parse().unwrap();
    for seed in seeds.clone() {
        let grammar = out.join(format!("random{seed}.lalrpop"));
        let text = random::grammar(seed);
        fs::write(&grammar, &text).unwrap();
        let has_parser = generate_original(&grammar);
        let is_checked = trilith(&["check", "--budget", "0"], &grammar)
            .status
            .success();
        assert!(
            is_checked || !has_parser,
            "only Trilith has a conflict in {}",
            grammar.display()
        );
        if !has_parser {
            skipped += 1;
            continue;
        }
        let is_exact = generate_ports(&grammar);
        let mut sentences = trilith(&["sample", "--cover"], &grammar).stdout;
        for length in ["5", "20"] {
            sentences
                .extend(trilith(&["sample", "--count", "3", "--length", length], &grammar).stdout);
        }
        let entry = if text.contains(" !") {
            "recovering"
        } else {
            "plain"
        };
        if is_exact {
            calls += &format!(
                "compare!(random{seed}, {entry}, {:?});\n",
                String::from_utf8(sentences).unwrap()
            );
        } else {
            skipped += 1;
        }
    }
    assert!(
        skipped * 3 < seeds.count() * 2,
        "most of the random grammars are skipped"
    );
    fs::write(out.join("random.rs"), calls).unwrap();
}

fn trilith(arguments: &[&str], grammar: &Path) -> Output {
    println!("cargo::rerun-if-env-changed=TRILITH");
    let command = env::var("TRILITH").expect("TRILITH must be the path of the command");
    println!("cargo::rerun-if-changed={command}");
    Command::new(command)
        .args(arguments)
        .arg(grammar)
        .output()
        .unwrap()
}

/// Returns whether LALRPOP takes the grammar.
fn generate_original(grammar: &Path) -> bool {
    let mut configuration = lalrpop::Configuration::new();
    configuration
        .log_quiet()
        .force_build(true)
        .set_out_dir(grammar.parent().unwrap());
    let features = ["extra-words", "unused"].into_iter().filter(|name| {
        env::var_os(format!(
            "CARGO_FEATURE_{}",
            name.to_uppercase().replace('-', "_")
        ))
        .is_some()
    });
    configuration
        .set_features(features.map(String::from))
        .process_file(grammar)
        .is_ok()
}

/// Returns whether the import says that every position is LALRPOP's.
fn generate_ports(grammar: &Path) -> bool {
    let port = grammar.with_extension("mly");
    let imported = trilith(
        &["import", "--force", "-o", port.to_str().unwrap()],
        grammar,
    );
    let remarks = String::from_utf8(imported.stderr).unwrap();
    assert!(imported.status.success(), "{remarks}");
    // Cargo would run this script again and again over a watched file that it has written.
    let file = fs::File::options().write(true).open(&port).unwrap();
    file.set_modified(std::time::UNIX_EPOCH).unwrap();
    let stem = grammar.file_stem().unwrap().display();
    for (backend, suffix) in [(Backend::Code, "code"), (Backend::Table, "table")] {
        Config::new(&port)
            .name(format!("{stem}_{suffix}"))
            .backend(backend)
            .strict(true)
            .generate();
    }
    !remarks.contains("other end of the white space")
}

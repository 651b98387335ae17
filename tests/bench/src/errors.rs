//! Automatic repair beside lrpar's, and the list of error states beside Menhir's.

use std::process::Command;

use crate::grammar::Grammar;
use crate::parsing::inputs::{self, Random};
use crate::parsing::programs;
use crate::race::Program;
use crate::tools::{self, Corpus};

/// Each Lua file gets one token deleted, inserted or replaced. Those that are still valid are left out.
pub fn repair(_: Option<&Corpus>) {
    let grammar = Grammar::own("lua");
    let (mut input, mut random) = (inputs::lua(&grammar), Random::default());
    let mut files = std::mem::take(&mut input.sentences);
    files.retain(|file| !file.is_empty());
    for file in &mut files {
        let (at, other) = (
            random.below(file.len()),
            [random.below(grammar.tokens.len()) as i32, 0],
        );
        match random.below(3) {
            0 => _ = file.remove(at),
            1 => file.insert(at, other),
            _ => file[at] = other,
        }
    }
    let mut each = |program: &std::path::Path, files: &[Vec<[i32; 2]>]| -> Vec<(i64, f64)> {
        let run = |file: &Vec<[i32; 2]>| {
            input.sentences = vec![file.clone()];
            let path = input.save();
            let outcome = Program::start(program, &path).run();
            std::fs::remove_file(path).unwrap();
            outcome
        };
        files.iter().map(run).collect()
    };
    // A file yields 2 if it is valid, 1 if it is repaired, and 0 if not.
    let call = "_repairing(tokens.iter().copied())";
    let call = format!(
        "{call}.value.map_or(0, |_| 1 + parser::chunk{}.is_some() as i64).into()",
        programs::PLAIN
    );
    let sorter = programs::trilith(&grammar, "table", &call).build(true);
    let mut valid = each(&sorter, &files)
        .into_iter()
        .map(|(result, _)| result == 2);
    files.retain(|_| valid.next() == Some(false));

    let ours = programs::trilith(
        &grammar,
        "table",
        "_repairing(tokens.iter().copied()).value.map_or(0, |_| 1).into()",
    );
    tools::heading(
        &format!("Repair of {} Lua files", files.len()),
        &["Parser", "Seconds in all", "Median ms"],
    );
    for (name, package) in [
        ("Trilith", ours),
        ("lrpar", programs::lrpar(&grammar, true)),
    ] {
        let outcomes = each(&package.build(true), &files);
        let mut times: Vec<f64> = outcomes.iter().map(|&(_, time)| time).collect();
        times.sort_by(f64::total_cmp);
        println!(
            "| {name} | {:.2} | {:.2} |",
            times.iter().sum::<f64>(),
            times[times.len() / 2] * 1e3
        );
    }
}

pub fn messages(corpus: Option<&Corpus>) {
    let Some(corpus) = corpus else { return };
    tools::heading(
        "Listing the error states, seconds",
        &["Grammar", "Trilith", "Menhir", "Ratio"],
    );
    for name in ["ocaml", "compcert_pre_parser"] {
        let ours = tools::cost(
            3,
            tools::trilith()
                .args(["messages", "list"])
                .args(corpus.arguments(name)),
        )
        .seconds;
        let theirs = tools::cost(
            3,
            Command::new("menhir")
                .arg("--list-errors")
                .args(corpus.arguments(name)),
        )
        .seconds;
        println!(
            "| `{name}` | {ours:.3} | {theirs:.3} | {:.2} |",
            ours / theirs
        );
    }
}

//! Checks on a folder of real grammars, each with a `.json` of expected answers beside it.
//!
//! ```text
//! cargo build --release -p trilith
//! TRILITH=$PWD/target/release/trilith TRILITH_CORPUS=/path/to/folder cargo test --workspace --test corpus
//! ```
//!
//! The test `drafts` needs no such folder.

mod compiled;
mod drafts;
mod editing;
mod lua;

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use trilith_tests::explanations::Productions;
use trilith_tests::folder::{self, Folder, Ran};

struct Case {
    name: String,
    files: Vec<PathBuf>,
    expected: Value,
}

fn cases() -> Vec<Case> {
    let root =
        PathBuf::from(std::env::var_os("TRILITH_CORPUS").expect("TRILITH_CORPUS names the folder"));
    let paths = ["corpus/menhir", "corpus/bison", "textbook"]
        .into_iter()
        .flat_map(|part| folder::list(&root.join(part)));
    let case = |path: PathBuf| {
        let expected: Value = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
        let files = strings(&expected["files"])
            .map(|file| path.with_file_name(file))
            .collect();
        Case {
            name: path.file_stem().unwrap().to_string_lossy().into_owned(),
            files,
            expected,
        }
    };
    paths
        .filter(|path| {
            path.extension()
                .is_some_and(|extension| extension == "json")
        })
        .map(case)
        .collect()
}

fn strings(array: &Value) -> impl Iterator<Item = &str> {
    array
        .as_array()
        .into_iter()
        .flatten()
        .map(|value| value.as_str().unwrap())
}

fn program() -> std::ffi::OsString {
    std::env::var_os("TRILITH").unwrap_or_else(|| env!("CARGO_BIN_EXE_trilith-under-test").into())
}

fn trilith(folder: &Folder, arguments: &[&str], files: &[impl AsRef<Path>], input: &str) -> Ran {
    folder.run(
        Command::new(program())
            .args(arguments)
            .args(files.iter().map(AsRef::as_ref)),
        input,
    )
}

impl Case {
    /// Runs a command on some files, with the flags that the grammar needs.
    fn run(&self, folder: &Folder, arguments: &str, files: &[PathBuf], input: &str) -> Ran {
        trilith(
            folder,
            &arguments
                .split(' ')
                .chain(strings(&self.expected["flags"]))
                .collect::<Vec<_>>(),
            files,
            input,
        )
    }

    fn import(&self, folder: &Folder) -> Vec<PathBuf> {
        let import = |(index, file): (usize, &PathBuf)| {
            let name = format!("{}_{index}.mly", self.name);
            trilith(folder, &["import", "-o", &name], &[file], "").exits(0);
            folder.path(&name)
        };
        self.files.iter().enumerate().map(import).collect()
    }
}

#[test]
fn the_default_construction_is_no_larger_than_bisons_ielr() {
    let (folder, mut ours, mut bisons) = (Folder::with(&[]), 0, 0);
    for case in cases() {
        if let Some(states) = case.expected["ielr_states"].as_u64() {
            ours += case.run(&folder, "check --json", &case.files, "").json()["states"]
                .as_u64()
                .unwrap();
            bisons += states;
        }
    }
    println!("{ours} states, and Bison has {bisons}");
    assert!(0 < ours && ours <= bisons);
}

#[test]
fn importing_keeps_the_figures() {
    let folder = Folder::with(&[]);
    for case in cases() {
        let imported = case.import(&folder);
        let all = ["check --json", "check --json --lalr"];
        // That one takes seconds to build, and LALR shows as much.
        for arguments in if case.expected["has_conflicts"].is_null() {
            &all[1..]
        } else {
            &all
        } {
            let figures = |files: &[PathBuf]| {
                let answer = case.run(&folder, arguments, files, "").json();
                ["productions", "states", "conflict_states"].map(|key| {
                    answer[key]
                        .as_u64()
                        .unwrap_or_else(|| panic!("{}: {answer}", case.name))
                })
            };
            assert_eq!(
                figures(&imported),
                figures(&case.files),
                "{}: {arguments}",
                case.name
            );
        }
    }
}

#[test]
fn every_explanation_is_sound_and_most_have_a_safe_fix() {
    let folder = Folder::with(&[]);
    let mut real_causes = 0;
    let mut forking_fixes = 0;
    let (mut explanations, mut fixed_causes, mut totals) = (0, 0, [0; 3]);
    for case in cases()
        .into_iter()
        .filter(|case| case.expected["lalr_conflict_states"] != 0)
    {
        // LALR adds its artefacts to what the default construction has.
        let flag = if case.expected["has_conflicts"] == false {
            " --lalr"
        } else {
            ""
        };
        let answer = case
            .run(
                &folder,
                &format!("check -v --json --base dump{flag}"),
                &case.files,
                "",
            )
            .json();
        explanations += Productions::of(&folder.read("dump.automaton")).check(&answer);
        let is_fixed = |explanation: &Value| {
            explanation["fixes"]
                .get(0)
                .is_some_and(|fix| fix["rejects"].is_null())
        };
        let causes = answer["explanations"].as_array().unwrap().iter();
        real_causes += causes
            .filter(|cause| flag.is_empty() && cause["verdict"] != "artefact")
            .count();
        fixed_causes += answer["explanations"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|explanation| is_fixed(explanation))
            .count();
        for explanation in answer["explanations"].as_array().unwrap() {
            let forks = explanation["fixes"][0]["message"]
                .to_string()
                .contains("%glr");
            forking_fixes += usize::from(is_fixed(explanation) && forks);
        }
        for conflict in answer["conflicts"].as_array().unwrap() {
            let explanation =
                &answer["explanations"][conflict["explanation"].as_u64().unwrap() as usize];
            totals
                .iter_mut()
                .zip([true, conflict["ambiguous"] == true, is_fixed(explanation)])
                .for_each(|(total, counts)| *total += usize::from(counts));
        }
    }
    println!(
        "{explanations} causes, {real_causes} that are no artefact, {fixed_causes} with a safe fix, {forking_fixes} of those by `%glr`; conflicts, ambiguous, with a fix: {totals:?}"
    );
    assert!(explanations > 0 && 10 * fixed_causes >= 7 * real_causes);
}

#[test]
fn rejected_sentences_are_repaired_to_a_tree() {
    let (folder, mut rejected, mut repaired) = (Folder::with(&[]), 0, 0);
    for case in cases() {
        let wrong: Vec<&Value> = case.expected["sentences"]
            .as_array()
            .into_iter()
            .flatten()
            .filter(|sentence| sentence["error_at"].is_u64())
            .collect();
        if wrong.is_empty() {
            continue;
        }
        let line = |sentence: &&Value| {
            format!(
                "{}: {}\n",
                sentence["start"].as_str().unwrap(),
                sentence["tokens"].as_str().unwrap()
            )
        };
        let ran = case.run(
            &folder,
            "interpret --repair --json",
            &case.files,
            &wrong.iter().map(line).collect::<String>(),
        );
        rejected += wrong.len();
        // A tree may be deeper than `serde_json` reads.
        let trees = ran
            .stdout
            .lines()
            .filter(|answer| answer.contains("\"tree\":"))
            .count();
        repaired += trees;
        if trees < wrong.len() {
            println!("{}: {trees} of {}", case.name, wrong.len());
        }
    }
    println!("{repaired} of {rejected} repaired");
    assert!(rejected > 0 && repaired * 100 >= rejected * 98);
}

#[test]
fn samples_parse_and_cover_the_grammars() {
    let (folder, mut productions, mut missing) = (Folder::with(&[]), 0, 0);
    for case in cases()
        .into_iter()
        .filter(|case| case.expected["has_conflicts"] == false)
        .step_by(3)
    {
        for arguments in ["sample --length 40 --count 5", "sample --cover"] {
            let ran = case.run(&folder, arguments, &case.files, "");
            let answers = case.run(&folder, "interpret --format sexp", &case.files, &ran.stdout);
            assert_eq!(
                answers.stdout.lines().count(),
                ran.stdout.lines().count(),
                "{}: {}",
                case.name,
                answers.stderr
            );
            missing += ran
                .stderr
                .split("no sentence uses ")
                .nth(1)
                .map_or(0, |rest| rest.split(' ').next().unwrap().parse().unwrap());
        }
        productions += case.expected["productions"].as_u64().unwrap_or(0);
    }
    println!("{missing} of {productions} productions are in no sample");
    assert!(missing * 10 < productions);
}

#[test]
fn the_mini_pascal_example_has_the_textbooks_language() {
    let textbook = cases()
        .into_iter()
        .find(|case| case.name == "mini-pascal")
        .unwrap()
        .files
        .remove(0);
    let (folder, example) = (
        Folder::with(&[]),
        folder::root().join("examples/mini-pascal/src/parser.mly"),
    );
    // The textbook names a token by its text.
    let text = std::fs::read_to_string(&example).unwrap();
    let words: Vec<&str> = text
        .lines()
        .filter(|line| line.starts_with("%token"))
        .flat_map(str::split_whitespace)
        .collect();
    let spell = |name: &str| {
        words
            .windows(2)
            .find(|pair| pair[0] == name && pair[1].starts_with('"'))
            .map_or(name, |pair| pair[1].trim_matches('"'))
            .to_string()
    };
    for (from, to) in [(&textbook, &example), (&example, &textbook)] {
        for arguments in [
            &["sample", "--cover"][..],
            &["sample", "--length", "60", "--count", "300"],
        ] {
            let sampled = trilith(&folder, arguments, &[from], "").exits(0).stdout;
            let lines: String = sampled
                .lines()
                .map(|line| line.split(' ').map(spell).collect::<Vec<_>>().join(" ") + "\n")
                .collect();
            trilith(&folder, &["interpret", "--format", "sexp"], &[to], &lines).exits(0);
        }
    }
}

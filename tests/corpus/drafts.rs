//! Runs `trilith fix` on the grammars of `tests/drafts`, which a model wrote as newcomers write them.
//!
//! A draft's comments say what holds of its language. `// keeps: TEXT` must parse, and in `// top OP in: TEXT`, the
//! operator nearest the root must be `OP`.

use std::process::Command;

use serde_json::Value;
use trilith_tests::folder::{self, Folder};

use crate::trilith;

/// Each of these has a cause for which every fix that is found loses a sentence.
const OPEN: [&str; 9] = [
    "haskell-expressions",
    "javascript-new",
    "jq-filters",
    "ml-types",
    "ocaml-core",
    "python-expressions",
    "rust-expressions",
    "sql-between",
    "sql-joins",
];

#[test]
fn drafts_are_solved_and_none_is_harmed() {
    let mut open = Vec::new();
    for path in folder::list(&folder::root().join("tests/drafts")) {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        let draft = std::fs::read_to_string(&path).unwrap();
        let folder = Folder::with(&[("g.mly", &draft)]);
        trilith(&folder, &["check"], &["g.mly"], "").exits(1);
        let ran = trilith(&folder, &["fix"], &["g.mly"], "");
        for line in ran.stdout.lines() {
            assert!(line.chars().count() <= 100, "{name}: {line}");
        }
        if ran.status != Some(0) {
            open.push(name);
            continue;
        }
        for comment in draft.lines().filter_map(|line| line.strip_prefix("// ")) {
            assert!(holds(&folder, comment), "{name}: {comment}");
        }
        if draft.contains("%{") {
            assert_compiles(&folder);
        }
    }
    open.sort();
    assert_eq!(open, OPEN);
}

fn holds(folder: &Folder, comment: &str) -> bool {
    let top = comment
        .strip_prefix("top ")
        .and_then(|rest| rest.split_once(" in: "));
    let Some(text) = comment
        .strip_prefix("keeps: ")
        .or(top.map(|(_, text)| text))
    else {
        return true;
    };
    folder.write("text", text);
    let answer = trilith(
        folder,
        &["interpret", "--json", "--text", "text"],
        &["g.mly"],
        "",
    )
    .json();
    answer["accepted"] == true && top.is_none_or(|(operator, _)| top_operator(&answer) == operator)
}

/// The first of the shallowest tokens that are not one letter or digit.
fn top_operator(answer: &Value) -> &str {
    let mut depths = Vec::new();
    let mut work = vec![(&answer["tree"], 0)];
    while let Some((node, depth)) = work.pop() {
        match node["children"].as_array() {
            Some(children) => work.extend(children.iter().rev().map(|child| (child, depth + 1))),
            None => depths.push(depth),
        }
    }
    let tokens = answer["tokens"].as_array().unwrap().iter();
    let texts = tokens.map(|token| token["text"].as_str().unwrap());
    let is_operator = |text: &str| text.len() > 1 || !text.starts_with(char::is_alphanumeric);
    let operators = texts.zip(depths).filter(|(text, _)| is_operator(text));
    operators.min_by_key(|&(_, depth)| depth).unwrap().0
}

/// The actions of a draft must still have the right types.
fn assert_compiles(folder: &Folder) {
    trilith(
        folder,
        &["generate", "--standalone", "--backend", "table"],
        &["g.mly"],
        "",
    )
    .exits(0);
    folder.write("lib.rs", "pub mod g;");
    let mut rustc = Command::new("rustc");
    rustc.args([
        "--edition",
        "2024",
        "--crate-type",
        "lib",
        "--emit",
        "metadata",
        "lib.rs",
    ]);
    folder.run(&mut rustc, "").exits(0);
}

//! What `trilith fix` does to files, and what the reports of conflicts look like.

use std::fs;

use trilith_tests::folder::Folder;

use super::{causes, grammar};
use crate::trilith;

const BEFORE: &str =
    "// Café.\n%token N PLUS \"+\" (* a sum *)\n%start e\n%%\ne: N   | e op e // é\nop: \"+\"\n";
const AFTER: &str = "// Café.\n%token N PLUS \"+\" (* a sum *)\n%start e\n%left \"+\"\n%%\ne: N   | e op e // é\n%inline op: \"+\"\n";

#[test]
fn every_other_byte_stays_in_any_encoding() {
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.chars().map(|each| each as u8).collect(),
        |text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        |text| {
            text.replace('\n', "\r\n")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect()
        },
    ];
    for encode in encodings {
        let folder = Folder::with(&[]);
        folder.write("g.mly", encode(BEFORE));
        trilith(&folder, "fix g.mly", "").exits(0);
        assert_eq!(fs::read(folder.path("g.mly")).unwrap(), encode(AFTER));
        assert_eq!(folder.names(), ["g.mly"]);
    }
}

#[test]
fn a_dry_run_shows_the_diff_and_writes_nothing() {
    let folder = Folder::with(&[("g.mly", BEFORE)]);
    let ran = trilith(&folder, "fix --dry-run g.mly", "").exits(0);
    assert!(
        ran.stdout
            .contains("- op: \"+\"\n    + %inline op: \"+\"\n"),
        "{}",
        ran.stdout
    );
    let answer = trilith(&folder, "fix --dry-run --json g.mly", "").json();
    assert_eq!(answer["fixes"].as_array().unwrap().len(), 1);
    assert_eq!(answer["conflicts_left"], 0);
    assert_eq!(folder.read("g.mly"), BEFORE);
}

#[test]
fn no_file_is_written_unless_all_can_be() {
    let tokens = "%token N PLUS \"+\"\n%start e\n%%\ne: N | e op e\n";
    let operators = "%%\n%public op: \"+\"\n";
    let folder = Folder::with(&[("a.mly", tokens), ("b.mly", operators)]);
    let writable = fs::metadata(folder.path("b.mly")).unwrap().permissions();
    let mut read_only = writable.clone();
    read_only.set_readonly(true);
    fs::set_permissions(folder.path("b.mly"), read_only).unwrap();
    trilith(&folder, "fix a.mly b.mly", "")
        .exits(2)
        .says("b.mly: it is read-only");
    assert_eq!(folder.read("a.mly"), tokens);
    assert_eq!(folder.names(), ["a.mly", "b.mly"]);

    fs::set_permissions(folder.path("b.mly"), writable).unwrap();
    trilith(&folder, "fix a.mly b.mly", "").exits(0);
    trilith(&folder, "check a.mly b.mly", "").exits(0);
}

#[test]
fn a_grammar_with_another_error_is_left_alone() {
    let broken = format!("{BEFORE}other: missing\n");
    let folder = Folder::with(&[("g.mly", &broken)]);
    trilith(&folder, "fix g.mly", "").exits(1).says("missing");
    assert_eq!(folder.read("g.mly"), broken);
}

#[test]
fn other_dialects_are_fixed_too() {
    for (name, text) in [
        (
            "g.y",
            "%token N\n%%\ne: N | e '+' e | e '*' e | '-' e | e '-' e ;\n",
        ),
        ("g.bnf", "e -> n | e + e | e * e\n"),
    ] {
        let folder = Folder::with(&[(name, text)]);
        trilith(&folder, &format!("fix {name}"), "").exits(0);
        trilith(&folder, &format!("check --strict {name}"), "").exits(0);
    }
}

#[test]
fn the_largest_cause_comes_first_and_the_rest_are_counted() {
    let prefixes: String = ["\"(\"", "\"[\"", "\"<\"", "\">\""]
        .iter()
        .zip(["\"key\"", "\"fun\"", "\"not\"", "\"if\""])
        .map(|(start, word)| format!(" | {start} {word}? ID \";\" | {start} ID \"=\"\n"))
        .collect();
    let folder = grammar(&format!("s: e\n{prefixes}e: ID | e \"+\" e | e \"*\" e"));
    assert_eq!(causes(&folder).len(), 5);
    let ran = trilith(&folder, "check g.mly", "").says("with 5 causes; 2 more not shown");
    let first = ran.stderr.lines().find(|line| line.starts_with("error"));
    assert!(first.unwrap().contains("between the operators"));
}

#[test]
fn the_line_to_change_is_blamed() {
    let folder = grammar("s: \"(\" \"key\"? \")\"\n | \"key\"? ID \";\"\n | ID \"=\"");
    trilith(&folder, "check g.mly", "").says("--> g.mly:9:4");
    let folder = grammar("s: ID | s op s\n\nop: \"+\" | \"*\"");
    trilith(&folder, "check g.mly", "").says("--> g.mly:10:1");
}

#[test]
fn long_names_and_examples_fit_the_page() {
    let name = "a_rule_with_quite_a_long_name";
    let lead = "\"key\" ID ".repeat(5);
    let rules = format!(
        "s: {lead}{name} \";\"\n{name}: ID\n  | {lead}{name}\n  | {lead}{name}\n    \"else\" {name}"
    );
    let folder = grammar(&rules);
    let ran = trilith(&folder, "check --explain g.mly", "").exits(1);
    for line in ran.stderr.lines().chain(folder.read("g.conflicts").lines()) {
        assert!(line.chars().count() <= 100, "{line}");
    }
}

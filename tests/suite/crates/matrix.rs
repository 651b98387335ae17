//! The features of a grammar together: one small language with any set of them, through every entry.
//!
//! Each pair is in one of the sets that always run. `cargo test --workspace --test suite matrix -- --ignored` also
//! tries each pair alone, in every way, which takes three minutes.

use std::process::Command;

use trilith_tests::folder::Folder;

use super::compile;
use crate::trilith;
use Feature::*;

const PROGRAM: &str = include_str!("../../matrix/program.rs");
const MESSAGES: &str = "program: LET NAME NUMBER\n\nA name is followed by `=`.\n";

const WAYS: [&str; 4] = [
    "--backend code",
    "--backend table --standalone",
    "--backend table",
    "--backend code --standalone",
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Feature {
    Glr,
    Tree,
    Contextual,
    Layout,
    Recovery,
    Messages,
    Parameter,
    Generics,
    External,
}

const ALL: [Feature; 9] = [
    Glr, Tree, Contextual, Layout, Recovery, Messages, Parameter, Generics, External,
];

/// External tokens come from a lexer of the program's, unless another feature needs the built-in one.
fn has_lexer(features: &[Feature]) -> bool {
    !features.contains(&External) || features.contains(&Contextual) || features.contains(&Layout)
}

fn grammar(features: &[Feature]) -> String {
    let pick = |feature, with, without| {
        if features.contains(&feature) {
            with
        } else {
            without
        }
    };
    let lexer = r#"%match NUMBER r"[0-9]+" %match NAME r"[a-z]+" %skip r"[ \n]+""#;
    let contextual = r#"%token <String> REGEX r"/[a-z]+/" %contextual REGEX %fallback NAME "let""#;
    let parts = [
        r#"%token <i64> NUMBER %token <String> NAME"#,
        r#"%token LET "let" SET "=" PLUS "+" SLASH "/" OPEN "(" CLOSE ")" COLON ":""#,
        if has_lexer(features) { lexer } else { "" },
        pick(
            Layout,
            r#"%layout END BEGIN_BLOCK END_BLOCK except "(" ")""#,
            r#"%token END ";" BEGIN_BLOCK "{" END_BLOCK "}""#,
        ),
        pick(Contextual, contextual, ""),
        pick(Glr, r#"%glr %token ARROW "=>""#, ""),
        pick(Tree, "%tree", ""),
        pick(External, "%external_tokens <crate::Token>", ""),
        pick(Parameter, "%parameter <log: &mut Vec<String>>", ""),
        pick(
            Generics,
            "%generics <V: From<String>> %start <V> program",
            "%start <String> program",
        ),
        "%type <String> statement sum atom",
        "%%",
        r#"program: all = statement* { all.join(" ").into() }"#,
        r#"statement: "let"; name = NAME; "="; value = sum; END {"#,
        pick(Parameter, "log.push(name.clone());", ""),
        r#"format!("{name}={value}") }"#,
        "| value = sum; END { value }",
        r#"| name = NAME; ":";"#,
        pick(Layout, "END;", ""),
        r#"BEGIN_BLOCK; all = statement+; END_BLOCK { format!("{name}:[{}]", all.join(" ")) }"#,
        pick(Recovery, r#"| error; END { "?".to_string() }"#, ""),
        "sum: a = atom { a }",
        r#"| a = sum; "+"; b = atom { format!("({a}+{b})") }"#,
        r#"| a = sum; "/"; b = atom { format!("({a}/{b})") }"#,
        r#"atom: n = NUMBER { n.to_string() } | name = NAME { name } | "("; a = sum; ")" { a }"#,
        pick(Contextual, "| regex = REGEX { regex }", ""),
        // The parameter is a rule of its own, so that it takes more than one token to tell it from an atom.
        pick(
            Glr,
            r#"| "("; x = parameter; ")"; "=>"; body = atom { format!("<{x}:{body}>") }"#,
            "",
        ),
        pick(Glr, "parameter -> String: name = NAME { name }", ""),
    ];
    parts.join("\n")
}

fn check(features: &[Feature], ways: &[&str]) {
    let folder = Folder::with(&[
        ("parser.mly", &grammar(features)),
        ("parser.messages", MESSAGES),
        ("main.rs", PROGRAM),
    ]);
    let mut arguments = "--edition 2021 -D warnings".to_string();
    for feature in features {
        arguments += &format!(" --cfg {feature:?}").to_lowercase();
    }
    if has_lexer(features) {
        arguments += " --cfg lexer";
    }
    let messages = if features.contains(&Messages) {
        "parser.messages"
    } else {
        ""
    };
    let mut valid_texts = String::new();
    for way in ways {
        println!("{features:?} {way}");
        trilith(&folder, &format!("parser.mly {messages} {way}"), "").exits(0);
        compile(&folder, "rustc", &arguments).exits(0);
        let mut program = Command::new(folder.path("main"));
        valid_texts = folder.run(&mut program, "").exits(0).stdout;
    }
    assert!(valid_texts.starts_with("let a = 1"), "{valid_texts}");
    if has_lexer(features) {
        for text in valid_texts.split_terminator("\u{1e}\n") {
            folder.write("valid", text);
            folder.write("broken", format!("{text}let b 2"));
            trilith(&folder, "interpret parser.mly --text valid", "").exits(0);
            trilith(&folder, "interpret parser.mly --text broken", "").exits(1);
        }
    }
}

#[test]
fn all_features_work_together() {
    check(&ALL, &WAYS[..2]);
}

#[test]
fn all_that_need_no_lexer_work_with_one_of_the_program() {
    let mut features = ALL.to_vec();
    features.retain(|feature| ![Contextual, Layout].contains(feature));
    check(&features, &WAYS[2..]);
}

fn check_pairs(ways: &[&str]) {
    for (index, &first) in ALL.iter().enumerate() {
        for &second in &ALL[index + 1..] {
            check(&[first, second], ways);
        }
    }
}

#[test]
#[ignore = "it compiles 72 programs"]
fn each_pair_works_alone() {
    check_pairs(&WAYS[..2]);
}

#[test]
#[ignore = "it compiles 72 programs"]
fn each_pair_works_alone_in_the_other_ways() {
    check_pairs(&WAYS[2..]);
}

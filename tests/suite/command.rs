//! The `trilith` command: its files, its JSON and its exit status.

use serde_json::json;
use trilith_tests::folder::Folder;

use crate::trilith;

const SUM: &str = "// Café\n%token <i64> INT\n%token PLUS \"+\"\n%left PLUS\n%start <i64> sum\n%start <i64> one\n%%\n\
    sum: n = INT { n }\n  | a = sum; \"+\"; b = sum { let _ = \"é\n\"; a + b }\none: n = INT { n }\n";

fn ambiguous() -> String {
    SUM.replace("%left PLUS", "")
}

#[test]
fn generate_is_the_default_and_writes_beside_the_grammar() {
    let folder = Folder::with(&[("a.b.mly", SUM)]);
    assert_eq!(trilith(&folder, "-v a.b.mly", "").exits(0).stderr, "");
    assert_eq!(folder.names(), ["a.b.automaton", "a.b.mly", "a.b.rs"]);
    trilith(&folder, "generate a.b.mly --dump -o out/p.rs", "").exits(0);
    assert_eq!(folder.read("out/p.automaton"), folder.read("a.b.automaton"));
    trilith(&folder, "a.b.mly --base q.1", "").exits(0);
    assert_eq!(
        trilith(&folder, "a.b.mly -o -", "").stdout,
        folder.read("q.1.rs")
    );
}

#[test]
fn conflicts_stop_generation_but_not_the_dumps() {
    let folder = Folder::with(&[("g.mly", &ambiguous())]);
    trilith(&folder, "-v g.mly", "")
        .exits(1)
        .says("g.mly:9")
        .says("g.conflicts");
    assert_eq!(folder.names(), ["g.automaton", "g.conflicts", "g.mly"]);
    folder.write("g.mly", SUM);
    trilith(&folder, "g.mly", "").exits(0);
    assert_eq!(folder.names(), ["g.automaton", "g.mly", "g.rs"]);
}

#[test]
fn a_failure_leaves_files_whole() {
    let folder = Folder::with(&[
        ("g.mly", SUM),
        ("main.rs", "fn main() {}"),
        ("g.conflicts", "my notes"),
    ]);
    trilith(&folder, "g.mly", "").exits(0);
    let parser = folder.read("g.rs");
    trilith(&folder, "g.mly -o main.rs", "")
        .exits(2)
        .says("did not generate");
    trilith(&folder, "g.mly -o g.mly", "").exits(2);
    folder.write("g.mly", SUM.replace("{ n }", "{ n "));
    trilith(&folder, "g.mly", "").exits(1);
    assert_eq!(
        [
            folder.read("g.rs"),
            folder.read("main.rs"),
            folder.read("g.conflicts")
        ],
        [&parser, "fn main() {}", "my notes"]
    );
    assert_eq!(folder.names().len(), 4);
}

#[test]
fn an_unusable_call_or_file_is_status_2() {
    let folder = Folder::with(&[("g.mly", SUM)]);
    trilith(&folder, "missing.mly", "")
        .exits(2)
        .says("cannot read missing.mly");
    trilith(&folder, "g.mly -o g.mly/p.rs", "")
        .exits(2)
        .says("cannot write");
    for arguments in [
        "",
        "check",
        "--lalr --slr g.mly",
        "--backend fast g.mly",
        "check .",
    ] {
        trilith(&folder, arguments, "").exits(2);
    }
}

#[test]
fn check_gives_figures_and_diagnostics() {
    let folder = Folder::with(&[
        (
            "g.mly",
            &ambiguous().replace("%token PLUS", "%token SPARE PLUS"),
        ),
        ("bad.mly", "%token A\n%%\n?"),
    ]);
    let answer = trilith(&folder, "check --json --explain g.mly", "")
        .exits(1)
        .json();
    assert_eq!(
        [
            &answer["productions"],
            &answer["states"],
            &answer["conflict_states"]
        ],
        [3, 8, 1]
    );
    let keys = ["severity", "message", "file", "line", "column"];
    let first = keys.map(|key| answer["diagnostics"][0][key].clone());
    assert_eq!(
        json!(first),
        json!(["warning", "the token `SPARE` is never used", "g.mly", 3, 8])
    );
    assert_eq!(
        [
            &answer["conflicts"][0]["token"],
            &answer["conflicts"][0]["kind"]
        ],
        ["PLUS", "shift/reduce"]
    );

    let answer = trilith(&folder, "check --json bad.mly", "").exits(1).json();
    assert!(
        answer["states"].is_null() && answer["diagnostics"][0]["line"] == 3,
        "{answer}"
    );
}

#[test]
fn each_construction_is_stronger_than_the_last() {
    let grammars = [
        ("s: A t\nt: B | B C", [1, 0, 0, 0]),
        ("s: l C r | r\nl: A r | B\nr: l", [1, 1, 0, 0]),
        ("s: A x A | B y A | A y B | B x B\nx: C\ny: C", [1, 1, 1, 0]),
    ];
    for (rules, expected) in grammars {
        let folder = Folder::with(&[("g.mly", &format!("%token A B C %start s %%\n{rules}"))]);
        let conflicts = ["--lr0", "--slr", "--lalr", ""]
            .map(|flag| trilith(&folder, &format!("check --json {flag} g.mly"), "").json()["conflict_states"].clone());
        assert_eq!(conflicts, expected, "{rules}");
    }
}

#[test]
fn interpret_answers_each_line() {
    let folder = Folder::with(&[("g.mly", &ambiguous())]);
    let ran = trilith(
        &folder,
        "interpret --json g.mly",
        "one: INT\r\nINT + \"+\"\n\nsum: INT PLUSS",
    )
    .exits(1)
    .says("did you mean `PLUS`");
    let rejected = |at: usize, expected: &str| json!({ "accepted": false, "error_at": at, "expected": [expected] });
    let accepted =
        json!({ "accepted": true, "tree": { "symbol": "one", "children": [{ "symbol": "INT" }] } });
    assert_eq!(
        ran.json_lines(),
        [
            accepted,
            rejected(2, "INT"),
            rejected(0, "INT"),
            rejected(1, "PLUS")
        ]
    );
    trilith(&folder, "interpret g.mly", "INT PLUS INT").exits(0);
}

//! What the commands make of `%glr`.

use std::process::Command;

use serde_json::json;
use trilith_tests::folder::Folder;

use crate::text_checks::with_grammar;
use crate::trilith;

/// `pair` needs two tokens of lookahead, and `sum` is ambiguous.
const RULES: &str = "%token A B C N PLUS\n%start main\n%%\nmain: pair | sum\n\
    pair: A? B B | C? B C\nsum: N | sum PLUS sum";

fn check(declarations: &str) -> Folder {
    Folder::with(&[("g.mly", &format!("{declarations}\n{RULES}"))])
}

#[test]
fn glr_with_names_covers_those_rules_and_what_is_made_inside_them() {
    let ran = trilith(&check("%glr pair"), "check g.mly", "").exits(1);
    assert!(ran.stderr.contains("operators of `sum`") && !ran.stderr.contains("reduce/reduce"));
    trilith(&check("%glr pair %left PLUS"), "check g.mly --strict", "").exits(0);
    trilith(&check("%glr pair %expect 1"), "check g.mly --strict", "").exits(0);
    trilith(&check("%glr main %left PLUS"), "check g.mly", "").exits(1);
    trilith(&check("%glr pairs"), "check g.mly", "")
        .exits(1)
        .says("unknown symbol `pairs`");
    trilith(&check("%glr A"), "check g.mly", "")
        .exits(1)
        .says("`%glr` is for rules");
}

#[test]
fn an_ambiguity_is_a_warning_unless_something_settles_it() {
    trilith(&check("%glr"), "check g.mly", "")
        .exits(0)
        .says("warning[ambiguity]")
        .says("N PLUS N • PLUS N");
    for settled in [
        "%merge sum { |a, _| a }",
        "%allow ambiguity(sum)",
        "%left PLUS",
    ] {
        trilith(
            &check(&format!("%glr {settled}")),
            "check g.mly --strict",
            "",
        )
        .exits(0);
    }
    let ranked = "%token X %glr %start s %% s: a %dprec 1 {} | b {} %dprec 2\na: X\nb: X";
    let folder = Folder::with(&[("g.mly", ranked), ("tie.mly", &ranked.replace('2', "1"))]);
    trilith(&folder, "check g.mly --strict", "").exits(0);
    trilith(&folder, "check tie.mly --strict", "").exits(1);
}

#[test]
fn misuse_is_a_located_error() {
    for (text, message) in [
        ("%% s: X %dprec 1", "`%dprec` needs `%glr`"),
        ("%merge s { f } %% s: X", "`%merge` needs `%glr`"),
        (
            "%glr %merge s { f } %merge s { g } %% s: X",
            "is given a `%merge` twice",
        ),
        (
            "%glr %merge t { f } %% s: t\n%inline t: X",
            "it is `%inline`",
        ),
        ("%glr %% s: X %dprec 99999999999", "too large"),
        ("%glr %% s: X %dprec 1 {} %dprec 2", "two `%dprec`"),
        ("%glr %% s: X | s", "can derive itself"),
        (
            "%glr %left X %% s: e s X | X\ne: %prec X",
            "only where the parser forks",
        ),
    ] {
        let folder = Folder::with(&[("g.mly", &format!("%token X %start s {text}"))]);
        trilith(&folder, "check g.mly", "")
            .exits(1)
            .says(message)
            .says("g.mly:1:");
    }
}

#[test]
fn the_dumps_show_which_conflicts_fork() {
    let folder = check("%glr pair %expect 1");
    let figures = trilith(&folder, "check g.mly -v --json", "")
        .exits(0)
        .json();
    let conflicts = figures["conflicts"].as_array().unwrap();
    let forks: Vec<_> = conflicts
        .iter()
        .map(|each| json!([each["token"], each["forks"]]))
        .collect();
    assert_eq!(forks, [json!(["B", true]), json!(["PLUS", false])]);
    assert_eq!(
        folder
            .read("g.automaton")
            .matches("** The parser forks on")
            .count(),
        1
    );
    assert_eq!(
        folder
            .read("g.conflicts")
            .matches("where the parser forks")
            .count(),
        1
    );
    trilith(&folder, "report g.mly -o g.html", "").exits(0);
    assert!(folder.read("g.html").contains("where the parser forks"));
}

#[test]
fn interpret_reports_an_ambiguity_and_traces_a_fork() {
    let folder = check("%glr");
    let answer = trilith(&folder, "interpret g.mly --json", "N PLUS N PLUS N")
        .exits(1)
        .json();
    let productions = ["sum -> sum PLUS sum"; 2];
    let ambiguous = json!({ "start": 0, "end": 5, "productions": productions });
    assert_eq!(answer, json!({ "accepted": false, "ambiguous": ambiguous }));

    let answer = trilith(&folder, "interpret g.mly --json --trace", "B C")
        .exits(0)
        .json();
    let rows = answer["trace"].as_array().unwrap();
    let first_word = |row: &serde_json::Value| {
        row["action"]
            .as_str()
            .unwrap()
            .split(' ')
            .next()
            .unwrap()
            .to_string()
    };
    let actions: Vec<String> = rows.iter().map(first_word).collect();
    assert_eq!(
        actions.join(" "),
        "fork: shift shift this shift replay: replay: replay: reduce reduce accept"
    );
}

#[test]
fn interpret_lists_the_tokens_that_the_winner_has_read() {
    let folder = with_grammar("forks");
    for (text, wanted) in [
        ("f<a<b>>(x);", ["GREATER", "GREATER"]),
        ("f<a<b>>x;", ["SHIFT", "NAME"]),
    ] {
        let answer = trilith(&folder, "interpret g.mly --json --text -", text)
            .exits(0)
            .json();
        assert_eq!(
            [5, 6].map(|index| &answer["tokens"][index]["symbol"]),
            wanted
        );
    }
}

#[test]
fn the_listed_messages_pass_their_check() {
    let folder = with_grammar("forks");
    let listed = trilith(&folder, "messages list g.mly", "").exits(0).stdout;
    // The first can only be reached through a fork, and the second needs a way round one.
    assert!(listed.contains("program: OPEN CLOSE ARROW OUT\n"));
    assert!(listed.contains("program: OPEN OUT NAME COMMA REGEX\n"));
    folder.write("g.messages", listed);
    trilith(&folder, "messages check g.mly g.messages", "").exits(0);
}

#[test]
fn a_bison_grammar_keeps_its_glr_directives() {
    let grammar = "%glr-parser\n%token X Y\n%%\ns: a %dprec 1 | b %dprec 2 | Y t;\n\
        t: a %merge <both> | b %merge <both>;\na: X;\nb: X;\n";
    let folder = Folder::with(&[("g.y", grammar)]);
    trilith(&folder, "import g.y -o g.mly", "").exits(0);
    let ported = folder.read("g.mly");
    assert!(
        ported.contains("%merge t {") && ported.contains("<both>") && !ported.contains("%expect")
    );
    for file in ["g.y", "g.mly"] {
        trilith(&folder, &format!("check {file} --strict"), "").exits(0);
        let ran = trilith(&folder, &format!("interpret {file}"), "X\nY X\n").exits(0);
        assert!(ran.stdout.starts_with("ACCEPT\ns\n  b\n"), "{}", ran.stdout);
    }
    trilith(&folder, "generate g.mly", "").exits(0);

    folder.write("plain.y", "%token X\n%%\ns: X %dprec 1;");
    trilith(&folder, "check plain.y", "")
        .exits(0)
        .says("no effect without `%glr-parser`");
}

#[test]
fn a_standalone_parser_forks_and_has_that_code_only_if_it_must() {
    let grammar = "%{ pub struct Place(pub String);
        impl From<Ambiguity<u32>> for Place { fn from(found: Ambiguity<u32>) -> Place { Place(format!(\"{:?}\", found.span)) } } %}
        %token <u32> N r\"[0-9]\" %token PLUS \"+\" %location <u32> %error <Place> %start <u32> sum %glr
        %% sum: n = N { n } | a = sum; \"+\"; b = sum { a + b }";
    let main = "#![deny(warnings)]\nmod g;\nfn main() { for text in [\"1+2\", \"1+2+3\"] { match g::sum(g::lex(text)) {
        Ok(sum) => println!(\"{}\", sum), Err(g::ParseError::User { error }) => println!(\"{}\", error.0), Err(_) => {} } } }";
    let folder = Folder::with(&[("g.mly", grammar), ("main.rs", main)]);
    trilith(&folder, "g.mly --standalone", "").exits(0);
    folder
        .run(
            Command::new("rustc").args(["main.rs", "--edition", "2018"]),
            "",
        )
        .exits(0);
    let ran = folder.run(&mut Command::new(folder.path("main")), "");
    assert_eq!(ran.stdout, "3\n0..5\n");

    folder.write("g.mly", grammar.replace("%glr", "%left PLUS"));
    trilith(&folder, "g.mly --standalone", "").exits(0);
    assert!(!folder.read("g.rs").contains("mod forks"));
}

/// All items of such a list are reduced on one token, to links of one node.
#[test]
fn a_long_right_recursive_list_within_a_fork_stays_within_the_limit() {
    let grammar =
        r#"%glr %token A "a" B "b" C "c" %skip " " %start s %% s: x* B | y* C  x: A  y: A"#;
    let folder = Folder::with(&[("g.mly", grammar)]);
    let text = "a ".repeat(30_000) + "c";
    trilith(&folder, "interpret g.mly --format sexp --text -", text).exits(0);
}

//! Mistakes whose first symptom is far from their cause, and what is said of them.

use std::process::Command;

use trilith_tests::folder::{Folder, Ran};

use crate::trilith;

fn run(arguments: &str, rules: &str) -> Ran {
    let grammar = format!("%token A B C D\n%allow unused_token\n%start s\n%%\n{rules}\n");
    trilith(
        &Folder::with(&[("g.mly", &grammar)]),
        &format!("{arguments} g.mly"),
        "",
    )
}

#[test]
fn nested_comments_are_one_error_that_says_why() {
    for rules in [
        "/* old: A /* note */ A */\ns: A",
        "s: A /* | B /* note */ C */",
        "/* old: A /* one */ A\n  | B /* two */ C\nother: C */\ns: A",
    ] {
        let ran = run("check", rules)
            .exits(1)
            .says("do not nest")
            .says("`(* *)`");
        assert_eq!(ran.stderr.matches("error:").count(), 1, "{}", ran.stderr);
    }
    run("check", "/* see src/*.rs */ s: A { /* a /* b */ c */ }").exits(0);
    let ran = run("check", "/* see src/*.rs */ s: A ) /* other */").exits(1);
    assert!(!ran.stderr.contains("nest"), "{}", ran.stderr);
}

#[test]
fn the_help_for_a_missing_type_shows_one_that_fits() {
    for (action, ty) in [
        (r#"println!("a")"#, "()"),
        ("f(); *count += 1", "()"),
        ("names.push(1)", "()"),
        ("if a { f() }", "()"),
        (r#"format!("a")"#, "String"),
        (r#""a""#, "&'static str"),
        ("if a { 1 } else { 2 }", "i64"),
        ("a == b", "i64"),
        ("a <= b", "i64"),
    ] {
        run("generate", &format!("s: A {{ {action} }}"))
            .exits(1)
            .says(&format!("`s -> {ty}:`"));
    }
    run("generate", r#"s: x = list(A { println!("a") }) { x }"#)
        .exits(1)
        .says("`list(-> (): ...)`");
}

#[test]
fn equal_anonymous_rules_are_given_one_name() {
    for (rules, definition) in [
        (
            "s: option(A {()}) B C | option(A { () }) B D",
            "%inline shared: A {()}",
        ),
        ("s: list(A; A) B C | list(A A) B D", "%inline shared: A; A"),
        (
            "s: separated_list(C, A | D) B C | separated_list(C, A | D) B D",
            "%inline shared: A | D",
        ),
        (
            "s: some(A A) B C | some(A A) B D\nsome(X): X | X some(X)",
            "%inline shared: A A",
        ),
        (
            "let s := w(A)\nlet w(X) := list(-> u8: X; B; { 1 }); C; C | list(-> u8: X; B; { 1 }); C; D",
            "let shared(X) -> u8 == X; B; { 1 }",
        ),
    ] {
        run("check", rules)
            .exits(1)
            .says("as one rule, `shared`")
            .says(&format!("+ {definition}\n"));
    }
    let ran = run("check", "s: option(A { 1 }) B C | option(A { 2 }) B D").exits(1);
    assert!(!ran.stderr.contains("shared"), "{}", ran.stderr);
}

#[test]
fn a_call_of_a_lexer_that_is_not_there_says_what_asks_for_it() {
    let folder = Folder::with(&[
        ("g.mly", "%token A \"a\"\n%start s\n%%\ns: A"),
        ("main.rs", "mod g;\nfn main() { g::s(g::lex(\"a\")); }"),
    ]);
    trilith(&folder, "generate --standalone g.mly", "").exits(0);
    let mut rustc = Command::new("rustc");
    rustc.args(["--edition", "2021", "--emit", "metadata", "main.rs"]);
    folder
        .run(&mut rustc, "")
        .exits(1)
        .says("A regex or a `%skip` asks for it");
}

//! What the literals and regexes of a grammar match, and the warnings of those that do not mean what they seem to.

use trilith_runtime::ParseError;
use trilith_tests::folder::{Folder, Ran};

use crate::trilith;

on_both_backends! { escapes:
    #[test]
    fn every_literal_has_rusts_escapes() {
        assert_eq!(parser::lines(parser::lex("w\u{a0}→A⟶w\n")), Ok(vec![4]));
        assert_eq!([ARROW, LETTER].map(|token| token.to_string()), ["→", "A"]);
        let Err(ParseError::UnrecognizedToken { expected, .. }) = parser::lines(parser::lex("ww")) else {
            panic!("the second word is wrong");
        };
        assert_eq!(expected[0], "\"→\"");
    }

    #[test]
    fn the_eof_token_can_be_real_text() {
        for text in ["w\nA", "w\nA\n"] {
            assert_eq!(parser::lines(parser::lex(text)), Ok(vec![1, 2]));
        }
    }
}

fn run(arguments: &str, declarations: &str, rules: &str, input: &str) -> Ran {
    let grammar = format!("{declarations}\n%start s\n%%\ns: {rules}\n");
    let folder = Folder::with(&[("g.mly", &grammar), ("input", input)]);
    trilith(&folder, arguments, input)
}

/// Checks a grammar that has the one token `T`, and fails on a warning.
fn check(declarations: &str) -> Ran {
    run("check --strict g.mly", declarations, "T", "")
}

#[test]
fn two_spellings_are_one_alias() {
    let tokens = r#"%token T "\u{2192}" U "a\x20b""#;
    for sentence in [r#""→" "a b""#, r#""\u{2192}" "\x61 b""#, "→ U"] {
        run("interpret g.mly", tokens, "T U", sentence).exits(0);
    }
    run("interpret g.mly", tokens, "T U", r#""\u{2193}" U"#).exits(1);
    check(r#"%token T "A" U "\x41""#)
        .exits(1)
        .says("is given twice");
    check(r#"%token T U "A" %allow unused_token("\x41")"#).exits(0);

    let folder = Folder::with(&[
        ("g.mly", "%token T \"→\"\n%start s\n%%\ns: T T"),
        ("g.messages", "s: \"\\u{2192}\" T T\n\nOne too many.\n"),
    ]);
    trilith(&folder, "generate g.mly g.messages", "").exits(0);
    assert!(folder.read("g.rs").contains("One too many."));
}

#[test]
fn an_unknown_escape_is_warned_of_and_keeps_its_backslash() {
    check(r#"%token T "a\qb""#)
        .exits(1)
        .says(r"unknown escape `\q`")
        .says("g.mly:1:12");
    check(r#"%token T "t" %match T "\u{d800}""#)
        .exits(1)
        .says("unknown escape");
    check(r#"%token T "t" %skip "\x80""#)
        .exits(1)
        .says("unknown escape");
    run(
        "interpret g.mly --text input",
        r#"%token T "\/" %skip " ""#,
        r#""\/""#,
        r" \/",
    )
    .exits(0);
}

#[test]
fn import_writes_rusts_escapes() {
    let bison = "%token BELL \"\\a\" A \"\\101\" SAME \"A\"\n%%\ns: \"\\a\" \"\\101\" \"A\" '\\f';";
    let ocaml = "%token A \"\\065\"\n%start <unit> s\n%%\ns: \"\\065\" { () }";
    for (name, text, alias) in [
        ("g.y", bison, r#"BELL "\u{7}""#),
        ("g.y", bison, r#""\u{c}""#),
        ("g.mly", ocaml, r#"A "A""#),
    ] {
        let folder = Folder::with(&[(name, text)]);
        let ported = trilith(&folder, &format!("import {name}"), "")
            .exits(0)
            .stdout;
        assert!(ported.contains(alias), "{ported}");
        folder.write("new.mly", ported);
        trilith(&folder, "check --strict new.mly", "").exits(0);
    }
}

#[test]
fn the_alias_of_the_eof_token_is_lexed_only_where_it_is_text() {
    let accepts = |end: &str, rules: &str, text: &str| {
        let declarations = format!(
            "%token W \"w\" {end}\n%skip r\"\\s\"\n%eof {}",
            end.split(' ').next().unwrap()
        );
        run("check --strict g.mly", &declarations, rules, "").exits(0);
        run("interpret g.mly --text input", &declarations, rules, text).status == Some(0)
    };
    for alias in ["", "<eof>", "EOF", "end of file"] {
        let end = format!("END {alias:?}");
        assert!(accepts(&end, "terminated(W, END)+", "w"));
        assert_eq!(
            accepts(&end, "terminated(W, END)+", &format!("w{alias}")),
            alias.is_empty()
        );
    }
    assert!(!accepts(r#"EOF "end""#, "W EOF", "w end"));
    assert!(accepts(r#"END "end""#, "W END", "w end"));
    assert!(accepts(r#"SEMI ";""#, "terminated(W, SEMI)+", "w; w"));
    assert!(accepts(r#"NL "\n""#, "terminated(W, NL)+", "w\nw"));
    // The token comes only last here, so the `%skip` keeps the line ends.
    assert!(accepts(r#"NL "\n""#, "W+ NL", "w\nw\n\n"));
    assert!(accepts(
        r#"NL "\n" %match NL"#,
        "terminated(W, NL)+",
        "w\nw"
    ));
}

#[test]
fn a_dropped_alias_of_the_eof_token_is_warned_of_if_the_rules_go_on() {
    for alias in ["$", "#", "<br>"] {
        let dropped = format!("%token W \"w\" D {alias:?}\n%skip \" \"\n%eof D");
        for rules in [
            "terminated(W, D)+",
            "separated_list(D, W)",
            "line W\nline: W D",
        ] {
            run("check --strict g.mly", &dropped, rules, "")
                .exits(1)
                .says("add `%match D`");
        }
        for rules in ["W+ D", "terminated(W+, D)", "W s | D"] {
            run("check --strict g.mly", &dropped, rules, "").exits(0);
        }
        let matched = format!("{dropped}\n%match D");
        let rules = "terminated(W, D)+";
        run("check --strict g.mly", &matched, rules, "").exits(0);
        let text = format!("w {alias} w");
        run("interpret g.mly --text input", &matched, rules, &text).exits(0);
    }
}

#[test]
fn a_part_of_a_lazy_regex_that_can_never_match_is_named() {
    let rule = |regex: &str| check(&format!("%token T r##\"{regex}\"##"));
    for (regex, part) in [
        (r#""(.*?)"|"""(?s:.*?)""""#, r#""""(?s:.*?)""""#),
        (r#"b?("(.*?)"|"""(.*?)""")"#, r#""""(.*?)""""#),
        (r"<|<=|/\*.*?\*/", "<="),
        (r"'(.|\\.)*?'", r"\\."),
        (r"//.*?", ".*?"),
    ] {
        rule(regex)
            .exits(1)
            .says(&format!("`{part}` can never match"));
    }
    for regex in [
        r#""""(?s:.*?)"""|"(.*?)""#,
        r"<(.|\n|\r)*?>",
        r"'(\\.|.)*?'",
        "<|<=",
        r"#[ \t]*?.*?\n",
    ] {
        rule(regex).exits(0);
    }
}

#[test]
fn a_regex_without_its_r_is_warned_of() {
    for (declaration, fix) in [
        (r#"%token <i64> T "[0-9]+""#, r#"r"[0-9]+""#),
        (r#"%token T "[a-z_]""#, r#"r"[a-z_]""#),
        (r#"%token <u8> T "\\d+""#, r#"r"\d+""#),
        (r#"%token <bool> T "true|false""#, r#"r"true|false""#),
        (r#"%token <bool> T "(true|false)""#, r#"r"(true|false)""#),
        (r#"%token <u8> T "[[:digit:]]+""#, r#"r"[[:digit:]]+""#),
        (r#"%token T "t" %skip "( |\t)+""#, r#"r"( |\t)+""#),
        (r#"%token T %match T "'[^\"]*'""#, r##"r#"'[^"]*'"#"##),
        (r#"%token T "t" %skip "\s+""#, r#"r"\s+""#),
        (r#"%token T "t" %skip "[ \t\n]""#, r#"r"[ \t\n]""#),
        (r#"%token T "t" %skip "//.*""#, r#"r"//.*""#),
    ] {
        check(&format!("{declaration} %skip \" \""))
            .exits(1)
            .says("looks like a regex")
            .says(fix);
    }
    check(r#"%token <i64> T "number" %skip " ""#)
        .exits(1)
        .says("which is no `i64`");
    for alias in [
        "[]",
        "[*]",
        "[->]",
        ".*",
        "||",
        "a|b",
        r"\\section",
        r"\\d",
        "(*",
        "**",
        "[[",
        "[no-std]",
    ] {
        check(&format!("%token T \"{alias}\" %skip \" \"")).exits(0);
    }
    check(r#"%token <i64> T "[0-9]+""#)
        .exits(1)
        .says("the grammar has no lexer");
    // These aliases only describe their tokens.
    check(r#"%token <int> T "[0-9]+""#).exits(0);
    check(r#"%token <i64> T "[0-9]+" %external_tokens <Word>"#).exits(0);
    check(r#"%token <i64> T "[0-9]+" %allow quoted_regex(T)"#).exits(0);
    run(
        "check --strict g.mly",
        r#"%token <i64> T "[0-9]+" U"#,
        "T U",
        "",
    )
    .exits(0);
    check(r#"%token <i64> T "[0-9]+" r"[0-9]+""#).exits(0);
    check(r#"%token <i64> T "number" %match T r"[0-9]+""#).exits(0);
}

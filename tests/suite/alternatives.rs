//! A `%fallback` that some text needs draws no warning.

use trilith_tests::folder::Folder;

use crate::trilith;

/// Whether `"key"` is said never to fall back to `ID`, under each construction.
fn is_warned(declarations: &str, rules: &str) -> [bool; 4] {
    let grammar = format!(
        "%token ID r\"[a-z]+\" KEY \"key\" A \"a\" B \"b\" C \"c\"\n%allow unused_token\n\
         %fallback ID KEY\n{declarations}\n%start main\n%%\n{rules}"
    );
    let folder = Folder::with(&[("g.mly", &grammar)]);
    ["", "--canonical", "--lalr", "--slr"].map(|flag| {
        let ran = trilith(&folder, &format!("check {flag} g.mly"), "").exits(0);
        ran.stderr.contains("never falls back to `ID`")
    })
}

#[test]
fn a_keyword_that_is_taken_wherever_a_name_is_never_falls_back() {
    for rules in [
        "main: KEY",
        "main: name+\nname: ID | KEY",
        "main: A ID | A B? KEY",
    ] {
        assert_eq!(is_warned("", rules), [true; 4], "{rules}");
    }
}

#[test]
fn merged_lookaheads_do_not_hide_a_place_that_takes_only_the_name() {
    for rules in [
        // One state reduces `x` on both tokens, but after `b` only a name can follow.
        "main: A x ID | A x KEY | B x ID\nx: C",
        // The state after `c` reduces on the keyword, which can come only after `a`.
        "main: A x KEY | A y | B x | B y\nx: C\ny: C ID",
    ] {
        assert_eq!(is_warned("", rules), [false; 4], "{rules}");
    }
}

#[test]
fn a_fallback_applies_where_only_the_end_of_its_chain_is_taken() {
    assert_eq!(is_warned("%fallback A ID", "main: KEY A"), [false; 4]);
}

#[test]
fn a_fallback_applies_where_precedence_forbids_the_keyword() {
    let rules = "main: A | main KEY main | main ID main";
    assert_eq!(is_warned("%left KEY\n%left ID", rules), [true; 4]);
    assert_eq!(is_warned("%nonassoc KEY\n%left ID", rules), [false; 4]);
}

#[test]
fn a_keyword_that_is_shadowed_in_only_one_of_its_modes_gets_no_warning() {
    let grammar = r#"
        %token ID r"[a-z]+" QUOTE "'" -> push(quoted)
        %mode quoted
        %token TEXT
        %match TEXT "key" -> pop
        %mode main quoted
        %token KEY "key"
        %fallback ID KEY
        %start main
        %%
        main: KEY ID QUOTE TEXT"#;
    let folder = Folder::with(&[("g.mly", grammar)]);
    trilith(&folder, "check --strict g.mly", "").exits(0);
}

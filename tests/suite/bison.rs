//! `.y` files mean what they mean to Bison. The verdicts here are those of Bison 3.8.2.

use trilith_tests::folder::Folder;

use crate::trilith;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Verdict {
    Accepted,
    Warning,
    Error,
}
use Verdict::{Accepted, Error, Warning};

/// The warnings that any grammar can get, such as `unused_token` and `never_reduced`, do not count.
fn verdict(arguments: &str, grammar: &str) -> Verdict {
    let folder = Folder::with(&[("g.y", grammar)]);
    let ran = trilith(&folder, &format!("check {arguments} g.y"), "");
    if ran.stderr.lines().any(|line| line.starts_with("error")) {
        ran.exits(1).says("--> g.y:");
        return Error;
    }
    let said = ran.exits(0).stderr;
    if said.contains("warning[bison]") || said.contains("warning[empty_language]") {
        Warning
    } else {
        Accepted
    }
}

fn assert_verdicts(expected: Verdict, grammars: &[&str]) {
    for grammar in grammars {
        assert_eq!(verdict("--lalr", grammar), expected, "{grammar}");
    }
}

/// Which sentences are accepted, which must be the same after `import`.
fn accepted(grammar: &str, sentences: &[&str]) -> Vec<bool> {
    let folder = Folder::with(&[("g.y", grammar)]);
    let answers = interpret(&folder, "g.y", sentences);
    trilith(&folder, "import g.y -o g.mly", "").exits(0);
    trilith(&folder, "check g.mly", "").exits(0);
    assert_eq!(interpret(&folder, "g.mly", sentences), answers, "{grammar}");
    answers
}

fn interpret(folder: &Folder, arguments: &str, sentences: &[&str]) -> Vec<bool> {
    let arguments = format!("interpret --json {arguments}");
    let answers = trilith(folder, &arguments, sentences.join("\n")).json_lines();
    let is_accepted = |answer: &serde_json::Value| answer["accepted"] == true;
    answers.iter().map(is_accepted).collect()
}

#[test]
fn the_end_token_is_the_end_however_it_is_declared() {
    for (declarations, end) in [
        ("%token END 0", "END"),
        ("%token END 00", "END"),
        ("%token <int> END 0X0 _(\"eof\")", "\"eof\""),
        ("%precedence END 0", "END"),
        ("%token END \"eof\" %left END 0x00", "\"eof\""),
        ("%token YYEOF 0 \"eof\"", "\"eof\""),
        ("%nonassoc YYEOF", "YYEOF"),
        ("", "YYEOF"),
    ] {
        let grammar = format!("{declarations} %% s: 'a' {end};");
        assert_eq!(accepted(&grammar, &["a", "a a"]), [true, false]);
    }
    let ordinary = "%token END 0 YYEOF %% s: 'a' YYEOF;";
    assert_eq!(accepted(ordinary, &["a", "a YYEOF"]), [false, true]);
    let only_a_level = "%token END 0 \"eof\" %left \"eof\" %% s: 'a';";
    assert_eq!(accepted(only_a_level, &["a"]), [true]);
}

#[test]
fn conflicts_are_counted_by_kind_and_by_production() {
    let cut_off = "%expect 0 %left 'a' %% s: t 'a' | 'a' 'a' u; t: 'a'; u: u u | 'b';";
    assert_verdicts(
        Accepted,
        &[
            "%expect 1 %% s: s s %expect 1 | 'a';",
            "%expect 5 %expect 1 %% s: s s %expect 3 %expect 1 | 'a' %expect 0;",
            "%expect 0x1 %% s: s s %expect 01 | 'a';",
            "%expect 1 %% s: {} %expect 1 'a' | 'a';",
            "%expect 1 %% s: 'a' | 'a' YYEOF;",
            "%glr-parser %expect-rr 2 %% s: a | b | c; a: 'a' %expect-rr 2; b: 'a'; c: 'a';",
            cut_off,
        ],
    );
    assert_verdicts(
        Warning,
        &[
            "%% s: s s %expect 1 | 'a';",
            "%expect-rr 5 %% s: a | b; a: 'a'; b: 'a';",
        ],
    );
    assert_verdicts(
        Error,
        &[
            "%expect 1 %expect 0 %% s: s s | 'a';",
            "%expect 1 %% s: s s | 'a' %expect 1;",
            "%expect 1 %% s: {} 'a' %expect 1 | 'a';",
            "%expect 1 %% s: a | b; a: 'a'; b: 'a';",
            "%expect 0 %expect-rr 1 %% s: a | b; a: 'a'; b: 'a';",
            "%glr-parser %expect-rr 1 %% s: s s | 'a';",
            "%expect 2147483648 %% s: 'a';",
            &format!("%define lr.keep-unreachable-state {cut_off}"),
        ],
    );
}

#[test]
fn counts_may_be_those_of_the_automaton_that_bison_builds() {
    let rules = "%% s: 'a' x 'c' | 'b' y 'c' | 'a' y 'd' | 'b' x 'd'; x: 'e'; y: 'e';";
    let grammar = format!("%glr-parser %expect-rr 2 {rules}");
    assert_eq!(verdict("", &grammar), Accepted);
    assert_eq!(verdict("--canonical", &grammar), Error);
    let for_ielr = format!("%define lr.type ielr {grammar}");
    assert_eq!(verdict("", &for_ielr), Error);
}

#[test]
fn what_bison_accepts_is_accepted() {
    assert_verdicts(
        Accepted,
        &[
            "#line 5 \"g.m4\"\n%%\n#line 7\ns:\n#line 9\n'a';",
            "%token <std::map<a,\n  b->c>> A %% s: A;",
            "%token 'a' 97 \"letter\" %% s: \"letter\";",
            "%term A %binary B %% s: A B;",
            "%start s t %% s: 'a'; t: 'b';",
            "%% s: A; %token A; %no-default-prec; %code {};",
            "%% s[r]: 'a'[x] <int>{}[y] 'b' ;; | %empty {}",
            "%% s: 'a' { <% } { %> '}' 'ab}' r\"\\\" }\" /* /* } */ };",
            "%% s: 'a' { // \\\n } \n /\\\n* } *\\\n/ \"\\\n\" };",
            "%{ \"%}\" /* %} */ %} %% s: 'a'; %% {",
            "%% s: 'a' %prec X;",
        ],
    );
    assert_verdicts(
        Warning,
        &[
            "%nterm t %% s: 'a' | t;",
            "%type <int> t %% s: 'a';",
            "%token A \"a\" %token A \"b\" %% s: A \"b\";",
            "%token A \"a\" B \"a\" %% s: A B;",
            "%token A, B %% s: A B;",
            "%start s s %% s: 'a';",
            "%pure_parser %% s: 'a';",
            "%output = \"g.c\" %% s: 'a';",
            "%define lr.type \"ielr\" %% s: 'a';",
            "%% s: 'a' <int>{};",
        ],
    );
}

#[test]
fn what_bison_refuses_is_an_error_with_a_place() {
    assert_verdicts(
        Error,
        &[
            "%% s: 'a'; YYEOF: 'b';",
            "%% s: 'a' YYEOF; YYEOF: 'b';",
            "%% s: 'a'; YYUNDEF: 'b';",
            "%% s: 'a'; YYerror: 'b';",
            "%token END 0 %% s: 'a' YYEOF;",
            "%token END 0 STOP 0x0 %% s: END STOP;",
            "%token A 97 %% s: A 'a';",
            "%token A 300 %left A 301 %% s: A;",
            "%token A \"a\" 1 %% s: A;",
            "%token A \"a\" \"b\" %% s: A;",
            "%token A 1B %% s: A;",
            "%token <a> A %type <a> A %% s: A;",
            "%token <a> %% s: 'a';",
            "%left A %% s: 'a'; A: 'b';",
            "%nterm t 5 %% s: t; t: 'a';",
            "%nterm t %% s: t;",
            "%% s: 'a' | t unknown; t: t 'b';",
            "%% s: 'a' %prec t; t: 'b';",
            "%% s: 'a' %prec 'a' %prec 'b';",
            "%% s: %empty 'a';",
            "%% s: '\\0';",
            "%% s: '\\400';",
            "%% s: \"\\q\";",
            "%% s: '';",
            "%debug %% s: 'ab';",
            "%% s: 'a'; %expect 0;",
            "%% s: A; %token A t: A;",
            "%% s: 'a' { 1'000 };",
            "%% s: 'a'; %% /* open",
            " #line 5\n%% s: 'a';",
            "%define lr.type lr0 %% s: 'a';",
            "%define lr.type lalr %define lr.type ielr %% s: 'a';",
            "%debug yes %% s: 'a';",
            "%glr_parser %% s: 'a';",
        ],
    );
}

#[test]
fn literals_have_the_escapes_of_c() {
    let characters = r"%% s: 'A' '\101' '\x41' '\u0041' '\U00000041' '\?' '\377';";
    assert_eq!(accepted(characters, &["A A A A A ? ÿ"]), [true]);
    let strings = r#"%token E "\303\251" %% s: E "\a\x21";"#;
    assert_eq!(accepted(strings, &["é \u{7}!"]), [true]);
    // Two spellings of a string are two tokens, so there is no conflict.
    assert_eq!(accepted(r#"%% s: "A" | "\101" | 'b';"#, &["b"]), [true]);
}

#[test]
fn the_reduction_that_wins_is_bisons() {
    // The rule for an action comes just before its production.
    let midrule = "%% s: t 'a' 'x' | {} 'a' 'y' | {} 'b' 'y' | u 'b' 'x'; t: ; u: ;";
    let sentences = ["a x", "a y", "b x", "b y"];
    assert_eq!(accepted(midrule, &sentences), [false, true, false, true]);

    // `u` beats the shift, and then `t` is first.
    let unranked = "%left 'b' %% s: t 'b' 'x' | u 'b' 'y' | 'a' 'b' | 'c' u 'b' 'y' | 'c' 'a' 'b';
        t: 'a'; u: 'a' %prec 'b';";
    let folder = Folder::with(&[("g.y", unranked)]);
    let answers = interpret(&folder, "g.y", &["a b x", "a b y", "a b", "c a b y"]);
    assert_eq!(answers, [true, false, false, true]);
    let import = trilith(&folder, "import g.y", "").exits(0);
    import.says("Bison reduces `t -> \"a\"`");
}

#[test]
fn with_no_default_prec_only_prec_ranks_a_production() {
    let declarations = "%no-default-prec %nonassoc '<' %left error";
    let unranked = format!("{declarations} %% e: e '<' e | 'n';");
    assert_eq!(accepted(&unranked, &["n < n < n"]), [true]);
    assert_verdicts(Accepted, &[&format!("%expect 1 {unranked}")]);
    let ranked = format!("{declarations} %% e: e '<' e %prec '<' | 'n';");
    assert_eq!(accepted(&ranked, &["n < n < n"]), [false]);
    let restored = format!("{unranked} %default-prec;");
    assert_eq!(accepted(&restored, &["n < n < n"]), [false]);
}

#[test]
fn a_fix_under_no_default_prec_adds_prec() {
    let rule = "e: 'n' | e '*' e | e '+' e;";
    let folder = Folder::with(&[("g.y", &format!("%no-default-prec\n%%\n{rule}\n"))]);
    trilith(&folder, "check g.y", "")
        .exits(1)
        .says("+ %left '+'")
        .says("+ e: 'n' | e '*' e %prec '*' | e '+' e %prec '+';");
}

#[test]
fn a_fix_may_rank_literals_that_nothing_declares() {
    let grammar = "%expect 6\n%%\ne: e '+' e %expect 2 | e '*' e | '-' e | 'n';\n";
    let folder = Folder::with(&[("g.y", grammar)]);
    trilith(&folder, "check --explain g.y", "").exits(0);
    let advice = folder.read("g.conflicts");
    for line in ["+ %precedence '-'", "+ %expect 0", "e '+' e %expect 0 |"] {
        assert!(advice.contains(line), "no {line:?} in:\n{advice}");
    }
}

#[test]
fn grmtools_has_its_own_directives() {
    let grammar = r##"
        %token SPARE
        %epp PLUS "+"
        %epp 'TIMES' "+"
        %expect-rr 1
        %expect-unused SPARE Dead
        %%
        E -> u8: A "PLUS" 'TIMES' { r#"}"# } | B 'PLUS' { /* /* } */ */ };
        A -> (): 'N'; B -> (): "N"; Dead -> (): ;
    "##;
    assert_eq!(accepted(grammar, &["N + TIMES"]), [true]);
    let folder = Folder::with(&[("g.y", grammar)]);
    let imported = trilith(&folder, "import g.y", "").exits(0).stdout;
    assert!(imported.contains("%token PLUS \"+\" TIMES \"TIMES\""));
    let said = trilith(&folder, "check g.y", "").exits(0).stderr;
    assert!(
        !said.contains("`SPARE`") && !said.contains("`Dead`"),
        "{said}"
    );
    assert_verdicts(Accepted, &["%token INT %% s: 'INT' INT;"]);
    assert_verdicts(Error, &["%epp NONE \"x\" %% s: 'a';"]);
}

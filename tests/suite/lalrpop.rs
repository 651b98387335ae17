//! `.lalrpop` files through the command. Their ports have snapshots in `tests/imports`, and `tests/lalrpop` runs those beside
//! LALRPOP's parsers.

use trilith_tests::folder::{self, Folder};
use trilith_tests::user::Crate;

use crate::trilith;

fn example(stem: &str) -> String {
    std::fs::read_to_string(folder::root().join(format!("tests/imports/lalrpop_{stem}.lalrpop")))
        .unwrap()
}

/// The rules of the port of a grammar, on one line.
fn ported(rules: &str) -> String {
    let folder = Folder::with(&[("g.lalrpop", &format!("grammar;\n{rules}"))]);
    let port = trilith(&folder, "import g.lalrpop", "").exits(0).stdout;
    port.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_ports_to(rules: &str, wanted: &str) {
    let port = ported(rules);
    assert!(port.contains(wanted), "{port}");
}

#[test]
fn a_crate_is_ported_by_following_the_instructions() {
    let grammar = "#![allow(unused_parens)]\ngrammar(scale: i64);\n\
        pub Sum: i64 = { <a:Sum> \"+\" <b:Num> => (a + b), #[cfg(feature = \"minus\")] <a:Sum> \"-\" <b:Num> => a - b, Num };\n\
        Num: i64 = { r\"[0-9]+\" => <>.parse::<i64>().unwrap() * scale, ! => 0 };\n";
    let user = Crate::new("ported", 2021, "", &[("src/calc.lalrpop", grammar)]);
    let instructions = trilith(&user.folder, "import src/calc.lalrpop -o src/calc.mly", "")
        .exits(0)
        .stderr;
    let added = |part: &str| {
        let mut lines = instructions
            .lines()
            .filter_map(|line| line.strip_prefix("  + "));
        lines.find(|line| line.contains(part)).unwrap()
    };
    user.folder
        .write("build.rs", format!("fn main() {{ {} }}", added("generate")));
    let main = "fn main() { let scale = 2; for text in [\"1 + 2\", \"5 - 1\"] { println!(\"{:?}\", CALL); } }";
    user.folder.write(
        "src/main.rs",
        added("parser_mod").to_string() + &main.replace("CALL", added("calc::sum")),
    );
    user.folder.write(
        "Cargo.toml",
        user.folder.read("Cargo.toml") + "[features]\nminus = []\n",
    );

    let ran = user.run().exits(0);
    assert_eq!(ran.stdout, "Ok(6)\nErr(InvalidToken { location: 2 })\n");
    assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
    assert_eq!(
        user.cargo("run --features minus", &[]).exits(0).stdout,
        "Ok(6)\nOk(8)\n"
    );
}

#[test]
fn the_port_has_the_automaton_of_the_original_and_all_of_its_comments() {
    for stem in ["actions", "lexer", "tokens", "generics"] {
        let original = example(stem);
        let folder = Folder::with(&[("g.lalrpop", &original)]);
        trilith(&folder, "import g.lalrpop -o g.mly", "").exits(0);
        for (flags, strict) in [("", "--strict"), ("--features unused,extra-words", "")] {
            let figures = |file: &str| {
                trilith(&folder, &format!("check {file} {flags}"), "")
                    .exits(0)
                    .stdout
            };
            assert_eq!(figures("g.lalrpop"), figures(&format!("g.mly {strict}")));
        }
        let port = folder.read("g.mly");
        for (_, comment) in original.lines().filter_map(|line| line.split_once("//")) {
            assert!(port.contains(comment), "{comment}");
        }
    }
}

#[test]
fn files_as_windows_saves_them_give_the_same_port() {
    let original = example("actions");
    let windows = format!("\u{feff}{}", original.replace('\n', "\r\n"));
    let folder = Folder::with(&[("a/g.lalrpop", &original), ("b/g.lalrpop", &windows)]);
    folder.write(
        "c/g.lalrpop",
        windows
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>(),
    );
    let port = |name: &str| {
        trilith(&folder, &format!("import {name}/g.lalrpop"), "")
            .exits(0)
            .stdout
    };
    assert_eq!([port("b"), port("c")], [port("a"), port("a")]);
}

#[test]
fn the_workbench_reads_the_original() {
    let folder = Folder::with(&[("g.lalrpop", &example("actions"))]);
    assert!(
        trilith(&folder, "analyze g.lalrpop", "")
            .exits(0)
            .stdout
            .contains("Comma(Number)")
    );
    assert!(
        trilith(&folder, "report g.lalrpop -o -", "")
            .exits(0)
            .stdout
            .contains("Sum5")
    );
    trilith(&folder, "interpret g.lalrpop --text -", "sum 1 + 2 ;").exits(0);
    trilith(&folder, "generate g.lalrpop", "")
        .exits(2)
        .says("trilith import");
}

#[test]
fn a_conflict_is_shown_in_the_original_and_fixed_in_the_port() {
    let grammar =
        "grammar;\npub Sum: u8 = {\n    <a:Sum> \"+\" <b:Sum> => a + b,\n    \"1\" => 1,\n};\n";
    let folder = Folder::with(&[("g.lalrpop", grammar)]);
    trilith(&folder, "check g.lalrpop", "")
        .exits(1)
        .says("g.lalrpop:3:");
    trilith(&folder, "fix g.lalrpop", "")
        .exits(1)
        .says("trilith import");
    assert_eq!(folder.read("g.lalrpop"), grammar);

    trilith(&folder, "import g.lalrpop -o g.mly", "")
        .exits(0)
        .says("1 conflict");
    assert!(!folder.read("g.mly").contains("%expect"));
    trilith(&folder, "fix g.mly", "").exits(0);
    trilith(&folder, "import g.lalrpop -o g.mly", "")
        .exits(2)
        .says("--force");
}

#[test]
fn a_position_is_replaced_only_where_its_name_can_mean_nothing_else() {
    let action = |code: &str| format!("pub S: T = <l:@L> \"a\" <r:@R> => {code};");
    for (code, wanted) in [
        ("f(l..r, x.l)", "{ f($loc, x.l) }"),
        ("f(l..r + 1)", "{ f($startpos..$endpos + 1) }"),
        ("(l..r).len()", "{ ($loc).len() }"),
        (
            "T { l, end: r, r: 1 }",
            "{ T { l: $startpos, end: $endpos, r: 1 } }",
        ),
        ("vec![l]", "{ vec![$startpos] }"),
    ] {
        assert_ports_to(&action(code), wanted);
    }
    for code in [
        "{ let l = l + 1; l }",
        "x.map(|l| l)",
        "match l { l => l }",
        "if a == B { l } else { 0 }",
        "own!(l)",
        "format!(\"{l}\")",
        "{ for l in 0..l {} }",
        "Box::new(move || l)",
    ] {
        assert_ports_to(&action(code), "{ let l = $startpos;");
    }
}

#[test]
fn lists_that_are_written_alike_are_one_rule() {
    let rules = "pub S: () = { (\"a\" \"b\" \"c\")+ \"x\", Triples<\"b\"> \"y\" };\nTriples<T> = (\"a\" T \"c\")+ \"a\" \"z\";";
    let folder = Folder::with(&[("g.lalrpop", &format!("grammar;\n{rules}"))]);
    trilith(&folder, "import g.lalrpop -o g.mly", "").exits(0);
    trilith(&folder, "check --strict g.mly", "").exits(0);
}

#[test]
fn names_give_way_to_keywords_functions_and_each_other() {
    assert_ports_to("pub Expr: u8 = \"a\" => expr();", "%start parse_expr");
    assert_ports_to(
        "pub S = Error `a b`; Error = \"a\"; `a b` = \"b\";",
        "error_rule: | a = \"a\" { a } a_b:",
    );
    assert_ports_to(
        "pub S = HTTPRequest HttpRequest; HTTPRequest = \"a\"; HttpRequest = \"b\";",
        "http_request_rule:",
    );
}

#[test]
fn absurd_grammars_are_refused_at_a_limit() {
    for (rules, limit) in [
        (
            format!("pub S = {}\"a\"{};", "(".repeat(50_000), ")".repeat(50_000)),
            "nesting",
        ),
        (format!("pub S = \"a\"{};", "+".repeat(50_000)), "nesting"),
        (
            format!(
                "pub S: u8 = <{}a{}:\"a\"> => 1;",
                "(".repeat(1_000),
                ")".repeat(1_000)
            ),
            "nesting",
        ),
        (
            "pub S = \"a\"; Unused = M<\"a\">; M<T> = { T, M<(T T)> };".to_string(),
            "call-size",
        ),
    ] {
        let folder = Folder::with(&[("g.lalrpop", &format!("grammar;\n{rules}"))]);
        trilith(&folder, "import g.lalrpop", "")
            .exits(1)
            .says("g.lalrpop:2")
            .says(&format!("--limit {limit}=N"));
    }
}

#[test]
fn what_would_not_compile_is_pointed_out() {
    let grammar = "grammar;\npub Text: usize = { \"a\" => 1, r\"<.*>\" => TextParser::new().parse(&<>[1..2]).unwrap() };";
    for (edition, is_old) in [("", true), ("edition = \"2021\"", false)] {
        let manifest = format!("[package]\n{edition}");
        let folder = Folder::with(&[("Cargo.toml", &manifest), ("src/g.lalrpop", grammar)]);
        let remarks = trilith(&folder, "import src/g.lalrpop", "").exits(0).stderr;
        assert!(
            remarks.contains("no such type\n --> src/g.lalrpop:2:42"),
            "{remarks}"
        );
        assert_eq!(remarks.contains("edition 2018"), is_old);
    }
}

#[test]
fn a_position_at_the_end_of_a_group_gets_a_warning() {
    let warns = |group: &str| {
        let grammar = format!(
            "grammar;\npub S: () = () {group} \"z\" => ();\n#[inline] Gap: usize = <@L> \"g\"?;"
        );
        let folder = Folder::with(&[("g.lalrpop", &grammar)]);
        trilith(&folder, "import g.lalrpop", "")
            .exits(0)
            .stderr
            .contains("warning[port]")
    };
    assert!(warns(r#"("a" Gap)?"#));
    assert!(!warns(r#"("a" Gap "b")?"#));
}

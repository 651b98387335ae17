//! Crates outside the repository, built by Cargo.

use std::path::Path;

use trilith_tests::folder;
use trilith_tests::user::Crate;

const GRAMMAR: &str = "%token <i64> INT\n%token PLUS\n%left PLUS\n%start <i64> sum\n%%\nsum:\n  | n = INT { n }\n  | a = sum; PLUS; b = sum { a + b }\n";
const MAIN: &str = "trilith_runtime::parser_mod!(parser);\n\
    fn main() { use parser::Token::*; print!(\"{}\", parser::sum([INT(2), PLUS, INT(3)]).unwrap()); }";

fn one_line_crate(name: &str, grammar: &str) -> Crate {
    Crate::new(
        name,
        2024,
        "trilith_build::generate(\"src/parser.mly\");",
        &[("src/parser.mly", grammar), ("src/main.rs", MAIN)],
    )
}

#[test]
fn a_type_error_shows_its_place_in_the_grammar() {
    let user = one_line_crate(
        "type-error",
        &GRAMMAR.replace("{ a + b }", "{\n    let text: String = a;\n    b }"),
    );
    user.run()
        .exits(101)
        .says("mismatched types")
        .says("parser.mly:9");
    let padding = "0 + ".repeat(60);
    user.folder.write(
        "src/parser.mly",
        GRAMMAR.replace("{ n }", &format!("{{ missing + {padding} n }}")),
    );
    user.run().exits(101).says("parser.mly:7");
}

#[test]
fn a_conflict_fails_the_build_until_it_is_mended() {
    let user = one_line_crate("conflict", &GRAMMAR.replace("%left PLUS", ""));
    let ran = user.run().exits(101).says("src/parser.mly:8");
    assert!(!ran.stderr.contains("panicked"), "{}", ran.stderr);
    let conflicts = Path::new(
        ran.stderr
            .split_whitespace()
            .find(|word| word.ends_with("parser.conflicts"))
            .unwrap(),
    );
    assert!(conflicts.exists() && conflicts.with_extension("automaton").exists());

    user.folder.write(
        "src/parser.mly",
        GRAMMAR.replace("%token PLUS", "%token PLUS SPARE"),
    );
    assert_eq!(
        user.run()
            .exits(0)
            .says("src/parser.mly:2:13: the token `SPARE` is never used")
            .stdout,
        "5"
    );
    assert!(!conflicts.exists() && !conflicts.with_extension("automaton").exists());

    user.cargo("build", &[("TRILITH_DUMP", "dumps")]).exits(0);
    assert!(
        user.folder
            .read("dumps/parser.automaton")
            .contains("sum -> sum . PLUS sum")
    );
}

#[test]
fn only_what_matters_regenerates() {
    let script = "trilith_build::Config::new(\"src/parser.mly\").file(\"more.mly\").vendor(\"copy.rs\").generate();";
    let main = GRAMMAR.replace("{ n }", "{ n * FACTOR }");
    let files = [
        ("src/parser.mly", &*main),
        ("more.mly", "%{ const FACTOR: i64 = 1; %} %%"),
        ("src/main.rs", MAIN),
    ];
    let user = Crate::new("stale", 2024, script, &files);
    assert_eq!(user.run().exits(0).stdout, "5");

    user.folder.write("notes.txt", "unrelated");
    assert!(!user.run().exits(0).stderr.contains("Compiling stale"));

    user.folder
        .write("more.mly", "%{ const FACTOR: i64 = 10; %} %%");
    assert_eq!(user.run().exits(0).stdout, "50");

    assert!(user.folder.read("copy.rs").contains("fn state_0"));
    user.folder.write(
        "build.rs",
        user.folder.read("build.rs").replace(
            ".generate()",
            ".backend(trilith_build::Backend::Table).generate()",
        ),
    );
    assert_eq!(user.run().exits(0).stdout, "50");
    assert!(!user.folder.read("copy.rs").contains("fn state_0"));
}

#[test]
fn an_ignored_failure_leaves_no_old_parser() {
    let script = "_ = trilith_build::Config::new(\"src/parser.mly\").run();";
    let user = Crate::new(
        "ignored",
        2024,
        script,
        &[("src/parser.mly", GRAMMAR), ("src/main.rs", MAIN)],
    );
    user.run().exits(0);
    user.folder.write("src/parser.mly", "%%");
    user.run().exits(101).says("parser.rs");
}

#[test]
fn two_grammars_of_one_name_clash_unless_one_is_renamed() {
    let script = "trilith_build::generate(\"my dir/a/g.mly\"); trilith_build::Config::new(\"my dir/b/g.mly\").generate();";
    let main = MAIN.replace(
        "(parser);",
        "(pub parser, \"g-2\"); trilith_runtime::parser_mod!(g);",
    );
    let files = [
        ("my dir/a/g.mly", GRAMMAR),
        ("my dir/b/g.mly", &GRAMMAR.replace("a + b", "a * b")),
        ("src/main.rs", &main),
    ];
    let user = Crate::new("clash", 2024, script, &files);
    user.run()
        .exits(101)
        .says("my dir/a/g.mly and my dir/b/g.mly would both");
    user.folder.write(
        "build.rs",
        user.folder
            .read("build.rs")
            .replace(").generate()", ").name(\"g-2\").generate()"),
    );
    assert_eq!(user.run().exits(0).stdout, "6");
}

#[test]
fn the_test_grammars_compile_in_edition_2021_without_warnings() {
    let grammars = folder::plain_grammars();
    let script: String = grammars
        .iter()
        .map(|path| format!("trilith_build::generate({path:?});"))
        .collect();
    let modules: String = grammars
        .iter()
        .map(|path| {
            format!(
                "trilith_runtime::parser_mod!(pub {});",
                path.file_stem().unwrap().display()
            )
        })
        .collect();
    let library = format!("#![deny(warnings)] #![forbid(unsafe_code)] {modules}");
    Crate::new("old-edition", 2021, &script, &[("src/lib.rs", &library)])
        .cargo("check", &[])
        .exits(0);
}

#[test]
fn a_parser_needs_no_std() {
    let library = "#![no_std] #![deny(warnings, missing_docs)] //! A crate.\n trilith_runtime::parser_mod!(/** A parser. */ pub parser);";
    let grammar = GRAMMAR.replace("n = INT { n }", "all = INT+ { all.iter().sum() }");
    let script = "trilith_build::generate(\"src/parser.mly\");";
    Crate::new(
        "no-std",
        2024,
        script,
        &[("src/parser.mly", &grammar), ("src/lib.rs", library)],
    )
    .cargo("check", &[])
    .exits(0);
}

/// With `--target`, Cargo builds the script for the host and the crate for the target, as in any cross build.
#[test]
fn a_member_of_a_workspace_builds_for_a_named_target() {
    let user = one_line_crate("member", GRAMMAR);
    for name in ["Cargo.toml", "build.rs", "src/parser.mly", "src/main.rs"] {
        user.folder.write(
            &format!("crates/member/{name}"),
            user.folder.read(name).replace("[workspace]", ""),
        );
        std::fs::remove_file(user.folder.path(name)).unwrap();
    }
    user.folder.write(
        "Cargo.toml",
        "[workspace]\nresolver = \"3\"\nmembers = [\"crates/*\"]\n[profile.dev]\ndebug = false",
    );
    let version = user.cargo("-vV", &[]).stdout;
    let run = format!(
        "run --target {}",
        version
            .lines()
            .find_map(|line| line.strip_prefix("host: "))
            .unwrap()
    );
    assert_eq!(user.cargo(&run, &[]).exits(0).stdout, "5");
    assert!(
        !user
            .cargo(&run, &[])
            .exits(0)
            .stderr
            .contains("Compiling member")
    );
    user.folder.write(
        "crates/member/src/parser.mly",
        GRAMMAR.replace("a + b", "a * b"),
    );
    assert_eq!(user.cargo(&run, &[]).exits(0).stdout, "6");
}

#[test]
fn a_parser_that_the_script_no_longer_writes_is_gone() {
    let user = one_line_crate("renamed", GRAMMAR);
    user.run().exits(0);
    let script = user.folder.read("build.rs");
    user.folder.write("src/other.mly", GRAMMAR);
    user.folder
        .write("build.rs", script.replace("parser.mly", "other.mly"));
    user.run().exits(101).says("parser.rs");
    user.folder.write("build.rs", script);
    assert_eq!(user.run().exits(0).stdout, "5");
}

#[test]
fn an_old_and_strict_crate_builds_with_no_warning() {
    let header = "%{\n//! Sums.\n#![allow(dead_code)]\nfn spare() {}\n%}\n";
    let main = format!(
        "//! A crate.\n#![deny(warnings, missing_docs)] #![forbid(unreachable_pub)]\n{MAIN}"
    );
    let user = Crate::new(
        "old-version",
        2018,
        "trilith_build::generate(\"src/parser.mly\");",
        &[
            ("src/parser.mly", &format!("{header}{GRAMMAR}")),
            ("src/main.rs", &main.replace("(parser)", "(pub parser)")),
        ],
    );
    let manifest = user.folder.read("Cargo.toml");
    user.folder.write(
        "Cargo.toml",
        manifest.replace("[workspace]", "rust-version = \"1.60\"\n[workspace]"),
    );
    assert_eq!(user.run().exits(0).stdout, "5");
}

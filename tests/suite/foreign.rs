//! Grammars in other languages, as they are and imported. `imports` has them beside their snapshots.

use trilith_tests::folder::{self, Folder};
use trilith_tests::user::Crate;

use crate::trilith;

fn with_sample(name: &str) -> Folder {
    let folder = Folder::with(&[]);
    folder.write(
        name,
        std::fs::read(folder::root().join("tests/imports").join(name)).unwrap(),
    );
    folder
}

fn figures(folder: &Folder, arguments: &str) -> [u64; 3] {
    let answer = trilith(folder, &format!("check --json {arguments}"), "").json();
    ["productions", "states", "conflict_states"]
        .map(|key| answer[key].as_u64().unwrap_or_else(|| panic!("{answer}")))
}

#[test]
fn figures_are_those_of_the_original_tool_before_and_after_import() {
    // The first are from `bison -v`, less its rule and state for the end marker. The states of the others
    // are from `menhir --lalr -la 1` on the imported files.
    for (name, expected) in [
        ("bison.y", [17, 34, 1]),
        ("grmtools.y", [6, 12, 0]),
        ("textbook.bnf", [10, 24, 0]),
        ("ocaml.mly", [16, 27, 0]),
    ] {
        let folder = with_sample(name);
        trilith(&folder, &format!("import {name} -o new.mly"), "").exits(0);
        assert_eq!(figures(&folder, "--lalr new.mly"), expected, "{name}");
        if name != "ocaml.mly" {
            assert_eq!(
                figures(&folder, &format!("--lalr {name}")),
                expected,
                "{name}"
            );
        }
    }
}

#[test]
fn an_import_compiles_as_a_recogniser() {
    let user = Crate::new(
        "imported",
        2024,
        "for stem in [\"bison\", \"grmtools\", \"textbook\", \"ocaml\"] { trilith_build::generate(format!(\"{stem}.mly\")); }",
        &[],
    );
    let mut main = "#![deny(warnings)] #![allow(unused_variables)]".to_string();
    for name in ["bison.y", "grmtools.y", "textbook.bnf", "ocaml.mly"] {
        let stem = name.split('.').next().unwrap();
        user.folder.write(
            &format!("{stem}.mly"),
            trilith(&with_sample(name), &format!("import {name}"), "")
                .exits(0)
                .stdout,
        );
        main += &format!("trilith_runtime::parser_mod!({stem});");
    }
    user.folder.write(
        "src/main.rs",
        main + "fn main() { use grmtools::Token::*; print!(\"{:?}\", grmtools::Expr([INT, PLUS, INT])); }",
    );
    assert_eq!(user.run().exits(0).stdout, "Ok(())");
}

#[test]
fn an_edited_import_is_not_overwritten() {
    let folder = with_sample("textbook.bnf");
    folder.write("other.bnf", "a -> b");
    trilith(&folder, "import other.bnf -o g.mly", "").exits(0);
    trilith(&folder, "import textbook.bnf -o g.mly", "").exits(0);
    folder.write(
        "g.mly",
        folder.read("g.mly").replacen("{ () }", "{ work() }", 1),
    );
    trilith(&folder, "import textbook.bnf -o g.mly", "")
        .exits(2)
        .says("--force");
    assert!(folder.read("g.mly").contains("work()"));
    trilith(&folder, "import textbook.bnf -o g.mly --force", "").exits(0);
}

#[test]
fn they_can_be_interpreted_but_not_generated() {
    let folder = with_sample("bison.y");
    assert_eq!(
        trilith(&folder, "interpret --json bison.y", "NUMBER + NUMBER '\\n'").json()["accepted"],
        true
    );
    trilith(&folder, "bison.y", "")
        .exits(2)
        .says("trilith import");
}

#[test]
fn bison_has_its_own_meaning() {
    // The reduction of `b` loses to the shift and is gone before `a` beats it, which Menhir calls a conflict.
    let rules = "%token X Y\n%left LOW\n%left Y\n%left HIGH\n%start s\n%%\ns: b Y | a Y X | X Y Y;\nb: X %prec LOW;\na: X %prec HIGH;\n";
    let useless = "%%\ns: 'a' | 'b' never;\nnever: 'c' never;";
    let unranked = "%no-default-prec\n%left '+'\n%%\ne: e '+' e | 'n';";
    let folder = Folder::with(&[
        ("g.y", rules),
        ("g.mly", rules),
        ("useless.Y", useless),
        ("unranked.y", unranked),
    ]);
    assert_eq!(
        [figures(&folder, "g.y")[2], figures(&folder, "g.mly")[2]],
        [0, 1]
    );
    assert_eq!(figures(&folder, "useless.Y"), [1, 3, 0]);
    assert_eq!(figures(&folder, "unranked.y"), [2, 5, 1]);
}

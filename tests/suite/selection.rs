//! `--only`: parsers that have some of their functions.

use std::process::Command;

use trilith_tests::folder::{self, Folder};

use crate::trilith;

const GRAMMAR: &str = r#"%token <u32> N r"[0-9]+"
%token PLUS "+"
%skip r" "
%start <u32> sum number
%%
sum: n = number { n } | a = sum; "+"; b = number { a + b }
number: n = N { n }
"#;

fn run(folder: &Folder) -> String {
    let arguments = ["main.rs", "--edition", "2018"];
    folder
        .run(Command::new("rustc").args(arguments), "")
        .exits(0);
    folder
        .run(&mut Command::new(folder.path("main")), "")
        .stdout
}

#[test]
fn a_parser_of_few_functions_gives_the_results_of_the_whole_one() {
    let main = r#"#![deny(warnings)]
        mod whole; mod code; mod table; mod text;
        macro_rules! results { ($parser:ident) => {
            ["1 + 2", "1 +", "1 2", "1 ? 2"].map(|text| {
                $parser::sum($parser::lex(text)).map_err(|error| $parser::render_error(&error, "in", text))
            })
        } }
        fn main() {
            assert_eq!(results!(code), results!(whole));
            assert_eq!(results!(table), results!(whole));
            let broken = "1 + + 2";
            assert_eq!(text::sum_from_str(broken).render("in", broken), whole::sum_from_str(broken).render("in", broken));
            print!("{:?} {:?}", results!(code)[0], text::sum_from_str(broken).value);
        }"#;
    let folder = Folder::with(&[("g.mly", GRAMMAR), ("main.rs", main)]);
    for flags in [
        "-o whole.rs",
        "-o code.rs --only sum,lex,render_error --backend code",
        "-o table.rs --only sum,lex --only render_error --backend table",
        "-o text.rs --only sum_from_str",
    ] {
        trilith(&folder, &format!("g.mly --standalone {flags}"), "").exits(0);
    }
    assert_eq!(run(&folder), "Ok(3) Some(3)");

    let (whole, code) = (folder.read("whole.rs"), folder.read("code.rs"));
    assert!(code.contains("--standalone --only sum,lex,render_error\n"));
    for part in [
        "pub fn number(",
        "pub fn sum_repairing(",
        "IncrementalParser",
        "mod repair",
        "DETAILS",
    ] {
        assert!(whole.contains(part) && !code.contains(part), "{part}");
    }
    assert!(!folder.read("text.rs").contains("pub fn lex"));
}

#[test]
fn each_entry_compiles_alone() {
    let folder = Folder::with(&[]);
    let mut library = "#![deny(warnings)]\n".to_string();
    for (grammar, suffixes) in [
        ("trees", &["", "_tree", "_incremental"][..]),
        ("indented", &["", "_from_str"]),
        ("lalrpop_recovery", &["", "_recovering"]),
        ("spans", &["", "_repairing"]),
    ] {
        let paths = folder::plain_grammars();
        let path = paths
            .iter()
            .find(|path| path.ends_with(format!("{grammar}.mly")));
        let path = path.unwrap().display();
        let refusal = trilith(&folder, &format!("{path} --only nothing -o -"), "").exits(1);
        let (_, functions) = refusal.stderr.split_once("its functions are `").unwrap();
        let (start, _) = functions.split_once('`').unwrap();
        for suffix in suffixes {
            let name = format!("{grammar}{suffix}");
            let call = format!("{path} --standalone --only {start}{suffix} -o {name}.rs");
            trilith(&folder, &call, "").exits(0);
            library += &format!("pub mod {name};\n");
        }
    }
    folder.write("lib.rs", library);
    let arguments = [
        "lib.rs",
        "--crate-type=lib",
        "--edition=2024",
        "--emit=metadata",
    ];
    folder
        .run(Command::new("rustc").args(arguments), "")
        .exits(0);
}

#[test]
fn a_name_that_the_parser_lacks_is_an_error() {
    let folder = Folder::with(&[("g.mly", GRAMMAR)]);
    for (names, message) in [
        ("sum_from_string", "did you mean `sum_from_str`?"),
        (
            "sum,sum_recovering",
            "`only` asks for `sum_recovering`, which this parser does not have",
        ),
        ("lex", "`only` asks for no function that parses"),
    ] {
        let ran = trilith(&folder, &format!("g.mly --only {names}"), "").exits(1);
        assert!(ran.stderr.contains(message), "{}", ran.stderr);
        assert!(ran.stderr.contains("g.mly:4:"), "{}", ran.stderr);
        assert!(!folder.path("g.rs").exists());
    }
}

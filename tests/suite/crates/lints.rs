//! Generated code under the lints and the editions that a user's crate may choose.

use trilith_tests::folder::{self, Folder};

use super::{WAYS, compile};
use crate::trilith;

/// Lints that a crate can forbid, which leaves no way to allow them.
const FORBIDDEN: &str = "unsafe_code, unused_qualifications, missing_docs, missing_debug_implementations, \
    unused_results, elided_lifetimes_in_paths, trivial_casts, trivial_numeric_casts, explicit_outlives_requirements, \
    unused_import_braces, unused_extern_crates, macro_use_extern_crate";

/// The actions of the test grammars do not heed every lint, so this goes by whether a line is the user's.
#[test]
#[ignore = "it is slow, so `.ci/run` runs it"]
fn no_generated_line_sets_off_a_lint_in_any_edition() {
    let folder = Folder::with(&[]);
    let contested = "%{ #![allow(unused)]\nuse super::*;\npub use core::cmp::*;\n\
        fn f(_: Token, _: Lexer<'_>) { one(core::iter::empty::<Token>()); }\n\
        #[cfg(any())] fn g() { one(); Token::Other; }\n%}\n%skip r\" \"\n%token A \"a\"\n\
        %start one\n%%\none: A {}\n";
    folder.write("contested.mly", contested);
    folder.write("tree.mly", "%tree\n%%\n");
    let ways = [&WAYS[..], &["tree.mly --backend table"]].concat();
    let mut grammars = folder::plain_grammars();
    grammars.push(folder.path("contested.mly"));
    let mut modules = Vec::new();
    for path in grammars {
        let stem = path.file_stem().unwrap().display().to_string();
        let text = std::fs::read_to_string(&path).unwrap();
        let needs_2021 = ["try_from", "try_into", "c\"}"]
            .iter()
            .any(|code| text.contains(code));
        for (index, way) in ways.iter().enumerate() {
            // The copy of the runtime is the same for each.
            if *way == "--standalone"
                && !["contested", "lalrpop_recovery", "lexing", "trees"].contains(&&*stem)
            {
                continue;
            }
            if way.contains("tree") && text.contains("%location <Place") {
                continue;
            }
            let arguments = format!("{} {way} -o {stem}{index}.rs", path.display());
            if trilith(&folder, &arguments, "").status != Some(0) {
                assert!(way.contains("ll1"), "{arguments}");
            } else {
                modules.push((format!("mod {stem}{index};\n"), needs_2021));
            }
        }
    }
    let warned = "unreachable_pub, single_use_lifetimes, unused_lifetimes, redundant_lifetimes, let_underscore_drop, \
        missing_copy_implementations, variant_size_differences, unnameable_types, rust_2018_idioms, \
        rust_2021_compatibility, rust_2024_compatibility, clippy::pedantic, clippy::nursery, clippy::unwrap_used, \
        clippy::expect_used, clippy::panic, clippy::indexing_slicing, clippy::unreachable";
    for (tool, edition) in [("rustc", 2018), ("clippy-driver", 2024)] {
        let mut library = format!("//! A crate.\n#![warn({warned}, {FORBIDDEN})]\n");
        for (module, needs_2021) in &modules {
            if edition > 2018 || !needs_2021 {
                library += module;
            }
        }
        folder.write("main.rs", library);
        let flags =
            format!("--crate-type=lib --emit=metadata --error-format=short --edition={edition}");
        let ran = compile(&folder, tool, &flags);
        let is_generated = |warning: &&str| {
            let mut parts = warning.split(':');
            let (Some(file), Some(Ok(line))) =
                (parts.next(), parts.next().map(str::parse::<usize>))
            else {
                return false;
            };
            !folder
                .read(file)
                .lines()
                .nth(line - 1)
                .unwrap()
                .contains(".mly:")
        };
        let generated: Vec<&str> = ran.stderr.lines().filter(is_generated).collect();
        assert!(generated.is_empty(), "{}", generated.join("\n"));
        ran.exits(0);
    }
}

#[test]
fn a_crate_may_forbid_lints_and_have_no_std_in_edition_2018() {
    let grammar = "%tree\n%token <&str> WORD r\"[a-z]+\"\n%skip r\" \"\n%start words\n%%\nwords: all = WORD* { (all, $span) }";
    let library = format!(
        "//! A crate.\n#![no_std] #![deny(warnings)] #![forbid({FORBIDDEN})]\n/** Words. */ pub mod parser;"
    );
    let folder = Folder::with(&[("parser.mly", grammar), ("main.rs", &library)]);
    for way in WAYS {
        trilith(&folder, &format!("parser.mly {way}"), "").exits(0);
        compile(
            &folder,
            "rustc",
            "--crate-type=lib --emit=metadata --edition=2018",
        )
        .exits(0);
    }
}

//! Grammars of absurd sizes. Every command gives a result, or a refusal that names its limit.

use trilith_tests::folder::Folder;

use crate::trilith;

fn grammar(rules: &str) -> Folder {
    Folder::with(&[(
        "g.mly",
        &format!("%token A B\n%allow unused_token\n%start <()> r0\n%%\n{rules}"),
    )])
}

/// The rules `r0` to `r{length}`. In `link`, `THIS` and `NEXT` stand for their names.
fn chain(length: usize, link: &str, last: &str) -> String {
    let rule = |index: usize| {
        link.replace("THIS", &format!("r{index}"))
            .replace("NEXT", &format!("r{}", index + 1))
    };
    (0..length)
        .map(rule)
        .chain([last.replace("THIS", &format!("r{length}"))])
        .collect::<Vec<_>>()
        .join("\n")
}

fn refuses(folder: &Folder, commands: &[&str], limit: &str) {
    for command in commands {
        trilith(folder, &format!("{command} g.mly"), "A")
            .exits(1)
            .says("g.mly:")
            .says(&format!("--limit {limit}=N"));
    }
}

const COMMANDS: [&str; 6] = [
    "generate",
    "analyze",
    "interpret",
    "sample",
    "report",
    "messages list",
];

#[test]
fn deep_arguments_are_refused() {
    let folder = grammar(&format!(
        "r0: {}A{}",
        "option(".repeat(50_000),
        ")".repeat(50_000)
    ));
    refuses(&folder, &COMMANDS, "nesting");
    refuses(&folder, &["import"], "nesting");
}

#[test]
fn deep_braces_are_read() {
    let folder = grammar(&format!(
        "r0: A {}{}",
        "{".repeat(200_000),
        "}".repeat(200_000)
    ));
    trilith(&folder, "g.mly", "").exits(0);
    trilith(&folder, "import g.mly", "").exits(0);
}

#[test]
#[ignore = "it is slow, so `.ci/run` runs it"]
fn a_long_chain_of_rules_has_a_parser_but_no_table() {
    let folder = grammar(&chain(50_000, "THIS: NEXT", "THIS: A"));
    trilith(&folder, "g.mly", "").exits(0);
    refuses(&folder, &["analyze --table"], "output");
}

#[test]
fn what_doubles_is_refused() {
    refuses(
        &grammar(&format!(
            "r0: x(A)\nx(X): r1(X)\n{}",
            doubling("THIS(X): NEXT(pair(X, X))", "THIS(X): X")
        )),
        &COMMANDS,
        "call-size",
    );
    refuses(
        &grammar(&format!(
            "r0: r1\n{}",
            doubling("%inline THIS: NEXT NEXT", "%inline THIS:")
        )),
        &["generate"],
        "inlining",
    );
    refuses(
        &grammar(&chain(60, "THIS: NEXT NEXT", "THIS:")),
        &["generate", "sample", "interpret --repair"],
        "expansion",
    );
    refuses(
        &grammar(&chain(60, "THIS: NEXT NEXT", "THIS: A")),
        &["messages list"],
        "output",
    );
}

fn doubling(link: &str, last: &str) -> String {
    chain(60, link, last)
        .split_once('\n')
        .unwrap()
        .1
        .to_string()
}

#[test]
fn a_long_production_has_a_parser_but_no_dump() {
    let folder = grammar(&format!("r0: {}", "A ".repeat(10_000)));
    trilith(&folder, "g.mly", "").exits(0);
    refuses(
        &folder,
        &[
            "check -v",
            "generate --backend code",
            "report",
            "messages list",
        ],
        "output",
    );
}

#[test]
fn an_exponential_automaton_is_refused() {
    let rule = |own: usize| {
        let others: String = (0..30)
            .filter(|&other| other != own)
            .map(|other| format!(" | a{other} x{own}"))
            .collect();
        format!("s -> x{own}\nx{own} -> b{own}{others}\n")
    };
    let folder = Folder::with(&[("g.bnf", &(0..30).map(rule).collect::<String>())]);
    trilith(&folder, "check g.bnf --limit states=5000", "")
        .exits(1)
        .says("--limit states=N");
}

#[test]
fn transitions_and_sets_count_as_well_as_states() {
    let folder = grammar(&chain(1_000, "THIS: NEXT", "THIS: B"));
    refuses(&folder, &["check --limit automaton=10000"], "automaton");
}

#[test]
fn a_file_is_refused_for_its_size_or_left_after_many_errors() {
    let folder = grammar(&"r0: )\n".repeat(1_000));
    assert_eq!(
        trilith(&folder, "check g.mly", "")
            .exits(1)
            .stderr
            .matches("error:")
            .count(),
        300
    );
    trilith(&folder, "check g.mly --limit file-size=1000", "")
        .exits(2)
        .says("--limit file-size=N");
}

#[test]
fn an_error_in_a_very_long_line_gives_its_place_and_not_the_line() {
    let ran = trilith(
        &grammar(&format!("r0: {}C", "A ".repeat(10_000))),
        "check g.mly",
        "",
    )
    .exits(1)
    .says("g.mly:5:20005");
    assert!(ran.stderr.len() < 200, "{}", ran.stderr);
}

#[test]
fn the_limits_that_are_fixed_are_named_too() {
    let patterns: String = (0..700)
        .map(|index| format!("%pattern p{index} r\"a(?&p{})\"\n", index + 1))
        .collect();
    let condition = format!("{}feature = \"x\"{}", "not(".repeat(33), ")".repeat(33));
    for (declarations, limit) in [
        (
            format!("{patterns}%pattern p700 r\"a\" %token B r\"(?&p0)\""),
            "600 levels",
        ),
        (format!("#[cfg({condition})] %token B"), "32 levels"),
    ] {
        let folder = Folder::with(&[(
            "g.mly",
            &format!("{declarations} %token A \"x\" %start s %% s: A"),
        )]);
        trilith(&folder, "g.mly", "")
            .exits(1)
            .says("g.mly:")
            .says(limit);
    }
}

#[test]
fn a_long_chain_of_flat_rules_that_bind_names_is_refused() {
    let rules = chain(1_500, "THIS [@flat]: in_THIS = A NEXT", "THIS: A");
    let folder = Folder::with(&[("g.mly", &format!("%tree %token A %start r0 %%\n{rules}"))]);
    trilith(&folder, "g.mly", "")
        .exits(1)
        .says("g.mly:1:1")
        .says("too many names");
}

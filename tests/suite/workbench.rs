//! The chart parser, the notations of trees, `sample` and `report`.

use std::collections::BTreeSet;

use proptest::prelude::*;
use serde_json::Value;
use trilith_tests::folder::Folder;
use trilith_tests::random::{Grammar, Random};
use trilith_tests::reference::{Move, Reference};

use crate::random::{answer, lines, seeded};
use crate::trilith;

#[test]
fn trees_are_counted_without_being_listed() {
    let folder = Folder::with(&[
        ("g.bnf", "s -> s + s | n"),
        ("cycle.bnf", "s -> s | n | t t x\nt -> ε | x"),
    ]);
    let sum = |terms: usize| {
        trilith(
            &folder,
            "interpret --all --json g.bnf",
            vec!["n"; terms].join(" + "),
        )
        .exits(0)
    };
    assert_eq!(
        [1, 3, 10].map(|terms| sum(terms).json()["count"].clone()),
        [1, 2, 4_862]
    );
    assert!(
        sum(51)
            .stdout
            .contains("\"count\":1978261657756160653623774456,")
    );
    let ran = trilith(
        &folder,
        "interpret --all --trees 9 --format sexp g.bnf",
        "n + n + n + n",
    )
    .says("with 5 trees");
    assert_eq!(ran.stdout.lines().collect::<BTreeSet<_>>().len(), 5);

    let ran = trilith(&folder, "interpret --all --format sexp cycle.bnf", "n")
        .exits(0)
        .says("infinitely many");
    assert_eq!(ran.stdout, "(s n)\n(s (s n))\n(s (s (s n)))\n");
}

#[test]
fn a_long_list_is_no_trouble_in_any_notation() {
    let (folder, sentence) = (
        Folder::with(&[("g.bnf", "s -> a s | ε")]),
        "a ".repeat(30_000),
    );
    for flags in [
        "--all --format sexp",
        "--ll1 --format json",
        "--format dot",
        "--format xml",
    ] {
        assert!(
            trilith(&folder, &format!("interpret g.bnf {flags}"), &sentence)
                .exits(0)
                .stdout
                .len()
                > 90_000
        );
    }
}

#[test]
fn names_stay_text_in_trees_and_reports() {
    let folder = Folder::with(&[("g.bnf", "s -> '</script><b>' | '\"&' <two words> | s s")]);
    let tree = |notation: &str| {
        trilith(
            &folder,
            &format!("interpret g.bnf --format {notation}"),
            "\"& two words",
        )
        .exits(0)
        .stdout
    };
    assert_eq!(tree("sexp"), "(s \"\\\"&\" \"two words\")\n");
    assert!(
        tree("xml").contains("name=\"&#34;&#38;\"") && tree("dot").contains("label=\"\\\"&amp;\"")
    );

    trilith(&folder, "report g.bnf", "").exits(0);
    let page = folder.read("g.html");
    assert_eq!(
        (page.matches("</script>").count(), page.contains("><b></")),
        (2, false)
    );
    assert!(page.contains("id=\"conflict-0\"") && page.contains("class=\"railroad\""));
    assert!(page == trilith(&folder, "report g.bnf -o -", "").stdout);
    trilith(&folder, "report g.bnf -o g.bnf", "")
        .exits(2)
        .says("did not generate");
}

#[test]
fn samples_have_the_length_or_say_why_not() {
    let folder = Folder::with(&[("g.bnf", "s -> ( s ) s | ε"), ("none.bnf", "s -> a s")]);
    let sample =
        |flags: &str| trilith(&folder, &format!("sample g.bnf --count 2 {flags}"), "").exits(0);
    assert_eq!(
        sample("--length 5000").stdout.split_whitespace().count(),
        10_000
    );
    assert_eq!(
        sample("--length 7")
            .says("nearest length")
            .stdout
            .split_whitespace()
            .count(),
        12
    );
    assert_eq!(sample("--seed 1").stdout, sample("--seed 1").stdout);
    assert_ne!(sample("--seed 1").stdout, sample("--seed 2").stdout);
    trilith(&folder, "sample none.bnf", "")
        .exits(1)
        .says("found no sentence");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    #[ignore = "it is slow, so `.ci/run` runs it"]
    fn on_a_grammar_without_conflicts_every_parser_agrees_with_the_reference(seed: u64) {
        let mut grammars = (0..).map(|step: u64| Grammar::new((seed & !1).wrapping_add(2 * step)));
        let grammar = grammars.find(|grammar| !Reference::new(grammar).has_conflicts).unwrap();
        let (reference, folder) = (Reference::new(&grammar), Folder::with(&[("g.mly", &grammar.text("", |_| String::new()))]));
        let sentences = grammar.sentences(&mut Random(seed), 20, 10);
        let expected: Vec<Value> = sentences.iter().map(|sentence| answer(&grammar, reference.parse(sentence))).collect();
        for flag in ["", "--all", "--ll1"] {
            let ran = trilith(&folder, &format!("interpret --json g.mly {flag}"), lines(&sentences));
            let mut answers = ran.json_lines();
            for answer in answers.iter_mut().filter(|answer| flag == "--all" && answer["accepted"] == true) {
                let object = answer.as_object_mut().unwrap();
                prop_assert!(object.remove("count").unwrap() == 1 && object.remove("trees").is_some());
            }
            prop_assert!(answers == expected || flag == "--ll1" && ran.stderr.contains("is not LL(1)"), "{flag}");
        }

        let mut used = BTreeSet::new();
        for line in trilith(&folder, "sample --cover g.mly", "").stdout.lines() {
            let sentence: Vec<usize> = line.split_whitespace().map(|name| name[1..].parse().unwrap()).collect();
            used.extend(reference.parse(&sentence).unwrap().into_iter().filter_map(|step| if let Move::Reduce(id) = step { Some(id) } else { None }));
        }
        prop_assert_eq!(used.len(), grammar.productions.len());
    }
}

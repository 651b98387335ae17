//! Explanations of conflicts, and their fixes. `conflicts` has grammars beside their snapshots.

use proptest::prelude::*;
use serde_json::Value;
use trilith_tests::explanations::{Productions, apply};
use trilith_tests::folder::{self, Folder};
use trilith_tests::random::Grammar;

use crate::trilith;

fn explain(folder: &Folder, arguments: &str) -> Value {
    let answer = trilith(
        folder,
        &format!("check -v --json --base dump {arguments}"),
        "",
    )
    .json();
    Productions::of(&folder.read("dump.automaton")).check(&answer);
    answer
}

fn with_sample(name: &str) -> (Folder, String) {
    let text = std::fs::read_to_string(folder::root().join("tests/conflicts").join(name)).unwrap();
    (Folder::with(&[(name, &text)]), text)
}

#[test]
fn the_common_conflicts_are_one_entry_each_with_a_fix_that_works() {
    let samples = [
        ("dangling_else.mly", "ambiguous"),
        ("operators.mly", "ambiguous"),
        ("one_more_operator.mly", "ambiguous"),
        ("application.mly", "ambiguous"),
        ("operator_rule.mly", "ambiguous"),
        ("operator_rule_unranked.mly", "ambiguous"),
        ("duplicate.mly", "ambiguous"),
        ("optional_prefix.mly", "undecided"),
        ("trailing_separator.mly", "undecided"),
    ];
    for (name, verdict) in samples {
        let (folder, text) = with_sample(name);
        let answer = explain(&folder, name);
        let [explanation] = &answer["explanations"].as_array().unwrap()[..] else {
            panic!("{name}: {answer}")
        };
        assert_eq!(
            (&explanation["verdict"], &explanation["fixes"][0]["rejects"]),
            (&verdict.into(), &Value::Null),
            "{name}"
        );
        assert!(
            answer["conflicts"]
                .as_array()
                .unwrap()
                .iter()
                .all(|conflict| conflict["ambiguous"] == (verdict == "ambiguous")),
            "{name}"
        );
        folder.write(name, apply(&explanation["fixes"][0], &text));
        trilith(&folder, &format!("check {name}"), "").exits(0);
    }
}

#[test]
fn a_fix_that_needs_an_action_changed_still_removes_the_conflict() {
    let name = "trailing_separator_by_hand.y";
    let (folder, text) = with_sample(name);
    let answer = explain(&folder, name);
    let [explanation] = &answer["explanations"].as_array().unwrap()[..] else {
        panic!("{answer}")
    };
    assert_eq!(explanation["verdict"], "undecided");
    let mut conflicts = answer["conflicts"].as_array().unwrap().iter();
    assert!(conflicts.all(|conflict| conflict["ambiguous"] == false));
    assert_eq!(explanation["fixes"][0]["rejects"], serde_json::json!([]));
    folder.write(name, apply(&explanation["fixes"][0], &text));
    trilith(&folder, &format!("check {name}"), "").exits(0);
}

#[test]
fn a_fix_that_loses_input_names_some() {
    let (folder, text) = with_sample("loses_input.mly");
    let fix = &explain(&folder, "loses_input.mly")["explanations"][0]["fixes"][0];
    assert_eq!(fix["rejects"], serde_json::json!(["A", "A", "B"]));
    folder.write("fixed.mly", apply(fix, &text));
    assert_eq!(
        trilith(&folder, "interpret --json fixed.mly", "A A B").json()["accepted"],
        false
    );
}

#[test]
fn the_budget_bounds_the_search() {
    let (folder, _) = with_sample("dangling_else.mly");
    assert_eq!(
        explain(&folder, "dangling_else.mly --budget 0")["conflicts"][0]["ambiguous"],
        false
    );
    assert!(folder.read("dump.conflicts").contains("The budget ran out"));
}

#[test]
fn a_fix_keeps_expect_right() {
    let (folder, text) = with_sample("dangling_else.mly");
    let text = text.replace("%start", "%expect 1\n%start");
    folder.write("g.mly", &text);
    folder.write(
        "g.mly",
        apply(
            &explain(&folder, "g.mly")["explanations"][0]["fixes"][0],
            &text,
        ),
    );
    trilith(&folder, "check g.mly", "").exits(0);
}

proptest! {
    #![proptest_config(crate::random::seeded())]

    #[test]
    #[ignore = "it is slow, so `.ci/run` runs it"]
    fn every_explanation_is_sound_and_every_fix_removes_conflicts(seed: u64, flag in proptest::sample::select(&["", "", "--lalr", "--slr", "--lr0"][..])) {
        let text = Grammar::new(seed).text("", |_| String::new());
        let folder = Folder::with(&[("g.mly", &text)]);
        let answer = explain(&folder, &format!("g.mly --budget 10000 {flag}"));
        let first_fix = answer["explanations"].as_array().unwrap().iter().find_map(|explanation| explanation["fixes"].get(0));
        if let Some(fix) = first_fix {
            folder.write("g.mly", apply(fix, &text));
            let after = explain(&folder, &format!("g.mly --budget 0 {flag}"));
            let tokens = |answer: &Value| answer["conflicts"].as_array().unwrap().iter().map(|conflict| conflict["token"].clone()).collect::<Vec<_>>();
            prop_assert!(tokens(&after).iter().all(|token| tokens(&answer).contains(token)));
            prop_assert!(after["conflicts"] != answer["conflicts"]);
        }
    }
}

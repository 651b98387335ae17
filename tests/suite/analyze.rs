//! `trilith analyze`.

use proptest::prelude::*;
use serde_json::{Value, json};
use trilith_tests::folder::Folder;
use trilith_tests::random::Grammar;
use trilith_tests::reference::Reference;

use crate::random::seeded;
use crate::trilith;

fn analyze(rules: &str, flags: &str) -> Value {
    trilith(
        &Folder::with(&[("g.bnf", rules)]),
        &format!("analyze --json g.bnf {flags}"),
        "",
    )
    .json()
}

#[test]
fn the_least_k_is_found() {
    let cases = [
        ("s -> a s | b", json!([1, 0])),
        ("s -> a b | a c", json!([2, 0])),
        ("s -> s a | a", json!(["none", 0])),
        ("s -> p m b | q m c\np -> a\nq -> a", json!([3, 2])),
        ("s -> p m m b | q m m c\np -> a\nq -> a", json!(["none", 3])),
        // Only the context tells the productions of `t` apart, so it is not strong LL(2).
        ("s -> a t a a | b t b a\nt -> b | ε", json!([2, 2])),
        ("s -> s s | a", json!(["none", "none"])),
    ];
    for (rules, expected) in cases {
        let least = &analyze(rules, "--least-k")["least_k"];
        assert_eq!(json!([least["ll"], least["lr"]]), expected, "{rules}");
    }
    assert_eq!(
        analyze("s -> s s | a", "--least-k --budget 3")["least_k"]["lr"],
        "unknown"
    );
}

#[test]
fn ll1_conflicts_have_their_kinds() {
    let answer = analyze(
        "s -> a x | a y | t b | c u\nt -> b | ε\nu -> v | ε\nv -> ε",
        "",
    );
    let kinds: Vec<&Value> = answer["ll1_conflicts"]
        .as_array()
        .unwrap()
        .iter()
        .map(|conflict| &conflict["kind"])
        .collect();
    assert_eq!(kinds, ["FIRST/FIRST", "FIRST/FOLLOW", "FOLLOW/FOLLOW"]);
}

#[test]
fn recursion_and_useless_symbols_are_named() {
    let answer = analyze(
        "s -> t a | b s | dead lost | c\nt -> s d\ndead -> e dead\nlost -> f\nisland -> c",
        "",
    );
    assert_eq!(
        answer["left_recursive"],
        json!([{ "rule": "s", "direct": false }, { "rule": "t", "direct": false }])
    );
    assert_eq!(
        answer["right_recursive"],
        json!([{ "rule": "s", "direct": true }, { "rule": "dead", "direct": true }])
    );
    assert_eq!(
        answer["useless"],
        json!({ "unproductive": ["dead"], "unreachable": ["island", "lost", "e", "f"] })
    );
}

#[test]
fn precedence_does_not_change_the_classes() {
    let answer = analyze("%left +\ns -> s + s | n", "");
    assert_eq!(
        (&answer["classes"]["lr1"], &answer["witnesses"]["lr1"]),
        (
            &json!(false),
            &json!("after `s + s`, on +: shift or reduce `s -> s + s`")
        )
    );
}

#[test]
fn names_stay_text_in_tables() {
    let folder = Folder::with(&[("g.bnf", "s -> '=1+1' 'a,\"b' '|' '<i>'")]);
    let header = |format: &str| {
        trilith(
            &folder,
            &format!("analyze --ll1 --format {format} g.bnf"),
            "",
        )
        .stdout
        .lines()
        .next()
        .unwrap()
        .to_string()
    };
    assert_eq!(header("csv"), "Rule,'=1+1,\"a,\"\"b\",|,<i>,$end");
    assert_eq!(
        header("markdown"),
        r#"| Rule | =1+1 | a,"b | \| | \<i> | \$end |"#
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: seeded().cases / 2, ..seeded() })]

    #[test]
    fn the_rounds_add_up_to_the_sets_of_the_reference(seed: u64) {
        let grammar = Grammar::new(seed & !1);
        let (reference, folder) = (Reference::new(&grammar), Folder::with(&[("g.mly", &grammar.text("", |_| String::new()))]));
        let answer = trilith(&folder, "analyze --json --rounds g.mly", "").json();
        prop_assert_eq!(&answer["classes"]["lr1"], !reference.has_conflicts);
        let sorted = |mut names: Vec<Value>| {
            names.sort_by_key(Value::to_string);
            names
        };
        for (rule, name) in (0..grammar.rules).map(|rule| (rule, format!("n{rule}"))) {
            let rounds = |set: &'static str| answer["rounds"].as_array().unwrap().iter().filter(|round| round["rule"] == name).filter(move |round| round["set"] == set);
            let gained = |set| sorted(rounds(set).flat_map(|round| round["tokens"].as_array().unwrap().clone()).collect());
            prop_assert_eq!(rounds("nullable").count(), usize::from(reference.nullable.contains(&rule)));
            prop_assert_eq!(gained("first"), reference.first[rule].iter().map(|token| json!(format!("T{token}"))).collect::<Vec<_>>());
            for set in ["first", "follow"] {
                prop_assert_eq!(gained(set), sorted(answer[set][&name].as_array().unwrap().clone()));
            }
        }
    }
}

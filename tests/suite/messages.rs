//! Hand-written messages, and `trilith messages`.

use std::collections::BTreeSet;

use proptest::prelude::*;
use trilith_tests::folder::{self, Folder};
use trilith_tests::random::Grammar;
use trilith_tests::reference::Reference;

use crate::random::{lines, seeded};
use crate::trilith;

const PLACEHOLDER: &str = "<YOUR SYNTAX ERROR MESSAGE HERE>";

on_both_backends! { messages:
    #[test]
    fn an_error_carries_its_message() {
        let message = |tokens: &[Token]| {
            let plain = parser::main_with_message(tokens.to_vec()).unwrap_err();
            assert_eq!(plain.message, parser::main_repairing(tokens.to_vec()).errors[0].message);
            assert_eq!(Err(plain.error), parser::main(tokens.to_vec()));
            plain.message
        };
        assert_eq!(message(&[LP, INT, PLUS, INT, LP]), Some("This bracket is not closed."));
        assert_eq!(message(&[INT, PLUS, INT]), Some("A sum ends with \";\",\nand this one does not."));
        assert_eq!(message(&[INT, PLUS, PLUS]), None);
    }
}

fn project() -> Folder {
    let read = |name: &str| {
        std::fs::read_to_string(folder::root().join("tests/grammars").join(name)).unwrap()
    };
    Folder::with(&[
        ("g.mly", &read("messages.mly")),
        ("g.messages", &read("messages.messages")),
    ])
}

#[test]
fn check_finds_wrong_redundant_and_missing_entries() {
    let folder = project();
    trilith(&folder, "messages check g.mly g.messages", "")
        .exits(1)
        .says("entries are missing for 2 states");
    trilith(&folder, "messages list g.mly -o all.messages", "").exits(0);
    trilith(&folder, "messages check g.mly all.messages", "")
        .exits(0)
        .says("still the placeholder");

    let added = "\nmain: INT SEMI\nmain: RP RP\nmain: INT INT\nmain: IMT\n\nText.\n";
    folder.write("g.messages", folder.read("g.messages") + added);
    for command in ["messages check", "generate"] {
        let ran = trilith(&folder, &format!("{command} g.mly g.messages"), "").exits(1);
        ran.says("has no error")
            .says("too early")
            .says("two sentences")
            .says("did you mean `INT`")
            .says("g.messages:15");
    }
}

#[test]
fn update_keeps_the_users_text() {
    let folder = project();
    let before = folder.read("g.messages");
    trilith(
        &folder,
        "messages update g.mly g.messages -o g.messages",
        "",
    )
    .exits(0);
    let after = folder.read("g.messages");
    let own: Vec<&str> = after
        .lines()
        .filter(|line| !line.starts_with("##"))
        .collect();
    assert!(
        own.join("\n").starts_with(&before) && after.contains("## Ends in an error in state"),
        "{after}"
    );
    trilith(&folder, "messages check g.mly g.messages", "").exits(0);
    assert_eq!(
        trilith(&folder, "messages update g.mly g.messages", "").stdout,
        after
    );
    trilith(&folder, "messages list g.mly -o g.messages", "")
        .exits(2)
        .says("would be lost");
}

#[test]
fn merge_fills_placeholders_and_shows_disagreement() {
    let folder = project();
    folder.write(
        "other.messages",
        "# Mine.\nmain: INT PLUS PLUS\n\nAn operand is missing.\n",
    );
    let merged = trilith(
        &folder,
        "messages merge g.mly other.messages g.messages",
        "",
    )
    .exits(0)
    .stdout;
    assert!(
        [
            "# Mine.",
            "An operand is missing.",
            "not closed",
            "# The state"
        ]
        .iter()
        .all(|text| merged.contains(text))
    );
    assert!(!merged.contains(PLACEHOLDER));
    folder.write("other.messages", "main: LP INT LP\n\nSomething else.\n");
    let merged = trilith(
        &folder,
        "messages merge g.mly other.messages g.messages",
        "",
    )
    .exits(1)
    .stdout;
    assert!(
        ["# CONFLICT", "Something else.", "not closed"]
            .iter()
            .all(|text| merged.contains(text))
    );
}

/// Each sentence of a listing that has an error, with its state.
fn states(listing: &str) -> Vec<(Vec<usize>, String)> {
    let entries = listing
        .split("n0:")
        .filter_map(|entry| entry.split_once("\n##\n## Ends in an error in state: "));
    let tokens = |sentence: &str| {
        sentence
            .split_whitespace()
            .map(|name| name[1..].parse().unwrap())
            .collect()
    };
    entries
        .map(|(sentence, rest)| {
            (
                tokens(sentence),
                rest.split('.').next().unwrap().to_string(),
            )
        })
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: seeded().cases / 2, ..seeded() })]

    /// `update` runs each sentence that it is given, so it is the brute force, and `list` the thing tested.
    #[test]
    #[ignore = "it is slow, so `.ci/run` runs it"]
    fn list_finds_the_states_that_brute_force_finds(seed: u64) {
        let grammar = Grammar::new(seed);
        let declarations = if seed % 4 < 2 { String::new() } else { format!("%on_error_reduce n{}", grammar.rules - 1) };
        let folder = Folder::with(&[("g.mly", &grammar.text(&declarations, |_| String::new()))]);
        let listing = trilith(&folder, "messages list g.mly", "");
        prop_assume!(listing.status == Some(0));
        let listed = states(&listing.stdout);

        let longest = [0, 0, 9, 6, 5, 4][grammar.tokens];
        let mut sentences = vec![Vec::new()];
        for index in 0.. {
            let Some(shorter) = sentences.get(index).filter(|sentence| sentence.len() < longest).cloned() else { break };
            sentences.extend((0..grammar.tokens).map(|token| [&shorter[..], &[token]].concat()));
        }
        let all: String = lines(&sentences).lines().map(|line| format!("n0: {line}\n")).collect();
        folder.write("all.messages", all + "\nTried.\n");
        let updated = trilith(&folder, "messages update g.mly all.messages", "").exits(0).stdout;
        let tried = states(updated.split("Tried.").next().unwrap());

        let reference = Reference::new(&grammar);
        for (sentence, state) in &tried {
            // An error at the end of the input has no token of its own, and `list` prefers one that has.
            let (at, _) = reference.parse(sentence).unwrap_err();
            let is_as_good = |shortest: &[usize]| at == sentence.len() || shortest.len() <= sentence.len();
            prop_assert!(listed.iter().any(|(shortest, known)| known == state && is_as_good(shortest)), "{state}");
        }
        let found: BTreeSet<&String> = tried.iter().map(|(_, state)| state).collect();
        prop_assert!(listed.iter().all(|(sentence, state)| sentence.len() > longest || found.contains(state)));
        folder.write("listed.messages", &listing.stdout);
        trilith(&folder, "messages check g.mly listed.messages", "").exits(0);
    }
}

//! `%glr` on random grammars, ambiguous ones included, against the chart parser and against `Divider`.

use serde_json::{Value, json};
use trilith_runtime::{ParseError, SyntaxError};
use trilith_tests::folder::Folder;
use trilith_tests::forests::{Divider, Trees};
use trilith_tests::owned;
use trilith_tests::random::{Grammar, Random};

use crate::trilith;

/// A value, or the index of the wrong token and what was expected there.
type Parsed = Result<Trees, (usize, Vec<String>)>;

#[derive(Debug, PartialEq)]
struct Observed {
    plain: Parsed,
    pushed: Parsed,
    repaired: Option<Trees>,
    /// The index of each wrong token, and how many changes its repair makes.
    repairs: Vec<(usize, usize)>,
}

type Parser = fn(&[usize]) -> Observed;

fn mistake<T, E>(error: ParseError<usize, T, E>, length: usize) -> (usize, Vec<String>) {
    match error {
        ParseError::UnrecognizedToken { token, expected } => (token.0 / 2, expected),
        ParseError::UnrecognizedEof { expected, .. } => (length, expected),
        _ => panic!("every rule has a `%merge`, so nothing is ambiguous"),
    }
}

fn repair_of<T, E>(error: SyntaxError<usize, T, E>, length: usize) -> (usize, usize) {
    (mistake(error.error, length).0, error.repair.len())
}

/// The push parser goes on as a clone after each token, so that forks are cloned too.
macro_rules! every_entry {
    ($input:ident, [$($maker:expr,)*]) => {{
        let makers = [$($maker),*];
        let items = || $input.iter().enumerate().map(|(index, &kind)| (2 * index, makers[kind](index), 2 * index + 1));
        let push = || {
            let mut parser = n0_incremental();
            for item in items() {
                parser = parser.clone();
                parser.feed(item)?;
            }
            parser.finish()
        };
        let length = $input.len();
        let repaired = n0_repairing(items());
        Observed {
            plain: n0(items()).map_err(|error| mistake(error, length)),
            pushed: push().map_err(|error| mistake(error.error, length)),
            repaired: repaired.value,
            repairs: repaired.errors.into_iter().map(|error| repair_of(error, length)).collect(),
        }
    }};
}

include!(concat!(env!("OUT_DIR"), "/forking.rs"));

fn sentences(grammar: &Grammar, seed: u64, count: usize) -> Vec<Vec<usize>> {
    let mut sentences = grammar.sentences(&mut Random(seed), count, 8);
    sentences.retain(|sentence| sentence.len() <= 14);
    sentences
}

/// What `interpret` says of each sentence, unless it refuses the grammar.
fn interpret(grammar: &Grammar, more: &str, flags: &str, sentences: &[Vec<usize>]) -> Vec<Value> {
    let mut declarations = format!("%glr {more}");
    for token in 0..grammar.tokens {
        declarations += &format!(" %insert T{token} {{ 0 }}");
    }
    let text = grammar.text(&declarations, |_| "()".to_string());
    let mut lines = String::new();
    for sentence in sentences {
        let names: Vec<String> = sentence.iter().map(|kind| format!("T{kind}")).collect();
        lines += &(names.join(" ") + "\n");
    }
    let folder = Folder::with(&[("g.mly", &text)]);
    let ran = trilith(&folder, &format!("interpret g.mly --json {flags}"), lines);
    assert!(matches!(ran.status, Some(0 | 1)), "{text}\n{ran:?}");
    ran.json_lines()
}

#[test]
fn interpret_agrees_with_the_chart_parser() {
    const SEEDS: u64 = 150;
    let (mut tried, mut ambiguous, mut ranked) = (0, 0, 0);
    for seed in 0..SEEDS {
        let grammar = Grammar::forking(seed);
        let sentences = sentences(&grammar, seed, 12);
        // With `--repair`, a grammar with a cycle is refused whether or not it forks.
        let answers = interpret(&grammar, "", "--repair", &sentences);
        if answers.is_empty() {
            continue;
        }
        tried += 1;
        let charts = interpret(&grammar, "", "--all", &sentences);
        assert_eq!(
            (answers.len(), charts.len()),
            (sentences.len(), sentences.len())
        );
        for ((sentence, answer), chart) in sentences.iter().zip(answers).zip(charts) {
            let context = format!("seed {seed}, {sentence:?}: {answer}\n{chart}");
            let Some(best) = Divider::trees(&grammar, sentence) else {
                // An ambiguity can come before the error.
                if answer["ambiguous"].is_null() || !answer["error_at"].is_null() {
                    assert_eq!(answer["error_at"], chart["error_at"], "{context}");
                    assert_eq!(answer["expected"], chart["expected"], "{context}");
                }
                assert_eq!(
                    [&answer["accepted"], &chart["accepted"]],
                    [false; 2],
                    "{context}"
                );
                continue;
            };
            assert_eq!(answer["accepted"], best.count == 1, "{context}");
            assert_eq!(answer["ambiguous"].is_object(), best.count > 1, "{context}");
            if chart["count"] == 1 {
                assert_eq!(answer["tree"], chart["tree"], "{context}");
            }
            ambiguous += usize::from(best.count > 1);
            ranked += usize::from(chart["count"] != best.count);
        }
    }
    assert!(2 * tried > SEEDS, "only {tried} grammars have no cycle");
    assert!(ambiguous > 50 && ranked > 20, "{ambiguous}, {ranked}");
}

#[test]
fn every_entry_merges_all_trees_and_drops_each_value_once() {
    let mut merged = 0;
    for (seed, [code, table]) in SUBJECTS {
        let grammar = Grammar::forking(seed);
        let sentences = sentences(&grammar, seed, 60);
        let merges: String = (0..grammar.rules)
            .map(|rule| format!("%merge n{rule} {{ f }} "))
            .collect();
        let answers = interpret(&grammar, &merges, "--repair", &sentences);
        let charts = interpret(&grammar, "", "--all", &sentences);
        assert_eq!(
            (answers.len(), charts.len()),
            (sentences.len(), sentences.len())
        );
        for ((sentence, answer), chart) in sentences.iter().zip(answers).zip(charts) {
            let context = format!("seed {seed}, {sentence:?}");
            let observed = code(sentence);
            assert_eq!(observed, table(sentence), "{context}");
            assert_eq!(observed.plain, observed.pushed, "{context}");
            let expected = Divider::trees(&grammar, sentence);
            assert_eq!(observed.plain.as_ref().ok(), expected.as_ref(), "{context}");
            match &observed.plain {
                Ok(trees) => {
                    assert_eq!(observed.repaired, expected, "{context}");
                    merged += usize::from(trees.count > 1);
                    if grammar.productions.iter().all(|each| each.rank == 0) {
                        assert_eq!(chart["count"], trees.count, "{context}");
                    }
                }
                Err((at, expected)) => {
                    let theirs = json!([chart["error_at"], chart["expected"]]);
                    assert_eq!(json!([at, expected]), theirs, "{context}");
                    assert!(observed.repaired.is_some(), "{context}");
                }
            }
            let mut repairs = Vec::new();
            for error in answer["errors"].as_array().unwrap() {
                repairs.push(json!([
                    error["at"],
                    error["repair"].as_array().map_or(0, Vec::len)
                ]));
            }
            assert_eq!(json!(observed.repairs), json!(repairs), "{context}");
        }
        assert_eq!(owned::alive(), 0, "seed {seed}");
    }
    assert!(merged > 30, "{merged}");
}

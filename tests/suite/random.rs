//! Random grammars, on which Trilith must do just what the canonical LR(1) reference does.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};
use trilith_runtime::ParseError;
use trilith_tests::folder::Folder;
use trilith_tests::random::{Grammar, Random, digest};
use trilith_tests::reference::{Move, Reference, Rejection};

use crate::trilith;

type Parser = fn(&[usize]) -> Result<usize, Rejection>;

/// The token at index `i` carries `i`, and has a gap before it.
fn spread<'a, T>(
    input: &'a [usize],
    variants: &'a [fn(usize) -> T],
) -> impl Iterator<Item = (usize, T, usize)> + 'a {
    input
        .iter()
        .enumerate()
        .map(|(index, &token)| (3 * index + 1, variants[token](index), 3 * index + 3))
}

fn summarise<T, E>(result: Result<usize, ParseError<usize, T, E>>) -> Result<usize, Rejection> {
    result.map_err(|error| match error {
        ParseError::UnrecognizedToken {
            token: (location, ..),
            expected,
        }
        | ParseError::UnrecognizedEof { location, expected } => (
            location / 3,
            expected
                .iter()
                .map(|name| name[1..].parse().unwrap())
                .collect(),
        ),
        _ => panic!("neither the lexer nor an action can fail"),
    })
}

include!(concat!(env!("OUT_DIR"), "/random.rs"));
include!(concat!(env!("OUT_DIR"), "/predictive.rs"));

/// What the actions that `build.rs` writes compute.
fn value(grammar: &Grammar, positions: bool, moves: &[Move]) -> usize {
    // Each value with its start and end.
    let (mut stack, mut shifted): (Vec<[usize; 3]>, usize) = (Vec::new(), 0);
    for &step in moves {
        let Move::Reduce(production) = step else {
            stack.push([shifted, 3 * shifted + 1, 3 * shifted + 3]);
            shifted += 1;
            continue;
        };
        let children = stack.split_off(stack.len() - grammar.productions[production].rhs.len());
        let end = 3 * shifted;
        let start = children.first().map_or(end, |first| first[1]);
        let mut parts: Vec<usize> = children.iter().map(|child| child[0]).collect();
        if positions {
            parts.extend([
                start,
                end,
                children
                    .iter()
                    .find(|child| child[1] != child[2])
                    .map_or(end, |solid| solid[1]),
            ]);
            parts.extend(children.first().map(|first| first[2]));
        }
        stack.push([
            if grammar.passes_on(production) {
                parts[0]
            } else {
                digest(production, &parts)
            },
            start,
            end,
        ]);
    }
    stack[0][0]
}

#[test]
fn both_back_ends_agree_with_the_reference() {
    let (mut accepted, mut rejected, mut long) = (0, 0, 0);
    for (seed, parsers) in CASES {
        let (grammar, mut random) = (Grammar::new(seed), Random(seed));
        let reference = Reference::new(&grammar);
        // The long ones go past the depth at which the `code` back end moves to the heap.
        for sentence in [(60, 12), (20, 60), (4, 4_000)]
            .into_iter()
            .flat_map(|(count, size)| grammar.sentences(&mut random, count, size))
        {
            let expected = reference
                .parse(&sentence)
                .map(|moves| value(&grammar, seed % 3 == 0, &moves));
            *(if expected.is_ok() {
                &mut accepted
            } else {
                &mut rejected
            }) += 1;
            long += usize::from(expected.is_ok() && sentence.len() > 2_000);
            assert_eq!(
                parsers.map(|parse| parse(&sentence)),
                [expected.clone(), expected],
                "seed {seed}: {sentence:?}"
            );
        }
    }
    assert!(
        accepted > 2_000 && rejected > 2_000 && long > 20,
        "the sentences prove little: {accepted} {rejected} {long}"
    );
}

#[test]
fn the_ll1_back_end_and_interpreter_agree_with_the_reference() {
    for (seed, parse) in PREDICTIVE {
        let grammar = Grammar::new(seed);
        let (reference, sentences) = (
            Reference::new(&grammar),
            grammar.sentences(&mut Random(seed), 100, 20),
        );
        for sentence in &sentences {
            let expected = reference
                .parse(sentence)
                .map(|moves| value(&grammar, seed % 3 == 0, &moves));
            assert_eq!(parse(sentence), expected, "seed {seed}: {sentence:?}");
        }
        let folder = Folder::with(&[("g.mly", &grammar.text("", |_| String::new()))]);
        let expected: Vec<Value> = sentences
            .iter()
            .map(|sentence| answer(&grammar, reference.parse(sentence)))
            .collect();
        assert_eq!(
            trilith(&folder, "interpret --ll1 --json g.mly", lines(&sentences)).json_lines(),
            expected
        );
    }
}

/// What `interpret --json` should say.
pub fn answer(grammar: &Grammar, verdict: Result<Vec<Move>, Rejection>) -> Value {
    let moves = match verdict {
        Ok(moves) => moves,
        Err((at, expected)) => {
            return json!({ "accepted": false, "error_at": at, "expected": expected.iter().map(|token| format!("T{token}")).collect::<Vec<_>>() });
        }
    };
    let mut stack = Vec::new();
    for step in moves {
        let node = match step {
            Move::Shift(token) => json!({ "symbol": format!("T{token}") }),
            Move::Reduce(production) => {
                let production = &grammar.productions[production];
                json!({ "symbol": format!("n{}", production.lhs), "children": stack.split_off(stack.len() - production.rhs.len()) })
            }
        };
        stack.push(node);
    }
    json!({ "accepted": true, "tree": stack[0] })
}

pub fn lines(sentences: &[Vec<usize>]) -> String {
    sentences
        .iter()
        .map(|sentence| {
            sentence
                .iter()
                .map(|token| format!("T{token} "))
                .collect::<String>()
                + "\n"
        })
        .collect()
}

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` try other grammars.
pub fn seeded() -> ProptestConfig {
    let config = ProptestConfig {
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    };
    if config.rng_seed == RngSeed::Random {
        ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            ..config
        }
    } else {
        config
    }
}

#[test]
fn most_seeds_give_a_parser() {
    let (last_seed, _) = CASES[CASES.len() - 1];
    assert!(
        2 * CASES.len() > last_seed as usize,
        "{last_seed} seeds were tried"
    );
}

/// Returns whether the grammar can be run, and so was tried on sentences too.
fn compare_with_the_canonical_construction(seed: u64) -> Result<bool, TestCaseError> {
    let grammar = Grammar::new(seed);
    let reference = Reference::new(&grammar);
    let folder = Folder::with(&[("g.mly", &grammar.text("", |_| String::new()))]);
    let [default, canonical] = ["", "--canonical"].map(|flag| {
        trilith(
            &folder,
            &format!("check --json --budget 0 g.mly {flag}"),
            "",
        )
    });
    prop_assert_eq!(&canonical.json()["states"], reference.states());
    for figures in [default.json(), canonical.json()] {
        prop_assert_eq!(figures["conflict_states"] != 0, reference.has_conflicts);
    }
    // The reference would loop where Trilith refuses the grammar.
    if default.stderr.contains("derive itself") || default.stderr.contains("hidden left recursion")
    {
        return Ok(false);
    }
    let sentences = grammar.sentences(&mut Random(seed), 60, 10);
    let expected: Vec<Value> = sentences
        .iter()
        .map(|sentence| answer(&grammar, reference.parse(sentence)))
        .collect();
    prop_assert_eq!(
        trilith(&folder, "interpret --json g.mly", lines(&sentences)).json_lines(),
        expected
    );
    Ok(true)
}

#[test]
fn the_default_construction_acts_as_the_canonical_one() {
    let skipped = Cell::new(0);
    proptest!(seeded(), |(seed: u64)| {
        if !compare_with_the_canonical_construction(seed)? {
            skipped.set(skipped.get() + 1);
        }
    });
    assert!(
        2 * skipped.get() < seeded().cases,
        "{skipped:?} seeds were skipped"
    );
}

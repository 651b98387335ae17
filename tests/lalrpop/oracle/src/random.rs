//! Random grammars, on their sentences and on broken ones.

#![allow(unused_parens)]

use lalrpop_util::ParseError;

use crate::{Tok, with_mutants};

type Outcome = Result<String, ParseError<usize, Tok, String>>;
type Item = Result<(usize, Tok, usize), String>;

/// `$entry` says which of the port's functions stands for LALRPOP's.
macro_rules! compare {
    ($stem:ident, $entry:ident, $sentences:expr) => {
        mod $stem {
            crate::parsers!($stem);

            #[test]
            fn agrees() {
                let parser = original::SParser::new();
                for input in super::inputs($sentences) {
                    let expected = parser.parse(input.clone());
                    compare!(@$entry code, input, expected);
                    compare!(@$entry table, input, expected);
                }
            }
        }
    };
    (@plain $port:ident, $input:ident, $expected:ident) => {
        let outcome = super::with_fewer_expected($port::s($input.clone()), &$expected);
        assert_eq!(outcome, $expected, "{:?}", $input);
    };
    (@recovering $port:ident, $input:ident, $expected:ident) => {
        assert_eq!($port::s_recovering($input.clone()).into_value(), $expected, "{:?}", $input);
    };
}

include!(concat!(env!("OUT_DIR"), "/random.rs"));

/// There is a gap before each token, so that no two positions are equal. A `?` is an error of the lexer, and a `z` no token
/// of the grammar.
fn inputs(text: &str) -> Vec<Vec<Item>> {
    let mut sentences: Vec<Vec<&str>> = text
        .lines()
        .map(|line| line.split_whitespace().collect())
        .collect();
    assert!(!sentences.is_empty());
    sentences.push(vec!["?", "z"]);
    let item = |(index, word): (usize, &str)| match word
        .trim_matches('"')
        .chars()
        .next()
        .unwrap()
        .to_ascii_lowercase()
    {
        '?' => Err("the lexer fails".to_string()),
        letter => Ok((10 * index + 3, Tok::Letter(letter), 10 * index + 7)),
    };
    let all = with_mutants(&sentences).into_iter();
    all.map(|words| words.into_iter().enumerate().map(item).collect())
        .collect()
}

/// LALRPOP may list only some of the tokens that could have come. This leaves the others out of the exact list.
fn with_fewer_expected(mut outcome: Outcome, theirs: &Outcome) -> Outcome {
    use ParseError::{UnrecognizedEof, UnrecognizedToken};
    if let Err(UnrecognizedToken { expected, .. } | UnrecognizedEof { expected, .. }) = &mut outcome
        && let Err(
            UnrecognizedToken {
                expected: listed, ..
            }
            | UnrecognizedEof {
                expected: listed, ..
            },
        ) = theirs
    {
        expected.retain(|token| listed.contains(token));
    }
    outcome
}

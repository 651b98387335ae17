//! What the tests of `x_from_str` share: outcomes that can be compared, and damaged texts.

use std::fmt::Debug;

use serde_json::Value;
use trilith_runtime::{ParseError, Recovered};
use trilith_tests::folder::{self, Folder};
use trilith_tests::random::Random;

use crate::trilith;

/// A `Recovered` without the types of its parser.
#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub value: Option<String>,
    pub errors: Vec<Error>,
    pub stopped: bool,
}

#[derive(Debug, PartialEq)]
pub struct Error {
    /// The start of the wrong token. The end of the input has none.
    pub at: Option<usize>,
    /// An error of the lexer has none.
    pub expected: Option<Vec<String>>,
    pub repair: Vec<String>,
}

impl Outcome {
    pub fn of<T, E: Debug>(recovered: Recovered<String, usize, T, E>) -> Outcome {
        let mut errors = Vec::new();
        for error in recovered.errors {
            let (at, expected) = match error.error {
                ParseError::UnrecognizedToken { token, expected } => {
                    (Some(token.0), Some(expected))
                }
                ParseError::UnrecognizedEof { expected, .. } => (None, Some(expected)),
                ParseError::InvalidToken { location } => (Some(location), None),
                _ => panic!("these grammars have no other errors"),
            };
            let repair = error.repair.iter().map(ToString::to_string).collect();
            errors.push(Error {
                at,
                expected,
                repair,
            });
        }
        Outcome {
            value: recovered.value,
            errors,
            stopped: recovered.stopped,
        }
    }

    #[track_caller]
    pub fn valid(self) -> String {
        assert_eq!(self.errors, []);
        self.value.unwrap()
    }

    /// The repair of the only error, and the value.
    #[track_caller]
    pub fn mended(self) -> String {
        assert_eq!(self.errors.len(), 1, "{self:#?}");
        format!(
            "{}: {}",
            self.errors[0].repair.join(", "),
            self.value.unwrap()
        )
    }

    /// The tokens that were expected at the first error.
    #[track_caller]
    pub fn expected(&self) -> String {
        self.errors[0]
            .expected
            .as_ref()
            .unwrap()
            .join(" ")
            .replace('"', "")
    }

    /// What holds for any text.
    #[track_caller]
    pub fn check(&self, text: &str) {
        assert!(self.value.is_some() || !self.errors.is_empty(), "{text:?}");
        assert!(self.errors.len() <= 1_000);
        assert!(
            self.errors
                .iter()
                .all(|error| error.at.is_none_or(|at| text.is_char_boundary(at))),
            "{text:?}"
        );
    }
}

/// Cuts a text into words, runs of blanks and single signs.
pub fn pieces(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let goes_on = |next: char| {
            (first.is_alphanumeric() && next.is_alphanumeric()) || (first == ' ' && next == ' ')
        };
        let length = rest
            .find(|next| !goes_on(next))
            .unwrap_or(rest.len())
            .max(first.len_utf8());
        pieces.push(&rest[..length]);
        rest = &rest[length..];
    }
    pieces
}

/// Copies of a text with up to four pieces deleted, inserted or replaced. Every eighth is cut short, and ends in
/// noise that no search can repair.
pub fn damaged(text: &str, count: usize) -> Vec<String> {
    let original = pieces(text);
    let stock = [&original[..], &["€", "\t", "\r", "\u{feff}", "\\"]].concat();
    let mut random = Random(14);
    let mut texts = Vec::new();
    for index in 0..count {
        let mut copy = original.clone();
        if index % 8 == 7 {
            copy.truncate(random.below(copy.len()));
            let noise: Vec<&str> = (0..=random.below(8))
                .map(|_| stock[random.below(stock.len())])
                .collect();
            copy.extend((0..random.below(30)).map(|_| noise[random.below(noise.len())]));
        } else {
            for _ in 0..=random.below(4) {
                let place = random.below(copy.len());
                let piece = stock[random.below(stock.len())];
                match random.below(3) {
                    0 => _ = copy.remove(place),
                    1 => copy.insert(place, piece),
                    _ => copy[place] = piece,
                }
            }
        }
        texts.push(copy.concat());
    }
    texts
}

/// Random bytes made into strings. Every other one has only ASCII.
pub fn noise(count: usize) -> Vec<String> {
    let mut random = Random(16);
    let mut texts = Vec::new();
    for index in 0..count {
        let bound = if index % 2 == 0 { 128 } else { 256 };
        let bytes: Vec<u8> = (0..random.below(40))
            .map(|_| random.below(bound) as u8)
            .collect();
        texts.push(String::from_utf8_lossy(&bytes).into_owned());
    }
    texts
}

/// Takes out each of some pieces of a text in turn, and gives the texts that then have several errors.
pub fn cascades(text: &str, removed: &[&str], parse: impl Fn(&str) -> Outcome) -> Vec<String> {
    let original = pieces(text);
    let mut cascades = Vec::new();
    let mut wrong = 0;
    for place in (0..original.len()).filter(|&place| removed.contains(&original[place])) {
        let mut copy = original.clone();
        copy.remove(place);
        let errors = parse(&copy.concat()).errors;
        wrong += usize::from(!errors.is_empty());
        if errors.len() > 1 {
            copy.insert(place, "•");
            cascades.push(copy.concat());
        }
    }
    assert!(wrong >= removed.len());
    cascades
}

/// A folder with a grammar of `tests/grammars` as `g.mly`.
pub fn with_grammar(name: &str) -> Folder {
    let path = folder::root().join(format!("tests/grammars/{name}.mly"));
    Folder::with(&[("g.mly", &std::fs::read_to_string(path).unwrap())])
}

/// The label that a generated parser has for the token or rule with this name.
fn label(grammar: &str, name: &Value) -> String {
    let name = name.as_str().unwrap();
    let declarations = grammar.lines().filter(|line| line.starts_with("%token"));
    let mut words = declarations
        .flat_map(str::split_whitespace)
        .skip_while(|word| *word != name);
    words
        .nth(1)
        .filter(|word| word.starts_with('"'))
        .unwrap_or(name)
        .to_string()
}

/// Checks that `interpret --text` finds the errors and repairs of a compiled parser, and gives its tokens.
pub fn interpret_agrees(folder: &Folder, text: &str, outcome: &Outcome) -> Vec<Value> {
    let grammar = folder.read("g.mly");
    let printed = trilith(folder, "interpret --json --repair g.mly --text -", text).stdout;
    // The tree comes last, and can be too deep for `serde_json`.
    let (before_tree, _) = printed.split_once(",\"tree\":").unwrap();
    let answer: Value = serde_json::from_str(&format!("{before_tree}}}")).unwrap();
    let tokens = answer["tokens"].as_array().unwrap();
    let mut errors = Vec::new();
    for error in answer["errors"].as_array().unwrap() {
        let token = tokens.get(error["at"].as_u64().unwrap() as usize);
        let expected = error["expected"]
            .as_array()
            .unwrap()
            .iter()
            .map(|name| label(&grammar, name));
        let mut repair = Vec::new();
        for step in error["repair"].as_array().into_iter().flatten() {
            if !step["symbol"].is_null() {
                let symbol = label(&grammar, &step["symbol"]).replace('"', "`");
                repair.push(format!("{} {symbol}", step["action"].as_str().unwrap()));
            }
        }
        errors.push(Error {
            at: token.map(|token| token["start"].as_u64().unwrap() as usize),
            expected: token
                .is_none_or(|token| !token["symbol"].is_null())
                .then(|| expected.collect()),
            repair,
        });
    }
    for (error, compiled) in errors.iter_mut().zip(&outcome.errors) {
        // A token of `%layout` may be gone once the text before it is repaired.
        if !tokens
            .iter()
            .any(|token| token["start"].as_u64() == compiled.at.map(|at| at as u64))
            && compiled.at.is_some()
        {
            error.at = compiled.at;
        }
    }
    assert_eq!(errors, outcome.errors, "{text:?}");
    tokens.clone()
}

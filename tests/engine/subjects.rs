//! The compiled parsers, behind one interface.

use trilith_runtime::{ParseError, Recovered, Repair, SyntaxError};
use trilith_tests::owned::{self, Owned};

/// An item of the input. The one at index `i` lies at `3 * i + 1..3 * i + 3` unless it is a repair's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Item {
    /// None for an error of the lexer.
    pub token: Option<usize>,
    pub value: usize,
    pub start: usize,
    pub end: usize,
}

impl Item {
    pub fn at(index: usize, token: Option<usize>) -> Item {
        Item {
            token,
            value: index,
            start: 3 * index + 1,
            end: 3 * index + 3,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Entry {
    Plain,
    WithMessage,
    Push,
    Repairing,
    Recovering,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    Syntax { index: usize, expected: Vec<usize> },
    Lexer { index: usize },
    Action(usize),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Reported {
    pub fault: Fault,
    pub message: Option<&'static str>,
    pub repair: Vec<Repair<usize>>,
}

/// All that can be seen of a parse.
#[derive(Clone, Debug, PartialEq)]
pub struct Observed {
    pub value: Option<usize>,
    pub errors: Vec<Reported>,
    pub actions: Vec<usize>,
}

impl Observed {
    /// What a parse that stops at the first error would give.
    pub fn first(&self) -> Result<usize, Fault> {
        match self.errors.first() {
            Some(error) => Err(error.fault.clone()),
            None => Ok(self.value.unwrap()),
        }
    }
}

pub struct Subject {
    pub seed: u64,
    pub conflicts: usize,
    /// For `code` and for `table`.
    backends: [fn(Entry, &[Item]) -> Outcome; 2],
}

impl Subject {
    /// Parses with both back ends, which must agree and drop all that they make.
    #[track_caller]
    pub fn run(&self, entry: Entry, input: &[Item]) -> Observed {
        let context = || format!("seed {}, {entry:?}: {:?}", self.seed, tokens(input));
        let [mut code, mut table] = self.backends.map(|parse| {
            let Outcome { value, errors } = parse(entry, input);
            assert_eq!(owned::alive(), 0, "{}", context());
            Observed {
                value,
                errors,
                actions: owned::take_actions(),
            }
        });
        // Only these two may run actions on a wrong token.
        if matches!(entry, Entry::Plain | Entry::WithMessage) && code.value.is_none() {
            code.actions.clear();
            table.actions.clear();
        }
        assert_eq!(code, table, "{}", context());
        code
    }
}

pub fn tokens(input: &[Item]) -> Vec<Option<usize>> {
    input.iter().map(|item| item.token).collect()
}

struct Outcome {
    value: Option<usize>,
    errors: Vec<Reported>,
}

type Lexeme<T> = Result<(usize, T, usize), ParseError<usize, T, usize>>;

fn lexemes<T>(input: &[Item], makers: &[fn(Owned) -> T]) -> Vec<Lexeme<T>> {
    let lexeme = |item: &Item| match item.token {
        Some(token) => Ok((item.start, makers[token](Owned::new(item.value)), item.end)),
        None => Err(ParseError::InvalidToken {
            location: item.start,
        }),
    };
    input.iter().map(lexeme).collect()
}

fn report<T>(error: SyntaxError<usize, T, usize>) -> Reported {
    let fault = match error.error {
        ParseError::UnrecognizedToken {
            token: (location, ..),
            expected,
        }
        | ParseError::UnrecognizedEof { location, expected } => Fault::Syntax {
            index: location / 3,
            expected: expected
                .iter()
                .map(|name| name[1..].parse().unwrap())
                .collect(),
        },
        ParseError::InvalidToken { location } => Fault::Lexer {
            index: location / 3,
        },
        ParseError::User { error } => Fault::Action(error),
        ParseError::ExtraToken { .. } => panic!("an LR parser has no extra token"),
    };
    Reported {
        fault,
        message: error.message,
        repair: error.repair,
    }
}

fn stopped<T>(result: Result<Owned, SyntaxError<usize, T, usize>>) -> Outcome {
    match result {
        Ok(value) => Outcome {
            value: Some(value.number()),
            errors: Vec::new(),
        },
        Err(error) => Outcome {
            value: None,
            errors: vec![report(error)],
        },
    }
}

fn went_on<T>(recovered: Recovered<Owned, usize, T, usize>) -> Outcome {
    Outcome {
        value: recovered.value.map(|value| value.number()),
        errors: recovered.errors.into_iter().map(report).collect(),
    }
}

/// A function that calls any entry of a module. `$recovering` is `n0_repairing` for a grammar without `error`.
macro_rules! entries {
    ($module:ident, $with_message:expr, $recovering:ident, $makers:expr) => {
        |entry, input| {
            use $module::{Token::*, *};
            let items = lexemes(input, &$makers);
            match entry {
                Entry::Plain => stopped(n0(items).map_err(SyntaxError::from)),
                Entry::WithMessage => {
                    let parse: fn(Vec<Lexeme<Token>>) -> _ = $with_message;
                    stopped(parse(items))
                }
                Entry::Push => {
                    let mut parser = n0_incremental();
                    let fed = items.into_iter().try_for_each(|item| parser.feed(item));
                    stopped(fed.and_then(|()| parser.finish()))
                }
                Entry::Repairing => went_on(n0_repairing(items)),
                Entry::Recovering => went_on($recovering(items)),
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/variants.rs"));

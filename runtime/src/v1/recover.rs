//! Drives the push parser past errors, with `error` productions or with repairs.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::incremental::{Compiled, Detailed, Incremental, Spanned, Syntax};
use super::parser::{Failure, Grammar, Tokens};
use super::repair::{Edit, plan_repair};
use super::trials::plan_recovery;
use super::{ErrorRecovery, Lexeme, ParseError, Recovered, Repair, Terminal, broken};

type Outcome<G, V> =
    Recovered<V, <G as Grammar>::Location, <G as Grammar>::Token, <G as Grammar>::Error>;

/// A token stream that can be looked into.
struct Buffer<G: Grammar, I> {
    tokens: core::iter::Fuse<I>,
    read: usize,
    ahead: VecDeque<Result<Spanned<G>, Failure<G>>>,
}

impl<G: Grammar, I: Tokens<G>> Buffer<G, I> {
    /// A lexer's error is the unknown terminal, which nothing takes.
    fn terminal(&mut self, index: usize) -> Terminal {
        while self.ahead.len() <= index {
            let Some(item) = self.tokens.next() else {
                return G::TABLES.end_terminal();
            };
            self.ahead.push_back(item.read(self.read, G::adopt));
            self.read += 1;
        }
        self.ahead[index]
            .as_ref()
            .map_or(G::TABLES.unknown_terminal(), |(_, token, _)| {
                G::terminal(token)
            })
    }
}

struct Driver<G: Grammar, V, I> {
    parser: Incremental<G, V>,
    input: Buffer<G, I>,
    errors: Vec<Syntax<G>>,
}

/// What is done about an error. It returns whether the parser can go on.
type Strategy<G, V, I> = fn(&mut Driver<G, V, I>) -> Result<bool, Failure<G>>;

/// Parses with the grammar's `error` productions.
pub fn recover<G: Detailed<Token: Clone>, V>(
    parser: Incremental<G, V>,
    tokens: impl Tokens<G>,
) -> Outcome<G, V> {
    drive(parser, tokens, Driver::use_error_production)
}

/// Parses with automatic repair.
pub fn repair<G: Detailed<Token: Clone>, V>(
    parser: Incremental<G, V>,
    tokens: impl Tokens<G>,
) -> Outcome<G, V> {
    drive(parser, tokens, Driver::mend)
}

fn drive<G: Detailed<Token: Clone>, V, I: Tokens<G>>(
    parser: Incremental<G, V>,
    tokens: I,
    strategy: Strategy<G, V, I>,
) -> Outcome<G, V> {
    let mut driver = Driver {
        parser,
        input: Buffer {
            tokens: tokens.fuse(),
            read: 0,
            ahead: VecDeque::new(),
        },
        errors: Vec::new(),
    };
    let outcome = driver.run(strategy);
    let Driver {
        parser, mut errors, ..
    } = driver;
    let value = outcome
        .map_err(Into::into)
        .and_then(|complete| complete.then(|| parser.finish()).transpose());
    Recovered {
        value: value.map_err(|error| errors.push(error)).ok().flatten(),
        errors,
    }
}

impl<G: Detailed<Token: Clone>, V, I: Tokens<G>> Driver<G, V, I> {
    /// Returns whether it got to the end.
    fn run(&mut self, strategy: Strategy<G, V, I>) -> Result<bool, Failure<G>> {
        self.parser.reduce(None)?;
        loop {
            let terminal = self.input.terminal(0);
            if !self.parser.takes(terminal) {
                if !strategy(self)? {
                    return Ok(false);
                }
            } else if self.input.ahead.is_empty() {
                return Ok(true);
            } else {
                self.shift()?;
            }
        }
    }

    fn shift(&mut self) -> Result<(), Failure<G>> {
        let Some(Ok(token)) = self.input.ahead.pop_front() else {
            broken()
        };
        self.parser.shift_token(token)
    }

    /// Records the error at the front of the input, unless it is the lexer's, which `delete` records.
    fn report(&mut self) {
        match self.input.ahead.front() {
            Some(Err(_)) => {}
            front => self.errors.push(
                self.parser
                    .refuse(front.and_then(|token| token.as_ref().ok()).cloned()),
            ),
        }
    }

    fn delete(&mut self) -> Option<Spanned<G>> {
        self.input
            .ahead
            .pop_front()?
            .map_err(|error| self.errors.push(error.into()))
            .ok()
    }

    fn give_up(&mut self) -> bool {
        if let Some(Err(_)) = self.input.ahead.front() {
            self.delete();
        }
        false
    }

    fn discard(&mut self) -> &'static str {
        let symbol = G::DETAILS.symbols.get(self.parser.top());
        self.parser.states.truncate(self.parser.states.len() - 1);
        self.parser.values.discard(symbol);
        Incremental::<G, V>::label(symbol)
    }

    fn use_error_production(&mut self) -> Result<bool, Failure<G>> {
        let first = self.errors.len();
        self.report();
        let plan = plan_recovery(
            &Compiled::<G>(PhantomData),
            &self.parser.states,
            &mut |index| self.input.terminal(index),
        );
        let Some((popped, dropped)) = plan else {
            return Ok(self.give_up());
        };
        (0..popped).for_each(|_| _ = self.discard());
        let dropped_tokens: Vec<Spanned<G>> = (0..dropped).filter_map(|_| self.delete()).collect();

        let before = &self.parser.input.before;
        let (start, end) = (
            dropped_tokens
                .first()
                .map_or(before, |first| &first.0)
                .clone(),
            dropped_tokens.last().map_or(before, |last| &last.2).clone(),
        );
        // The caller gets the original. A user's error need not be `Clone`, so the action gets a stand-in for that.
        let error = match &self.errors[first].error {
            ParseError::UnrecognizedToken { token, expected } => ParseError::UnrecognizedToken {
                token: token.clone(),
                expected: expected.clone(),
            },
            ParseError::UnrecognizedEof { location, expected } => ParseError::UnrecognizedEof {
                location: location.clone(),
                expected: expected.clone(),
            },
            ParseError::InvalidToken { location } => ParseError::InvalidToken {
                location: location.clone(),
            },
            ParseError::ExtraToken { .. } | ParseError::User { .. } => ParseError::InvalidToken {
                location: before.clone(),
            },
        };
        let push = |values: &mut G, input: &mut _| {
            values.push_error(
                ErrorRecovery {
                    error,
                    dropped_tokens,
                },
                input,
            )
        };
        self.parser
            .shift(G::TABLES.error_terminal(), start, end, push)
            .map(|()| true)
    }

    fn mend(&mut self) -> Result<bool, Failure<G>> {
        let first = self.errors.len();
        self.report();
        let plan = plan_repair(
            &Compiled::<G>(PhantomData),
            &self.parser.states,
            &mut |index| self.input.terminal(index),
        );
        let Some(edits) = plan else {
            return Ok(self.give_up());
        };
        let mut repair = Vec::new();
        let outcome = edits.into_iter().try_for_each(|edit| {
            let (terminal, location) = (self.input.terminal(0), self.parser.input.before.clone());
            match edit {
                Edit::Shift => return self.shift(),
                Edit::Discard => repair.push(Repair::Discard {
                    symbol: self.discard(),
                }),
                Edit::Delete => {
                    let token = G::TABLES.tokens.get(terminal as usize).unwrap_or(&"token");
                    repair.extend(self.delete().map(|(start, _, end)| Repair::Delete {
                        token,
                        span: start..end,
                    }));
                }
                Edit::Insert(terminal) => {
                    repair.push(Repair::Insert {
                        token: G::TABLES.tokens[terminal as usize],
                        location: location.clone(),
                    });
                    return self.parser.shift(
                        terminal,
                        location.clone(),
                        location,
                        G::push_inserted,
                    );
                }
            }
            Ok(())
        });
        self.errors
            .get_mut(first)
            .into_iter()
            .for_each(|error| error.repair = core::mem::take(&mut repair));
        outcome.map(|()| true)
    }
}

//! The built-in lexer: longest match over a DFA.
//!
//! Generated code decides the common case, where a token is ASCII and ends in a state that accepts. The
//! tables decide the rest, which is all that needs to back up.
//!
//! Backing up can take quadratic time, as with `a` and `a*b` on `aaa...`. So a scan that comes to nothing
//! notes where it has been, and later scans stop there (Reps, "Maximal-Munch Tokenization in Linear
//! Time", 1998).

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

use crate::automaton::machine::State;
use crate::automaton::tables::{Matrix, Numbers};
use crate::errors::ParseError;
use crate::lines::after_byte_order_mark;

/// The number of a rule of the lexer, from 1.
pub type Rule = u32;
/// What `Lexicon::scan` returns to leave a token to the tables.
pub const UNDECIDED: (Rule, usize) = (0, 0);

/// What stands for a rule where a text starts with a byte-order mark that no rule matches. It is skipped.
pub const BYTE_ORDER_MARK: Rule = Rule::MAX;

/// Fruitless scans are noted at one offset in this many.
const STRIDE: usize = 16;

/// A DFA over bytes, where state 0 is dead. A mode is the state that it starts in.
pub struct Dfa {
    pub main: State,
    /// By byte.
    pub classes: Numbers,
    /// By state and class.
    pub transitions: Matrix,
    /// By state: the rule that wins there, or 0.
    pub rules: Numbers,
}

/// A generated lexer.
pub trait Lexicon<'input> {
    type Token;
    type Location: From<usize>;
    type Error;

    const DFA: Dfa;

    /// The rule that matches at `at`, and its end.
    #[inline(always)]
    fn scan(_bytes: &[u8], _at: usize, _mode: State) -> (Rule, usize) {
        UNDECIDED
    }

    /// The token for the text that `rule` matched, unless it is to be skipped.
    fn token(
        rule: Rule,
        cursor: &mut Cursor<'input>,
    ) -> Result<Option<Self::Token>, Fault<Self::Error>>;
}

/// Why a match gives no token.
pub enum Fault<E> {
    Invalid,
    User(E),
}

/// What `?` turns any error into in the lexer of a grammar without `%error`.
pub struct Invalid;

impl<E: core::fmt::Debug> From<E> for Invalid {
    fn from(_: E) -> Invalid {
        Invalid
    }
}

/// What an action of the lexer knows as `lexer`.
pub struct Cursor<'input> {
    input: &'input str,
    start: usize,
    end: usize,
    mode: State,
    outer: Vec<OuterMode>,
}

/// A mode to go back to.
struct OuterMode {
    mode: State,
    /// If it was left by skipped text, the offset of that.
    skipped_at: Option<usize>,
}

impl<'input> Cursor<'input> {
    /// The text of the token so far.
    #[inline(always)]
    #[must_use]
    pub fn text(&self) -> &'input str {
        &self.input[self.start..self.end]
    }

    /// Where the token is in the input, in bytes.
    #[inline(always)]
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The input after the token.
    #[inline(always)]
    #[must_use]
    pub fn rest(&self) -> &'input str {
        &self.input[self.end..]
    }

    /// Adds the next `bytes` of the input to the token, and returns them.
    ///
    /// # Panics
    ///
    /// If that is past the end of the input, or within a character.
    #[inline]
    pub fn advance(&mut self, bytes: usize) -> &'input str {
        let added = &self.rest()[..bytes];
        self.end += bytes;
        added
    }
}

pub fn push_mode(cursor: &mut Cursor<'_>, mode: State, skipped: bool) {
    let skipped_at = if skipped { Some(cursor.start) } else { None };
    cursor.outer.push(OuterMode {
        mode: cursor.mode,
        skipped_at,
    });
    cursor.mode = mode;
}

/// With nothing to pop, the mode stays. An unmatched bracket is for the parser to report.
pub fn pop_mode(cursor: &mut Cursor<'_>) {
    if let Some(outer) = cursor.outer.pop() {
        cursor.mode = outer.mode;
    }
}

pub fn switch_mode(cursor: &mut Cursor<'_>, mode: State) {
    cursor.mode = mode;
}

/// The value of a token that has no action.
#[inline(always)]
pub fn convert<T: core::str::FromStr, E>(text: &str) -> Result<T, Fault<E>> {
    text.parse().map_err(|_| Fault::Invalid)
}

/// The byte at an offset. Past the end it is 255, which UTF-8 never has.
#[inline(always)]
#[must_use]
pub fn byte(bytes: &[u8], at: usize) -> u8 {
    if at < bytes.len() { bytes[at] } else { 255 }
}

/// The end of the run of bytes that have `bit` set in `table`.
#[inline(always)]
#[must_use]
pub fn skip(bytes: &[u8], mut at: usize, table: &[u8; 256], bit: u8) -> usize {
    while let Some(chunk) = bytes.get(at..).and_then(<[u8]>::first_chunk::<8>) {
        let mut index = 0;
        while index < 8 {
            if table[usize::from(chunk[index])] & bit == 0 {
                return at + index;
            }
            index += 1;
        }
        at += 8;
    }
    while at < bytes.len() && table[usize::from(bytes[at])] & bit != 0 {
        at += 1;
    }
    at
}

/// Where scans have come to nothing.
#[derive(Default)]
pub struct DeadEnds {
    /// None is at or beyond this offset.
    horizon: usize,
    known: BTreeSet<(usize, State)>,
}

impl DeadEnds {
    /// As `longest_match`. Where there is none, it gives 0 and the end of the run of characters at which none starts.
    #[inline(always)]
    pub fn match_or_gap(
        &mut self,
        text: &str,
        start: usize,
        mode: State,
        step: impl Fn(State, u8) -> (State, Rule) + Copy,
    ) -> (Rule, usize) {
        let bytes = text.as_bytes();
        let mut at = start;
        while at < bytes.len() {
            let (rule, end) = self.longest_match(bytes, at, mode, step);
            if rule != 0 {
                return if at == start { (rule, end) } else { (0, at) };
            }
            if at == 0 && after_byte_order_mark(bytes) > 0 {
                return (BYTE_ORDER_MARK, after_byte_order_mark(bytes));
            }
            at += text[at..].chars().next().map_or(1, char::len_utf8);
        }
        (0, at)
    }

    /// The rule with the longest match at `start`, or 0, and its end. `step` gives the state after a byte,
    /// and the rule that wins there.
    #[inline(always)]
    fn longest_match(
        &mut self,
        bytes: &[u8],
        start: usize,
        mut state: State,
        step: impl Fn(State, u8) -> (State, Rule),
    ) -> (Rule, usize) {
        if start >= self.horizon && !self.known.is_empty() {
            self.known.clear();
        }
        let mut best_rule = 0;
        let mut best_end = start;
        let mut best_state = state;
        let mut at = start;
        while at < bytes.len() && !self.is_known(at, state) {
            let (next, rule) = step(state, bytes[at]);
            if next == 0 {
                break;
            }
            state = next;
            at += 1;
            if rule != 0 {
                best_rule = rule;
                best_end = at;
                best_state = state;
            }
        }
        if at - best_end > STRIDE {
            self.horizon = self.horizon.max(at);
            state = best_state;
            for (offset, &byte) in (best_end + 1..).zip(&bytes[best_end..at]) {
                (state, _) = step(state, byte);
                if offset.is_multiple_of(STRIDE) {
                    self.known.insert((offset, state));
                }
            }
        }
        (best_rule, best_end)
    }

    #[inline(always)]
    fn is_known(&self, at: usize, state: State) -> bool {
        at < self.horizon && at.is_multiple_of(STRIDE) && self.known.contains(&(at, state))
    }
}

/// The tokens of a text. It goes on after an error.
pub struct Lexer<'input, X> {
    cursor: Cursor<'input>,
    dead_ends: DeadEnds,
    lexicon: PhantomData<fn() -> X>,
}

impl<'input, X: Lexicon<'input>> Lexer<'input, X> {
    #[inline]
    #[must_use]
    pub fn new(input: &'input str) -> Self {
        let cursor = Cursor {
            input,
            start: 0,
            end: 0,
            mode: X::DFA.main,
            outer: Vec::new(),
        };
        Lexer {
            cursor,
            dead_ends: DeadEnds::default(),
            lexicon: PhantomData,
        }
    }

    #[inline(never)]
    fn scan_by_tables(&mut self, start: usize) -> (Rule, usize) {
        let dfa = const { &X::DFA };
        let step = |state, byte: u8| {
            let next = dfa.transitions.get(state, dfa.classes.get(byte.into()));
            (next, dfa.rules.get(next))
        };
        self.dead_ends
            .match_or_gap(self.cursor.input, start, self.cursor.mode, step)
    }
}

impl<'input, X: Lexicon<'input>> Iterator for Lexer<'input, X> {
    type Item =
        Result<(X::Location, X::Token, X::Location), ParseError<X::Location, X::Token, X::Error>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let invalid = |offset: usize| {
            Some(Err(ParseError::InvalidToken {
                location: offset.into(),
            }))
        };
        let bytes = self.cursor.input.as_bytes();
        loop {
            let start = self.cursor.end;
            if start >= bytes.len() {
                // The parser never saw what opened a comment, so only the lexer can tell that it is unclosed.
                let unclosed = self
                    .cursor
                    .outer
                    .drain(..)
                    .find_map(|outer| outer.skipped_at);
                return unclosed.and_then(invalid);
            }
            let (mut rule, mut end) = if start < self.dead_ends.horizon {
                UNDECIDED
            } else {
                X::scan(bytes, start, self.cursor.mode)
            };
            if rule == 0 {
                (rule, end) = self.scan_by_tables(start);
                if rule == BYTE_ORDER_MARK {
                    self.cursor.end = end;
                    continue;
                }
            }
            self.cursor.start = start;
            self.cursor.end = end;
            match X::token(rule, &mut self.cursor) {
                Ok(None) => {}
                Ok(Some(token)) => return Some(Ok((start.into(), token, self.cursor.end.into()))),
                Err(Fault::Invalid) => return invalid(start),
                Err(Fault::User(error)) => return Some(Err(ParseError::User { error })),
            }
        }
    }
}

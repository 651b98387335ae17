//! The code that a generated lexer gives the runtime, and the small functions that this code calls.

use core::ops::Range;
use core::str::FromStr;

use super::cursor::{Cursor, Emitted, Text};
use super::tables::{LexerTables, Rule};
use crate::automaton::machine::{State, Terminal};
use crate::broken::broken;
use crate::offsets;

/// What `Lexicon::scan` returns to leave a token to the tables.
pub const UNDECIDED: (Rule, usize) = (0, 0);

/// A lexer. A value of it has the `%state`s.
pub trait Lexicon<'input> {
    type Text: Text + ?Sized;
    type Token;
    type Location;
    type Error;

    fn tables(&self) -> &'static LexerTables;

    /// Whether `Location` can hold the offsets of a text of this length. If not, the text is one error and no token.
    #[inline(always)]
    fn fits(_length: usize) -> bool {
        true
    }

    /// The entry of `Dfa::rules` for the longest match at `at`, and its end. It decides the common case, where a
    /// token is ASCII and ends in a state that accepts.
    #[inline(always)]
    fn scan(_bytes: &[u8], _at: usize, _mode: State) -> (Rule, usize) {
        UNDECIDED
    }

    /// Makes the transition of a rule. That comes before its action, so that lexing keeps in step with the text if
    /// the action fails.
    #[inline(always)]
    fn change_mode(&self, _rule: Rule, _cursor: &mut Cursor<'input, Self::Text>) {}

    /// Only the tokens that actions emit are asked about.
    fn terminal(_token: &Self::Token) -> Terminal {
        broken()
    }
}

/// The actions of a lexer. The *host* has the `%parameter`s. A lexer that uses none takes any host.
pub trait Actions<'input, Host>: Lexicon<'input> {
    /// The token for the text that `rule` matched, unless it is to be skipped. Any other number is `Invalid`.
    fn token(
        &mut self,
        host: &mut Host,
        rule: Rule,
        cursor: &mut Cursor<'input, Self::Text>,
        emitted: &mut Emitted<Self::Token>,
    ) -> Result<Option<Self::Token>, Fault<Self::Error>>;

    /// The positions of some bytes.
    fn locate(span: Range<usize>) -> Range<Self::Location>;

    /// Whether an action uses a `%parameter`. The text can then be read only once.
    fn needs_host(&self) -> bool {
        false
    }

    /// Tells the host of a match whose action has run, unless that was to read ahead.
    #[inline(always)]
    fn note_match(
        _host: &mut Host,
        _rule: Rule,
        _cursor: &Cursor<'input, Self::Text>,
        _is_skipped: bool,
    ) {
    }

    /// Tells the host where a token or an error is that the lexer gives.
    #[inline(always)]
    fn note_item(_host: &mut Host, _span: Range<usize>) {}

    /// Tells the host that the last item is taken back, to be read again.
    fn unread(_host: &mut Host) {}

    /// Tells the host that the token which was taken back last is given again as it was.
    fn reread(_host: &mut Host) {}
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

/// The positions of some bytes of the text.
#[inline(always)]
#[must_use]
pub fn locate<L: TryFrom<usize> + Default>(span: Range<usize>) -> Range<L> {
    offsets::position(span.start)..offsets::position(span.end)
}

/// The value of a token that has no action.
#[inline(always)]
pub fn convert<T: FromStr, E>(text: &str) -> Result<T, Fault<E>> {
    text.parse().map_err(|_| Fault::Invalid)
}

/// The text of a token under `%bytes`, for a value that is made from a `str`.
#[inline(always)]
pub fn utf8<E>(bytes: &[u8]) -> Result<&str, Fault<E>> {
    core::str::from_utf8(bytes).map_err(|_| Fault::Invalid)
}

/// The byte at an offset. Past the end it is 255, which UTF-8 never has.
#[inline(always)]
#[must_use]
pub fn byte(bytes: &[u8], at: usize) -> u8 {
    if at < bytes.len() { bytes[at] } else { 255 }
}

/// As `byte`, for a text that may have any byte. Past the end it is 256.
#[inline(always)]
#[must_use]
pub fn any_byte(bytes: &[u8], at: usize) -> u16 {
    if at < bytes.len() {
        bytes[at].into()
    } else {
        256
    }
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

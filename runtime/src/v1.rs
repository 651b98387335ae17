//! What the vendored parsers of release 0.1 call: their names and traits, laid over today's engine.
//!
//! Nothing here parses. Their state functions do not confirm a lookahead, so the entries that go on after errors use
//! only their tables.

use crate::automaton::tables::Compiled;
use crate::entries::{parse_recovering, parse_repairing};
use crate::source::streams::Lexemes;
use crate::v2;

pub use crate::errors::{ErrorRecovery, ParseError};
pub use crate::lexeme::Lexeme;
pub use crate::recovery::{Recovered, SyntaxError};
pub use crate::source::streams::Source as Tokens;
pub use crate::v2::{
    Cursor, Descent, Details, Dfa, Exit, Fault, Frame, Incremental, Input, Invalid, Matrix,
    Nonterminal, Numbers, Parser, Production, Reduced, Rule, Stack, State, Step, Tables, Terminal,
    UNDECIDED, adopt, at, broken, byte, convert, descend, empty, flatten, largest, list, offset,
    parse, parse_with_message, push_mode, reversed, run, skip, span, switch_mode, symbol_start,
    take,
};
pub use alloc::string::String;
pub use alloc::vec::Vec;
pub use core::any::Any;
pub use core::convert::Infallible;
pub use core::iter::{IntoIterator, Iterator};
pub use core::marker::PhantomData;
pub use core::mem::size_of;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

/// Parts of today's `Sink`, `Grammar` and `Tabulated`.
pub trait Grammar: Sized {
    type Token;
    type Location: Clone + Default;
    type Error;

    const TABLES: Tables;
    const POSITIONS: bool;
    const FRAME: usize = 0;

    fn terminal(token: &Self::Token) -> Terminal;

    #[inline(always)]
    fn push_token(&mut self, _input: &mut Input<Self::Token, Self::Location>) {}

    fn reduce(&mut self, production: Production, last: &Self::Location) -> Reduced<Self::Error>;

    fn adopt(_error: &mut dyn Any) -> Option<Self::Error> {
        None
    }

    #[inline(always)]
    fn enter(
        _parser: &mut Parser<Self, impl Tokens<Self>>,
        _below: Frame,
        _state: State,
    ) -> Option<Exit>
    where
        Self: Detailed,
    {
        None
    }

    fn settle(&mut self) {}
}

/// The rest of today's `Sink` and `Tabulated`.
pub trait Detailed: Grammar {
    const DETAILS: Details;

    fn discard(&mut self, _symbol: u32) {}

    fn push_inserted(&mut self, input: &mut Input<Self::Token, Self::Location>) {
        self.push_token(input);
    }

    fn push_error(
        &mut self,
        _error: ErrorRecovery<Self::Location, Self::Token, Self::Error>,
        _input: &mut Input<Self::Token, Self::Location>,
    ) {
    }
}

impl<G: Detailed> v2::Tabulated for G {
    const TABLES: Tables = <G as Grammar>::TABLES;
    const DETAILS: Details = <G as Detailed>::DETAILS;
}

impl<G: Detailed> v2::Sink for G {
    type Token = <G as Grammar>::Token;
    type Location = <G as Grammar>::Location;
    type Error = <G as Grammar>::Error;
    type ActionError = <G as Grammar>::Error;

    const POSITIONS: bool = <G as Grammar>::POSITIONS;

    #[inline(always)]
    fn terminal(token: &Self::Token) -> Terminal {
        <G as Grammar>::terminal(token)
    }

    fn adopt(error: &mut dyn Any) -> Option<Self::Error> {
        <G as Grammar>::adopt(error)
    }

    #[inline(always)]
    fn push_token(&mut self, input: &mut Input<Self::Token, Self::Location>) {
        Grammar::push_token(self, input);
    }

    fn push_inserted(&mut self, input: &mut Input<Self::Token, Self::Location>) {
        Detailed::push_inserted(self, input);
    }

    fn push_error(
        &mut self,
        error: ErrorRecovery<Self::Location, Self::Token, Self::Error>,
        input: &mut Input<Self::Token, Self::Location>,
    ) {
        Detailed::push_error(self, error, input);
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production, last: &Self::Location) -> Reduced<Self::Error> {
        Grammar::reduce(self, production, last)
    }

    fn discard(&mut self, symbol: u32, _extent: &mut Input<Self::Token, Self::Location>) {
        Detailed::discard(self, symbol);
    }
}

impl<G: Detailed> v2::Grammar for G {
    type Automaton = Compiled<G>;

    const FRAME: usize = <G as Grammar>::FRAME;
    const FUNCTIONS_CONFIRM: bool = false;

    #[inline(always)]
    fn enter(parser: &mut Parser<G, impl Tokens<G>>, below: Frame, state: State) -> Option<Exit> {
        <G as Grammar>::enter(parser, below, state)
    }

    fn restore_spilled(&mut self) {
        self.settle();
    }
}

type Outcome<G, V> =
    Recovered<V, <G as Grammar>::Location, <G as Grammar>::Token, <G as Grammar>::Error>;

pub fn recover<G: Detailed<Token: Clone>, V>(
    parser: Incremental<G, V>,
    tokens: impl Lexemes<G>,
) -> Outcome<G, V> {
    let (values, start, take_value) = parser.into_parts();
    parse_recovering(values, tokens, start, take_value)
}

pub fn repair<G: Detailed<Token: Clone>, V>(
    parser: Incremental<G, V>,
    tokens: impl Lexemes<G>,
) -> Outcome<G, V> {
    let (values, start, take_value) = parser.into_parts();
    parse_repairing(values, tokens, start, take_value)
}

impl<G: Detailed, S: Tokens<G>> Parser<G, S> {
    #[inline(always)]
    pub fn hold(&mut self, terminal: Terminal) {
        self.set_lookahead(terminal);
    }

    #[inline(always)]
    pub fn leave(&mut self, here: Frame) -> &mut Self {
        self.record_state(here)
    }

    #[inline(always)]
    pub fn consume(&mut self, here: Frame) -> &mut Self {
        self.consume_lookahead(here)
    }

    #[inline(always)]
    pub fn keep(&mut self, here: Frame) {
        self.record_before_empty(here);
    }

    #[inline(always)]
    pub fn too_deep(&self, here: Frame) -> bool {
        self.is_too_deep(here)
    }

    #[inline(always)]
    pub fn refuse(&mut self, here: Frame, terminal: Terminal) -> Exit {
        self.suspend_on(here, terminal)
    }
}

impl Exit {
    #[inline(always)]
    #[must_use]
    pub fn lands(self, frame: Frame) -> bool {
        self.returns_to(frame)
    }
}

impl<T> Stack<T> {
    #[inline(always)]
    pub fn put(&mut self, value: T) {
        self.set_result(value);
    }

    #[inline(always)]
    pub fn get(&mut self) -> T {
        self.take_result()
    }

    #[inline(always)]
    pub fn lift(&mut self) {
        self.top_to_result();
    }

    #[inline(always)]
    pub fn lower(&mut self) {
        self.result_to_top();
    }

    pub fn settle(&mut self) {
        self.restore_spilled();
    }
}

/// Today's `Lexicon` and `Actions` in one. Its `token` makes the transitions too.
pub trait Lexicon<'input> {
    type Token;
    type Location: From<usize> + Default;
    type Error;

    const DFA: Dfa;

    #[inline(always)]
    fn scan(_bytes: &[u8], _at: usize, _mode: State) -> (Rule, usize) {
        UNDECIDED
    }

    fn token(
        rule: Rule,
        cursor: &mut Cursor<'input>,
    ) -> Result<Option<Self::Token>, Fault<Self::Error>>;
}

/// One of those, with today's traits.
struct Adapted<X>(PhantomData<fn() -> X>);

impl<'input, X: Lexicon<'input>> v2::Lexicon<'input> for Adapted<X> {
    type Text = str;
    type Token = X::Token;
    type Location = X::Location;
    type Error = X::Error;

    #[inline(always)]
    fn tables(&self) -> &'static v2::LexerTables {
        const { &v2::LexerTables::of(X::DFA) }
    }

    #[inline(always)]
    fn scan(bytes: &[u8], at: usize, mode: State) -> (Rule, usize) {
        X::scan(bytes, at, mode)
    }
}

impl<'input, X: Lexicon<'input>> v2::Actions<'input, ()> for Adapted<X> {
    #[inline(always)]
    fn token(
        &mut self,
        _host: &mut (),
        rule: Rule,
        cursor: &mut Cursor<'input>,
        _emitted: &mut v2::Emitted<X::Token>,
    ) -> Result<Option<X::Token>, Fault<X::Error>> {
        X::token(rule, cursor)
    }

    #[inline(always)]
    fn locate(span: v2::Range<usize>) -> v2::Range<X::Location> {
        v2::locate(span)
    }
}

pub struct Lexer<'input, X: Lexicon<'input>>(v2::Lexer<'input, Adapted<X>, ()>);

impl<'input, X: Lexicon<'input>> Lexer<'input, X> {
    #[inline]
    #[must_use]
    pub fn new(input: &'input str) -> Self {
        Lexer(v2::Lexer::new(Adapted(PhantomData), (), input))
    }
}

impl<'input, X: Lexicon<'input, Location: Clone>> Iterator for Lexer<'input, X> {
    type Item =
        Result<(X::Location, X::Token, X::Location), ParseError<X::Location, X::Token, X::Error>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }
}

pub fn pop_mode(cursor: &mut Cursor<'_>) {
    cursor.pop_mode();
}

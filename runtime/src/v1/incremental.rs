//! The push parser. Each token is tried before it is taken, so a wrong one changes nothing.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::input::Input;
use super::parser::{Failure, Grammar, Tokens};
use super::trials::{Base, Machine, Move, refusal};
use super::{
    ErrorRecovery, Lexeme, Nonterminal, Numbers, ParseError, State, SyntaxError, Terminal,
};

/// What only the push parser and recovery need to know.
pub struct Details {
    /// By state: the symbol that leads to it, where the nonterminals come after the end of the input.
    pub symbols: Numbers,
    pub nonterminals: &'static [&'static str],
    /// See [`Machine`].
    pub distances: Numbers,
    pub insertable: Numbers,
    /// In the order of their states.
    pub messages: &'static [(State, &'static str)],
}

/// A grammar that can be parsed a token at a time, and recovered from errors.
pub trait Detailed: Grammar {
    const DETAILS: Details;

    /// Drops the cell of a symbol.
    fn discard(&mut self, _symbol: u32) {}

    /// As `push_token`, for a token that a repair has made up.
    fn push_inserted(&mut self, input: &mut Input<Self::Token, Self::Location>) {
        self.push_token(input);
    }

    /// As `push_token`, for `error`.
    fn push_error(
        &mut self,
        _error: ErrorRecovery<Self::Location, Self::Token, Self::Error>,
        _input: &mut Input<Self::Token, Self::Location>,
    ) {
    }
}

pub(super) struct Compiled<G>(pub PhantomData<G>);

impl<G: Detailed> Machine for Compiled<G> {
    fn tokens(&self) -> Terminal {
        G::TABLES.error_terminal()
    }

    fn eof(&self) -> Option<Terminal> {
        G::TABLES.eof
    }

    #[inline]
    fn act(&self, state: State, terminal: Terminal) -> Move {
        let tables = const { &G::TABLES };
        let action = tables.action(state, terminal);
        match (
            tables.shift(action),
            tables
                .reduction(action)
                .map(|production| tables.production(production)),
        ) {
            (Some(target), _) => Move::Shift(target),
            (_, Some((symbol, length))) => Move::Reduce(symbol, length),
            _ if tables.fails(action) => Move::Fail,
            _ => Move::Accept,
        }
    }

    #[inline]
    fn only_reduction(&self, state: State) -> Option<(Nonterminal, u32)> {
        let tables = const { &G::TABLES };
        Some(tables.production(tables.reduction(tables.only_action(state)?)?))
    }

    #[inline]
    fn goto(&self, state: State, symbol: Nonterminal) -> State {
        G::TABLES.goto(state, symbol)
    }

    fn can_insert(&self, terminal: Terminal) -> bool {
        G::DETAILS.insertable.get(terminal) != 0
    }

    fn distance(&self, state: State) -> u32 {
        G::DETAILS.distances.get(state)
    }
}

pub(super) type Syntax<G> =
    SyntaxError<<G as Grammar>::Location, <G as Grammar>::Token, <G as Grammar>::Error>;
pub(super) type Spanned<G> = (
    <G as Grammar>::Location,
    <G as Grammar>::Token,
    <G as Grammar>::Location,
);

/// The hand-written message for a terminal that a stack refuses.
pub(super) fn message<G: Detailed>(stack: &Base, terminal: Terminal) -> Option<&'static str> {
    let messages = Some(G::DETAILS.messages).filter(|messages| !messages.is_empty())?;
    let state = refusal(&Compiled::<G>(PhantomData), stack, terminal)?;
    messages
        .binary_search_by_key(&state, |&(state, _)| state)
        .ok()
        .map(|index| messages[index].1)
}

pub struct Incremental<G: Grammar, V> {
    pub(super) values: G,
    pub(super) states: Base,
    /// Once an action has failed or panicked, the stacks no longer agree, and nothing more is taken.
    failed: bool,
    pub(super) input: Input<G::Token, G::Location>,
    fed: usize,
    finish: fn(&mut G) -> V,
}

impl<G: Grammar + Clone, V> Clone for Incremental<G, V> {
    fn clone(&self) -> Self {
        let input = Input {
            before: self.input.before.clone(),
            ..Input::new()
        };
        Incremental {
            values: self.values.clone(),
            states: self.states.clone(),
            failed: self.failed,
            input,
            fed: self.fed,
            finish: self.finish,
        }
    }
}

impl<G: Detailed, V> Incremental<G, V> {
    pub fn new(values: G, start: State, finish: fn(&mut G) -> V) -> Self {
        Incremental {
            values,
            states: Base::new(start),
            failed: false,
            input: Input::new(),
            fed: 0,
            finish,
        }
    }

    pub(super) fn takes(&self, terminal: Terminal) -> bool {
        !self.failed && refusal(&Compiled::<G>(PhantomData), &self.states, terminal).is_none()
    }

    pub fn accepts(&self, token: &G::Token) -> bool {
        self.takes(G::terminal(token))
    }

    pub fn can_finish(&self) -> bool {
        self.takes(G::TABLES.end_terminal())
    }

    pub fn expected(&self) -> Vec<String> {
        self.acceptable()
            .map(|terminal| G::TABLES.tokens[terminal as usize].to_string())
            .collect()
    }

    fn acceptable(&self) -> impl Iterator<Item = Terminal> + '_ {
        (0..G::TABLES.error_terminal())
            .filter(|&terminal| Some(terminal) != G::TABLES.eof && self.takes(terminal))
    }

    pub fn stack(&self) -> Vec<(usize, &'static str)> {
        self.states
            .iter()
            .skip(1)
            .map(|&state| (state as usize, Self::label(G::DETAILS.symbols.get(state))))
            .collect()
    }

    pub(super) fn label(symbol: u32) -> &'static str {
        let tokens = G::TABLES.tokens;
        match (symbol as usize).checked_sub(tokens.len() + 2) {
            Some(nonterminal) => G::DETAILS.nonterminals[nonterminal],
            None => tokens.get(symbol as usize).unwrap_or(&"error"),
        }
    }

    /// The error for a token, or for the end of the input.
    pub(super) fn refuse(&self, token: Option<Spanned<G>>) -> Syntax<G> {
        let (terminal, expected) = (
            token
                .as_ref()
                .map_or(G::TABLES.end_terminal(), |(_, token, _)| G::terminal(token)),
            self.expected(),
        );
        let error = match token {
            Some(token) if Some(terminal) != G::TABLES.eof => {
                ParseError::UnrecognizedToken { token, expected }
            }
            Some((location, ..)) => ParseError::UnrecognizedEof { location, expected },
            None => ParseError::UnrecognizedEof {
                location: self.input.before.clone(),
                expected,
            },
        };
        SyntaxError {
            message: message::<G>(&self.states, terminal).filter(|_| !self.failed),
            ..error.into()
        }
    }

    pub fn feed(
        &mut self,
        item: impl Lexeme<G::Location, G::Token, G::Error>,
    ) -> Result<(), Syntax<G>> {
        let token = item.read(self.fed, G::adopt)?;
        if !self.accepts(&token.1) {
            return Err(self.refuse(Some(token)));
        }
        self.fed += 1;
        Ok(self.shift_token(token)?)
    }

    pub(super) fn shift_token(
        &mut self,
        (start, token, end): Spanned<G>,
    ) -> Result<(), Failure<G>> {
        let terminal = G::terminal(&token);
        self.input.token = Some(token);
        self.shift(terminal, start, end, G::push_token)
    }

    /// Takes a terminal that is known to be acceptable, with `push` making its cell.
    pub(super) fn shift(
        &mut self,
        terminal: Terminal,
        start: G::Location,
        end: G::Location,
        push: impl FnOnce(&mut G, &mut Input<G::Token, G::Location>),
    ) -> Result<(), Failure<G>> {
        let tables = const { &G::TABLES };
        self.reduce(Some(terminal))?;
        if let Some(target) = tables.shift(tables.action(self.top(), terminal)) {
            (self.input.terminal, self.input.start, self.input.end) = (terminal, start, end);
            push(&mut self.values, &mut self.input);
            self.input.before.clone_from(&self.input.end);
            self.states.push(target);
        }
        self.reduce(None)
    }

    pub(super) fn top(&self) -> State {
        self.states[self.states.len() - 1]
    }

    /// Makes the reductions that a terminal calls for, or with none, those that need no token.
    pub(super) fn reduce(&mut self, terminal: Option<Terminal>) -> Result<(), Failure<G>> {
        let tables = const { &G::TABLES };
        loop {
            let action = terminal.map_or_else(
                || tables.only_action(self.top()),
                |terminal| Some(tables.action(self.top(), terminal)),
            );
            let Some(production) = action.and_then(|action| tables.reduction(action)) else {
                return Ok(());
            };
            self.failed = true;
            self.values.reduce(production, &self.input.before)?;
            self.failed = false;
            let (symbol, length) = tables.production(production);
            self.states.truncate(self.states.len() - length as usize);
            self.states.push(tables.goto(self.top(), symbol));
        }
    }

    pub fn finish(mut self) -> Result<V, Syntax<G>> {
        if !self.can_finish() {
            return Err(self.refuse(None));
        }
        if let Some(eof) = G::TABLES.eof.filter(|&eof| self.takes(eof)) {
            self.shift(
                eof,
                self.input.before.clone(),
                self.input.before.clone(),
                G::push_token,
            )?;
        }
        self.reduce(Some(G::TABLES.end_terminal()))?;
        Ok((self.finish)(&mut self.values))
    }

    /// Also returns the token that it stopped at, if it had to read one to know.
    pub fn finish_prefix(
        mut self,
        mut tokens: impl Tokens<G>,
    ) -> Result<(V, Option<Spanned<G>>), Syntax<G>> {
        // Nothing is read past the end of a sentence that cannot go on.
        while !self.can_finish() || self.acceptable().next().is_some() {
            let Some(item) = tokens.next() else { break };
            let token = item.read(self.fed, G::adopt)?;
            self.fed += 1;
            if self.accepts(&token.1) {
                self.shift_token(token)?;
            } else if self.can_finish() {
                return Ok((self.finish()?, Some(token)));
            } else {
                return Err(self.refuse(Some(token)));
            }
        }
        Ok((self.finish()?, None))
    }
}

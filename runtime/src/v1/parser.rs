//! The table engine, and the steps that it shares with the state functions of the `code` back end.

use alloc::vec;
use core::any::Any;
use core::convert::Infallible;

use super::incremental::{self, Detailed, Syntax};
use super::input::{Input, UNREAD};
use super::states::{Exit, Frame, States};
use super::tables::Tables;
use super::trials::Base;
use super::{
    Lexeme, Nonterminal, ParseError, Production, State, SyntaxError, Terminal, broken, expected,
};

/// How many bytes of the native stack the state functions may fill before they move to the heap.
/// Counting bytes and not calls keeps the bound in debug builds, where frames are much larger.
const NATIVE_STACK: usize = 32 << 10;

/// The state functions are left unused if one of their frames may be larger than this. Optimised
/// code overlaps the temporaries that the estimate adds up.
const NATIVE_FRAME: usize = if cfg!(debug_assertions) {
    64 << 10
} else {
    512 << 10
};

/// A generated parser: its automaton and actions, and as a value, its stacks and parameters.
pub trait Grammar: Sized {
    type Token;
    type Location: Clone + Default;
    type Error;

    const TABLES: Tables;
    /// Whether some action uses a position.
    const POSITIONS: bool;
    /// An upper estimate of the frame of a state function, in bytes, or 0 if there are none.
    const FRAME: usize = 0;

    fn terminal(token: &Self::Token) -> Terminal;

    /// Pushes what the actions need of the token that is about to be shifted.
    #[inline(always)]
    fn push_token(&mut self, _input: &mut Input<Self::Token, Self::Location>) {}

    /// Replaces the values of a right-hand side by the value of its action. It may return the left-hand
    /// side and the length, which as constants in its code are known sooner than those in the tables.
    fn reduce(&mut self, production: Production, last: &Self::Location) -> Reduced<Self::Error>;

    /// See [`super::adopt`], which a grammar calls if its error type is `'static`.
    fn adopt(_error: &mut dyn Any) -> Option<Self::Error> {
        None
    }

    /// Makes the transition from `below` to `state` in a state function, if that state has one that
    /// the table engine can call.
    #[inline(always)]
    fn enter(
        _parser: &mut Parser<Self, impl Tokens<Self>>,
        _below: Frame,
        _state: State,
    ) -> Option<Exit> {
        None
    }

    /// Calls [`super::Stack::settle`] on every stack.
    fn settle(&mut self) {}
}

/// See [`Grammar::reduce`].
pub type Reduced<Error> = Result<Option<(Nonterminal, u32)>, Error>;

/// A token stream that the grammar `G` can read.
pub trait Tokens<G: Grammar>: Iterator<Item: Lexeme<G::Location, G::Token, G::Error>> {}

impl<G: Grammar, I: Iterator<Item: Lexeme<G::Location, G::Token, G::Error>>> Tokens<G> for I {}

pub(super) type Failure<G> =
    ParseError<<G as Grammar>::Location, <G as Grammar>::Token, <G as Grammar>::Error>;

/// Why the state functions returned to the table engine.
#[derive(Clone, Copy)]
enum Stop {
    Suspended(Frame),
    Accepted,
    Failed,
}

/// A parse in progress.
pub struct Parser<G: Grammar, I> {
    pub values: G,
    pub input: Input<G::Token, G::Location>,
    tokens: I,
    /// How many items `tokens` has yielded, if they need to know.
    index: usize,
    ended: bool,
    states: States,
    stop: Stop,
    /// The error of the lexer or of an action.
    failure: Option<Failure<G>>,
    /// The lowest address that state functions may reach. As much is allowed above the start, so it
    /// does not matter which way the stack grows.
    native_floor: usize,
}

/// Parses `tokens` from the state `start`, and gives `finish` the stacks to take the result from.
#[inline]
pub fn parse<G: Grammar, T>(
    values: G,
    tokens: impl Tokens<G>,
    start: State,
    finish: fn(&mut G) -> T,
) -> Result<T, Failure<G>> {
    let mut parser = Parser::new(values, tokens, start);
    if parser.run(Frame {
        depth: 0,
        state: start,
    }) == Err(true)
    {
        Ok(finish(&mut parser.values))
    } else {
        Err(parser.error())
    }
}

/// As [`parse`], with the hand-written message of an error.
#[inline]
pub fn parse_with_message<G: Detailed, T>(
    values: G,
    tokens: impl Tokens<G>,
    start: State,
    finish: fn(&mut G) -> T,
) -> Result<T, Syntax<G>> {
    let mut parser = Parser::new(values, tokens, start);
    if parser.run(Frame {
        depth: 0,
        state: start,
    }) == Err(true)
    {
        return Ok(finish(&mut parser.values));
    }
    let terminal = parser.input.terminal;
    let message = parser.failure.is_none().then(|| {
        parser
            .states
            .after_last_shift(|stack| incremental::message::<G>(&Base::of(stack), terminal))
    });
    Err(SyntaxError {
        message: message.flatten(),
        ..parser.error().into()
    })
}

/// Roughly where the top of the native stack is.
#[inline(always)]
fn native_position() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

impl<G: Grammar, I: Tokens<G>> Parser<G, I> {
    /// Whether there are state functions, and they are to be used.
    const ASCENDS: bool = G::FRAME > 0 && G::FRAME <= NATIVE_FRAME;

    #[inline(always)]
    fn new(values: G, tokens: I, start: State) -> Self {
        let (input, states, native_floor) = (
            Input::new(),
            States::new(start),
            native_position().wrapping_sub(NATIVE_STACK),
        );
        Parser {
            values,
            input,
            tokens,
            index: 0,
            ended: false,
            states,
            stop: Stop::Failed,
            failure: None,
            native_floor,
        }
    }

    /// The table engine. It ends only with an `Err`, which says whether the input was accepted.
    #[inline(never)]
    fn run(&mut self, mut here: Frame) -> Result<Infallible, bool> {
        if let Some(exit) = self.enter(here, here.state) {
            here = self.land(exit)?;
        }
        loop {
            let exit = self.act(here)?;
            here = self.land(exit)?;
        }
    }

    /// Takes the goto after a reduction, or takes over from the state functions.
    #[inline(always)]
    fn land(&mut self, mut exit: Exit) -> Result<Frame, bool> {
        while !(Self::ASCENDS && exit.stops()) {
            let below = self.states.frame(exit.depth);
            let state = const { &G::TABLES }.goto(below.state, exit.symbol);
            match self.enter(below, state) {
                Some(next) => exit = next,
                None => return Ok(below.goto(state)),
            }
        }
        match self.stop {
            Stop::Accepted => Err(true),
            Stop::Failed => Err(false),
            Stop::Suspended(here) => {
                self.values.settle();
                Ok(here)
            }
        }
    }

    /// Shifts until there is something to reduce, and reduces it.
    #[inline(always)]
    fn act(&mut self, mut here: Frame) -> Result<Exit, bool> {
        let tables = const { &G::TABLES };
        let mut action = match tables.only_action(here.state) {
            Some(action) => action,
            None => tables.action(here.state, self.peek()),
        };
        while let Some(state) = tables.shift(action) {
            if let Some(exit) = self.enter(here, state) {
                return Ok(exit);
            }
            self.values.push_token(&mut self.input);
            self.states.reserve(here);
            here = self.consume(here).shift(here, state);
            action = match tables.only_action(state) {
                Some(action) => action,
                None => {
                    let terminal = self.read();
                    tables.action(state, self.hold(terminal))
                }
            };
        }
        let Some(production) = tables.reduction(action) else {
            return Err(!tables.fails(action));
        };
        match self.values.reduce(production, &self.input.before) {
            Ok(reduced) => {
                let (symbol, length) = reduced.unwrap_or_else(|| tables.production(production));
                if tables.has_empty && length == 0 {
                    self.states.reserve(here);
                    self.keep(here);
                }
                Ok(here.reduce(length, symbol))
            }
            Err(error) => {
                self.fail(error);
                Err(false)
            }
        }
    }

    #[inline(always)]
    fn enter(&mut self, below: Frame, state: State) -> Option<Exit> {
        if !Self::ASCENDS {
            return None;
        }
        self.states.reserve(below);
        G::enter(self, below, state)
    }

    /// The next terminal, which may have been read already.
    #[inline(always)]
    pub fn peek(&mut self) -> Terminal {
        if self.input.terminal == UNREAD {
            self.input.terminal = self.read();
        }
        self.input.terminal
    }

    /// The next terminal, which has not been read yet. Unless it is shifted at once, it must go to `hold`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read(&mut self) -> Terminal {
        let tables = const { &G::TABLES };
        let item = if tables.eof.is_some() && self.ended {
            None
        } else {
            self.tokens.next()
        };
        match item.map(|item| item.read(self.index, G::adopt)) {
            Some(Ok((start, token, end))) => {
                if <I::Item as Lexeme<G::Location, G::Token, G::Error>>::INDEXED {
                    self.index += 1;
                }
                let terminal = G::terminal(&token);
                self.input.token = Some(token);
                self.input.start = start;
                self.input.end = end;
                terminal
            }
            Some(Err(error)) => self.lexer_failed(error),
            None if tables.eof.is_some() => self.end_of_input(),
            None => tables.end_terminal(),
        }
    }

    /// Keeps what `read` gave as the lookahead.
    #[inline(always)]
    pub fn hold(&mut self, terminal: Terminal) -> Terminal {
        self.input.terminal = terminal;
        terminal
    }

    /// No state takes the unknown terminal, so the parser stops soon and finds the error here.
    #[cold]
    #[inline(never)]
    fn lexer_failed(&mut self, error: Failure<G>) -> Terminal {
        self.failure = Some(error);
        G::TABLES.unknown_terminal()
    }

    /// Supplies the `%eof` token, once, and only where the grammar can take it: the lexer may have
    /// given it already, or this start symbol may have no use for it.
    #[cold]
    #[inline(never)]
    fn end_of_input(&mut self) -> Terminal {
        let tables = const { &G::TABLES };
        self.input.start = self.input.end.clone();
        self.input.token = None;
        let first_time = !core::mem::replace(&mut self.ended, true);
        let eof = tables.eof.filter(|&eof| {
            first_time
                && self.states.after_last_shift(|stack| {
                    !expected::acceptable(tables, stack, vec![eof]).is_empty()
                })
        });
        eof.unwrap_or(tables.end_terminal())
    }

    /// To be called before a shift from a frame that no shift led to.
    #[inline(always)]
    pub fn leave(&mut self, here: Frame) -> &mut Self {
        self.states.store(here);
        self
    }

    /// As `leave`, where the lookahead is held.
    #[inline(always)]
    pub fn consume(&mut self, here: Frame) -> &mut Self {
        self.input.terminal = UNREAD;
        self.leave(here)
    }

    /// Goes over the token from `below` to `state`.
    #[inline(always)]
    pub fn shift(&mut self, below: Frame, state: State) -> Frame {
        if G::POSITIONS {
            self.input.before.clone_from(&self.input.end);
        }
        self.states
            .shift(below, state, const { G::TABLES.has_empty })
    }

    /// To be called before an empty reduction.
    #[inline(always)]
    pub fn keep(&mut self, here: Frame) {
        self.states.keep(here);
    }

    #[inline(always)]
    pub fn too_deep(&self, here: Frame) -> bool {
        native_position().wrapping_sub(self.native_floor) > 2 * NATIVE_STACK
            || !self.states.has_room(here)
    }

    /// Has the table engine go on from `here`, where it will find any syntax error by itself.
    #[cold]
    #[inline]
    pub fn suspend(&mut self, here: Frame) -> Exit {
        self.stop = Stop::Suspended(here);
        Exit::STOP
    }

    /// As `suspend`, on a terminal that is not held yet.
    #[cold]
    #[inline]
    pub fn refuse(&mut self, here: Frame, terminal: Terminal) -> Exit {
        self.hold(terminal);
        self.suspend(here)
    }

    pub fn accept(&mut self) -> Exit {
        self.stop = Stop::Accepted;
        Exit::STOP
    }

    /// Ends the parse with the error of an action.
    #[cold]
    #[inline(never)]
    pub fn fail(&mut self, error: G::Error) -> Exit {
        self.failure = Some(ParseError::User { error });
        self.stop = Stop::Failed;
        Exit::STOP
    }

    #[cold]
    fn error(mut self) -> Failure<G> {
        if let Some(failure) = self.failure {
            return failure;
        }
        let tables = const { &G::TABLES };
        if self.input.terminal == UNREAD {
            broken();
        }
        let expected = self
            .states
            .after_last_shift(|stack| expected::names(tables, stack));
        let Input {
            terminal,
            token,
            start,
            end,
            ..
        } = self.input;
        match token {
            _ if terminal == tables.end_terminal() => ParseError::UnrecognizedEof {
                location: end,
                expected,
            },
            Some(token) if Some(terminal) != tables.eof => ParseError::UnrecognizedToken {
                token: (start, token, end),
                expected,
            },
            _ => ParseError::UnrecognizedEof {
                location: start,
                expected,
            },
        }
    }
}

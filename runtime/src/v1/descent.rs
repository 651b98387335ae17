//! What the functions of the `ll1` back end call. Values live on the same stacks as the table engine's, so a
//! native frame is small whatever their types.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::input::{Input, UNREAD};
use super::parser::{Failure, Grammar, Tokens};
use super::{Lexeme, ParseError, Production, Terminal};

/// The parse is over, and [`Descent`] has the reason.
pub struct Stopped;

pub type Step<T = ()> = Result<T, Stopped>;

pub struct Descent<G: Grammar, I> {
    values: G,
    input: Input<G::Token, G::Location>,
    tokens: core::iter::Fuse<I>,
    index: usize,
    supplied_eof: bool,
    /// The tokens that were looked for since the last one was taken. Together they are all that may come.
    sought: Vec<&'static [Terminal]>,
    /// The productions of right-recursive rules, which are finished once their loop ends.
    deferred: Vec<Production>,
    /// How many more rules may be entered.
    room: usize,
    failure: Option<Failure<G>>,
}

/// Parses `tokens` with the function of a start symbol.
#[inline]
pub fn descend<G: Grammar, I: Tokens<G>, T>(
    values: G,
    tokens: I,
    depth: usize,
    start: fn(&mut Descent<G, I>) -> Step,
    finish: fn(&mut G) -> T,
) -> Result<T, Failure<G>> {
    let (input, tokens, sought, deferred) = (Input::new(), tokens.fuse(), Vec::new(), Vec::new());
    let mut parser = Descent {
        values,
        input,
        tokens,
        index: 0,
        supplied_eof: false,
        sought,
        deferred,
        room: depth,
        failure: None,
    };
    let is_whole = start(&mut parser).is_ok()
        && (parser.peek() == G::TABLES.end_terminal() || parser.supplied_eof);
    if is_whole {
        Ok(finish(&mut parser.values))
    } else {
        Err(parser.error())
    }
}

impl<G: Grammar, I: Tokens<G>> Descent<G, I> {
    #[inline]
    pub fn peek(&mut self) -> Terminal {
        if self.input.terminal == UNREAD {
            self.input.terminal = self.read();
        }
        self.input.terminal
    }

    #[inline]
    fn read(&mut self) -> Terminal {
        match self
            .tokens
            .next()
            .map(|item| item.read(self.index, G::adopt))
        {
            Some(Ok((start, token, end))) => {
                let terminal = G::terminal(&token);
                (self.input.start, self.input.token, self.input.end) = (start, Some(token), end);
                self.index += 1;
                terminal
            }
            Some(Err(error)) => {
                self.failure = Some(error);
                G::TABLES.unknown_terminal()
            }
            None => {
                (self.input.start, self.input.token) = (self.input.end.clone(), None);
                let eof = G::TABLES.eof.filter(|_| !self.supplied_eof);
                self.supplied_eof |= eof.is_some();
                eof.unwrap_or(G::TABLES.end_terminal())
            }
        }
    }

    /// Takes the next token, which must be the one given.
    #[inline]
    pub fn expect(&mut self, terminal: &'static [Terminal; 1]) -> Step {
        if self.peek() != terminal[0] {
            return self.refuse(terminal);
        }
        self.values.push_token(&mut self.input);
        self.input.terminal = UNREAD;
        self.input.before.clone_from(&self.input.end);
        self.sought.clear();
        Ok(())
    }

    /// Notes that one of `others` would have chosen another production than the one that can be empty.
    #[inline]
    pub fn pass(&mut self, others: &'static [Terminal]) {
        self.sought.push(others);
    }

    #[cold]
    pub fn refuse(&mut self, wanted: &'static [Terminal]) -> Step {
        self.sought.push(wanted);
        Err(Stopped)
    }

    /// Runs the action of a production whose symbols have all been read.
    #[inline]
    pub fn reduce(&mut self, production: Production) -> Step {
        self.values
            .reduce(production, &self.input.before)
            .map(drop)
            .map_err(|error| {
                self.failure = Some(ParseError::User { error });
                Stopped
            })
    }

    /// As `reduce`, but not until `leave`.
    #[inline]
    pub fn defer(&mut self, production: Production) {
        self.deferred.push(production);
    }

    /// Begins a rule, and gives what `leave` needs.
    #[inline]
    pub fn enter(&mut self) -> Step<usize> {
        self.room = self.room.checked_sub(1).ok_or_else(|| self.too_deep())?;
        Ok(self.deferred.len())
    }

    #[inline]
    pub fn leave(&mut self, mark: usize) -> Step {
        while self.deferred.len() > mark {
            self.deferred
                .pop()
                .map_or(Ok(()), |production| self.reduce(production))?;
        }
        self.room += 1;
        Ok(())
    }

    #[cold]
    fn too_deep(&mut self) -> Stopped {
        self.peek();
        self.sought.clear();
        if let (None, Some(token)) = (&self.failure, self.input.token.take()) {
            self.failure = Some(ParseError::ExtraToken {
                token: (self.input.start.clone(), token, self.input.end.clone()),
            });
        }
        Stopped
    }

    #[cold]
    fn error(self) -> Failure<G> {
        let tables = const { &G::TABLES };
        let mut sought = self.sought.concat();
        sought
            .retain(|&terminal| terminal < tables.error_terminal() && Some(terminal) != tables.eof);
        sought.sort_unstable();
        sought.dedup();
        let expected = sought
            .into_iter()
            .map(|terminal| tables.tokens[terminal as usize].to_string())
            .collect();
        let Input {
            terminal,
            token,
            start,
            end,
            ..
        } = self.input;
        self.failure
            .unwrap_or_else(|| match token.filter(|_| Some(terminal) != tables.eof) {
                Some(token) => ParseError::UnrecognizedToken {
                    token: (start, token, end),
                    expected,
                },
                None => ParseError::UnrecognizedEof {
                    location: start,
                    expected,
                },
            })
    }
}

//! What the functions of the `ll1` back end call. They share their source and their sink with the LR parser, so a
//! native frame is small whatever the types of the values.

use alloc::vec::Vec;

use super::mistakes;
use crate::automaton::machine::{Automaton, Production, Terminal};
use crate::automaton::tables::{Compiled, Tabulated};
use crate::errors::ParseError;
use crate::input::{Input, UNREAD};
use crate::sink::events::{Failure, Sink, stopping_at_first_report};
use crate::source::streams::{Lexemes, Source, Stream};

/// The parse is over, and [`Descent`] has the reason.
pub struct Stopped;

pub type Step<T = ()> = Result<T, Stopped>;

/// A top-down parse in progress.
pub struct Descent<G: Sink, S> {
    values: G,
    input: Input<G::Token, G::Location>,
    source: S,
    /// Whether the source has come to its end.
    ended: bool,
    /// The tokens that were looked for since the last one was taken. Together they are all that may come.
    sought: Vec<&'static [Terminal]>,
    /// The productions of right-recursive rules, which are finished once their loop ends.
    deferred: Vec<Production>,
    /// How many more rules may be entered.
    room: usize,
    failure: Option<Failure<G>>,
    /// The error of an action that has run on a lookahead. It counts only if that token is taken, as in an LR parser,
    /// and the parse goes on without actions to find out.
    action_error: Option<Failure<G>>,
}

/// Parses `tokens` with the function of a start symbol, and with at most `depth` rules open at once.
#[inline]
pub fn descend<G: Sink + Tabulated, I: Lexemes<G>, T>(
    values: G,
    tokens: I,
    depth: usize,
    start: fn(&mut Descent<G, Stream<I>>) -> Step,
    take_value: fn(&mut G) -> T,
) -> Result<T, Failure<G>> {
    let mut parser = Descent {
        values: stopping_at_first_report(values),
        input: Input::new(),
        source: Stream::new(tokens),
        ended: false,
        sought: Vec::new(),
        deferred: Vec::new(),
        room: depth,
        failure: None,
        action_error: None,
    };
    if start(&mut parser).is_ok() {
        _ = parser.peek();
        if parser.ended && parser.confirm().is_ok() {
            return Ok(take_value(&mut parser.values));
        }
    }
    Err(parser.into_error())
}

impl<G: Sink + Tabulated, S: Source<G>> Descent<G, S> {
    /// The next terminal, which may have been read already.
    #[inline]
    pub fn peek(&mut self) -> Terminal {
        if self.input.terminal == UNREAD {
            self.input.terminal = self.read();
        }
        self.input.terminal
    }

    /// There is no stack of states to ask about the `%eof` token. It is offered once, and a rule that has no use for it
    /// leaves it.
    #[inline]
    fn read(&mut self) -> Terminal {
        let automaton = Compiled::<G>::default();
        if self.ended {
            return automaton.end_terminal();
        }
        match self.source.next(&mut self.values, |_| true) {
            Some(Ok(token)) => {
                let terminal = G::terminal(&token.1);
                self.input.set_token(token);
                terminal
            }
            Some(Err(error)) => {
                self.failure = Some(error);
                automaton.unknown_terminal()
            }
            None => {
                self.ended = true;
                self.input.set_end();
                automaton.eof().unwrap_or(automaton.end_terminal())
            }
        }
    }

    /// Takes the next token, which must be the one given.
    #[inline]
    pub fn expect(&mut self, terminal: &'static [Terminal; 1]) -> Step {
        if self.peek() != terminal[0] {
            return self.refuse(terminal);
        }
        self.confirm()?;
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

    /// Ends the parse at a token that is none of `wanted`.
    #[cold]
    pub fn refuse(&mut self, wanted: &'static [Terminal]) -> Step {
        self.sought.push(wanted);
        Err(Stopped)
    }

    /// Runs the action of a production whose symbols have all been read.
    #[inline]
    pub fn reduce(&mut self, production: Production) -> Step {
        if self.action_error.is_some() {
            return Ok(());
        }
        if G::LOOKS_AHEAD && Compiled::<G>::default().production(production).1 == 0 {
            _ = self.peek();
            self.values.set_next(&self.input.start);
        }
        if let Err(error) = self.values.reduce(production, &self.input.before) {
            let error = error.into();
            self.action_error = Some(match self.values.reports() {
                Some(reports) => reports.blame(error).0,
                None => error,
            });
            if self.input.terminal == UNREAD {
                return self.confirm();
            }
        }
        Ok(())
    }

    /// Ends the parse if an action has failed, now that the lookahead is known to be right.
    #[inline]
    fn confirm(&mut self) -> Step {
        if self.action_error.is_none() {
            return Ok(());
        }
        self.failure = self.action_error.take();
        Err(Stopped)
    }

    /// As `reduce`, but not until `leave`.
    #[inline]
    pub fn defer(&mut self, production: Production) {
        self.deferred.push(production);
    }

    /// Begins a rule, and gives what `leave` needs.
    #[inline]
    pub fn enter(&mut self) -> Step<usize> {
        if self.room == 0 {
            return Err(self.too_deep());
        }
        self.room -= 1;
        Ok(self.deferred.len())
    }

    /// Ends a rule, and finishes the productions that were deferred within it.
    #[inline]
    pub fn leave(&mut self, mark: usize) -> Step {
        for index in (mark..self.deferred.len()).rev() {
            self.reduce(self.deferred[index])?;
        }
        self.deferred.truncate(mark);
        self.room += 1;
        Ok(())
    }

    #[cold]
    fn too_deep(&mut self) -> Stopped {
        _ = self.peek();
        self.sought.clear();
        if self.failure.is_none() {
            self.failure = self
                .input
                .take_spanned()
                .map(|token| ParseError::ExtraToken { token });
        }
        Stopped
    }

    #[cold]
    fn into_error(mut self) -> Failure<G> {
        if let Some(failure) = self.failure {
            return failure;
        }
        let automaton = Compiled::<G>::default();
        let mut expected = self.sought.concat();
        expected.retain(|&terminal| {
            terminal < automaton.token_count() && !automaton.is_marker(terminal)
        });
        expected.sort_unstable();
        expected.dedup();
        let found = self.input.take_spanned().map(Ok);
        mistakes::unexpected::<G>(
            automaton,
            &mut self.source,
            &mut self.values,
            found,
            &self.input.end,
            &expected,
        )
    }
}

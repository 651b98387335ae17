//! Parses up to the first error.

use super::fast_path::{Grammar, Halt, Parser};
use super::mistakes::Mistake;
use crate::input::UNREAD;
use crate::sink::events::Failure;
use crate::source::streams::{Lexemes, Stream};

impl<G: Grammar, I: Lexemes<G>> Parser<G, Stream<I>> {
    /// After success, the value of the start symbol is in the sink.
    #[inline]
    pub fn parse_describing(&mut self) -> Result<(), Mistake<G>> {
        match self.run() {
            Halt::Accepted => Ok(()),
            halt => Err(self.first_mistake(halt)),
        }
    }

    /// As `parse_describing`, with only the `ParseError`. A program that needs no more leaves the grammar's vocabulary out.
    #[inline]
    pub fn parse_plainly(&mut self) -> Result<(), Failure<G>> {
        match self.run() {
            Halt::Accepted => Ok(()),
            halt => Err(self.first_failure(halt)),
        }
    }

    /// As `parse_describing`, without the work of describing an error.
    pub fn accepts(&mut self) -> bool {
        self.run() == Halt::Accepted
    }

    #[cold]
    #[inline(never)]
    fn first_mistake(&mut self, halt: Halt) -> Mistake<G> {
        if self.blames_action(halt) {
            return self.take_action_error();
        }
        let found = self.take_lookahead();
        self.describe(found)
    }

    #[cold]
    #[inline(never)]
    fn first_failure(&mut self, halt: Halt) -> Failure<G> {
        if self.blames_action(halt) {
            return self.take_action_error().error;
        }
        let found = self.take_lookahead();
        let expected = self.ask(|simulator| simulator.expected());
        self.failure(found, &expected)
    }

    /// A plain parse may run an action on a wrong token. The other entries never do, so the token is the error.
    fn blames_action(&mut self, halt: Halt) -> bool {
        let terminal = self.input.terminal;
        halt == Halt::ActionFailed
            && (terminal == UNREAD || self.ask(|simulator| simulator.takes(terminal)))
    }
}

//! The push parser: the fast path with a source that is always paused.
//!
//! No action runs on a token until it is confirmed, so a wrong one changes nothing.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::RefCell;

use super::fast_path::{Grammar, Halt, Parser};
use super::mistakes::{self, Mistake, Syntax};
use crate::automaton::machine::{Automaton, State, Terminal, Wording};
use crate::automaton::tables::{Compiled, Tabulated};
use crate::lexeme::Lexeme;
use crate::sink::events::{Item, Spanned, stopping_at_first_report};
use crate::source::streams::{Fed, Lexemes};

pub struct Incremental<G: Grammar, V> {
    /// A question changes nothing that the caller can see, but the simulator remembers what it has found.
    parser: RefCell<Parser<G, Fed>>,
    /// Once an action has failed or panicked, the stacks no longer agree, and nothing more is taken.
    failed: bool,
    /// Whether the reductions that come before the first token have been made.
    started: bool,
    /// How many tokens have been taken.
    fed: usize,
    take_value: fn(&mut G) -> V,
}

impl<G: Grammar + Clone, V> Clone for Incremental<G, V> {
    fn clone(&self) -> Self {
        let original = self.parser.borrow();
        let mut parser = Parser::new(original.automaton, original.values.clone(), Fed, 0);
        parser.states.clone_from(&original.states);
        parser.memory.clone_from(&original.memory);
        parser.input.before.clone_from(&original.input.before);
        parser.input.end.clone_from(&original.input.end);
        Incremental {
            parser: RefCell::new(parser),
            ..*self
        }
    }
}

// GLR only.
impl<G: Grammar<Token: Clone> + Clone, V> Incremental<G, V> {
    /// What a parser that can fork must call in the place of `clone`, which leaves out the tokens that a fork keeps.
    #[must_use]
    pub fn clone_with_tokens(&self) -> Self {
        let mut copy = self.clone();
        if let Some(fork) = &self.parser.borrow().fork {
            copy.parser.get_mut().fork().tokens.clone_from(&fork.tokens);
        }
        copy
    }
}

impl<G: Grammar<Automaton = Compiled<G>> + Tabulated, V> Incremental<G, V> {
    pub fn new(values: G, start: State, take_value: fn(&mut G) -> V) -> Self {
        let values = stopping_at_first_report(values);
        let parser = RefCell::new(Parser::new(Compiled::default(), values, Fed, start));
        Incremental {
            parser,
            failed: false,
            started: false,
            fed: 0,
            take_value,
        }
    }

    /// Gives back what `new` was given.
    pub(crate) fn into_parts(self) -> (G, State, fn(&mut G) -> V) {
        debug_assert!(!self.started);
        let parser = self.parser.into_inner();
        (parser.values, parser.states.get(0), self.take_value)
    }

    fn takes(&self, terminal: Terminal) -> bool {
        !self.failed
            && self
                .parser
                .borrow_mut()
                .ask(|simulator| simulator.takes(terminal))
    }

    pub fn accepts(&self, token: &G::Token) -> bool {
        self.takes(G::terminal(token))
    }

    pub fn can_finish(&self) -> bool {
        self.takes(Compiled::<G>::default().end_terminal())
    }

    pub fn expected(&self) -> Vec<String> {
        if self.failed {
            return Vec::new();
        }
        let expected = self
            .parser
            .borrow_mut()
            .ask(|simulator| simulator.expected());
        mistakes::labels(Compiled::<G>::default(), &expected)
    }

    pub fn stack(&self) -> Vec<(usize, &'static str)> {
        let Parser {
            automaton, states, ..
        } = &*self.parser.borrow();
        let mut symbols = Vec::new();
        for depth in 1..=states.top().depth {
            let state = states.get(depth);
            symbols.push((
                state as usize,
                automaton.symbol_label(automaton.accessing_symbol(state)),
            ));
        }
        symbols
    }

    /// Makes the reductions that need no token, if this is the first call.
    fn start(&mut self) -> Result<(), Mistake<G>> {
        if !self.started {
            self.started = true;
            self.failed = true;
            let parser = self.parser.get_mut();
            if parser.run() == Halt::ActionFailed {
                return Err(parser.take_action_error());
            }
            self.failed = false;
        }
        Ok(())
    }

    /// Gives the parser an item, or the end of the input.
    fn run_on(&mut self, item: Option<Item<G>>) -> Result<Halt, Mistake<G>> {
        self.start()?;
        let parser = self.parser.get_mut();
        if self.failed {
            return Err(Mistake::of(mistakes::unexpected::<G>(
                parser.automaton,
                &mut Fed,
                &mut parser.values,
                item,
                &parser.input.before,
                &[],
            )));
        }
        self.failed = true;
        let halt = parser.run_on_item(item);
        self.failed = halt == Halt::ActionFailed;
        match halt {
            Halt::NeedsToken | Halt::Accepted => Ok(halt),
            Halt::ActionFailed => Err(parser.take_action_error()),
            Halt::Refused => {
                let found = parser.take_lookahead();
                parser.rewind();
                Err(parser.describe(found))
            }
        }
    }

    fn feed_item(&mut self, item: Item<G>) -> Result<(), Syntax<G>> {
        _ = self
            .run_on(Some(item))
            .map_err(|mistake| mistake.into_syntax_error(&Compiled::<G>::default()))?;
        self.fed += 1;
        Ok(())
    }

    pub fn feed(
        &mut self,
        item: impl Lexeme<G::Location, G::Token, G::Error>,
    ) -> Result<(), Syntax<G>> {
        self.feed_item(item.read(self.fed, G::adopt))
    }

    pub fn finish(mut self) -> Result<V, Syntax<G>> {
        while self
            .run_on(None)
            .map_err(|mistake| mistake.into_syntax_error(&Compiled::<G>::default()))?
            != Halt::Accepted
        {}
        Ok((self.take_value)(&mut self.parser.get_mut().values))
    }

    /// Whether the tokens so far are a whole sentence that nothing can make longer.
    fn cannot_go_on(&mut self) -> bool {
        if !self.can_finish() {
            return false;
        }
        let parser = self.parser.get_mut();
        let mut tokens = 0..parser.automaton.token_count();
        parser.ask(|simulator| !tokens.any(|terminal| simulator.expects(terminal)))
    }

    /// Also returns the token that it stopped at, if it had to read one to know.
    pub fn finish_prefix(
        mut self,
        mut tokens: impl Lexemes<G>,
    ) -> Result<(V, Option<Spanned<G>>), Syntax<G>> {
        self.start()
            .map_err(|mistake| mistake.into_syntax_error(&Compiled::<G>::default()))?;
        while !self.cannot_go_on() {
            let Some(item) = tokens.next() else { break };
            match item.read(self.fed, G::adopt) {
                Ok(token) if !self.accepts(&token.1) && self.can_finish() => {
                    return Ok((self.finish()?, Some(token)));
                }
                item => self.feed_item(item)?,
            }
        }
        Ok((self.finish()?, None))
    }
}

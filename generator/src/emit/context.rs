//! What every part of the output is made from.

use super::cells::{Cells, StackId};
use super::code::Impl;
use super::generics::Declare;
use super::runtime;
use super::scope::names::Scope;
use super::selection::Selection;
use super::signature::Signature;
use crate::automaton::{Automaton, StateId};
use crate::grammar::{self, FlatGrammar, Grammar, ProductionId};
use crate::messages::Messages;
use crate::options::{Backend, Options};
use crate::support::source::{Sources, Span};
use crate::syntax::tree::Setting;

/// `auto` picks `code` up to this many states. Beyond it, rustc takes too long over the state functions.
const CODE_STATES: usize = 400;

pub struct Context<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    pub sources: &'a Sources,
    pub messages: Option<&'a Messages>,
    pub selection: Selection<'a>,
    pub scope: Scope<'a>,
    pub signature: Signature,
    pub cells: Cells,
    /// It is never `Auto`.
    pub backend: Backend,
    /// Whether a state reduces on a wrong token only where the automaton's `fallback` says so.
    reduces_sparingly: bool,
}

impl<'a> Context<'a> {
    pub fn new(
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        messages: Option<&'a Messages>,
        sources: &'a Sources,
        options: &'a Options,
    ) -> Context<'a> {
        let scope = Scope::new(grammar);
        let signature = Signature::new(grammar, &scope);
        let cells = Cells::new(grammar, &signature);
        let backend = match options.backend {
            Backend::Auto if automaton.states.len() <= CODE_STATES => Backend::Code,
            Backend::Auto => Backend::Table,
            chosen => chosen,
        };
        Context {
            grammar,
            automaton,
            sources,
            messages,
            selection: Selection::new(grammar, messages.is_some(), &options.only),
            scope,
            signature,
            cells,
            backend,
            reduces_sparingly: messages.is_some()
                || grammar.is_glr && !grammar::hidden_left_recursions(grammar).is_empty(),
        }
    }

    /// Whether the parser needs the data and the functions with which errors are described and mended. A fork shares some.
    pub fn has_details(&self) -> bool {
        self.selection.describes_errors() || self.automaton.has_forks
    }

    pub fn has_setting(&self, setting: Setting) -> bool {
        self.grammar.interface.setting(setting).is_some()
    }

    /// An `impl` block for `__Grammar` in which the given lints are allowed.
    pub fn grammar_impl(&self, allowed: &[&str]) -> Impl {
        self.generic_impl(&self.signature.grammar_type(), allowed)
    }

    /// The same for another type that has all of the grammar's generic parameters.
    pub fn generic_impl(&self, target: &str, allowed: &[&str]) -> Impl {
        let mut block = Impl::new(target, allowed);
        block.declare(&self.signature.generics);
        block
    }

    /// A stack of the `__Grammar` that the expression `owner` gives.
    pub fn stack(&self, owner: &'static str, stack: StackId) -> runtime::Stack<'_> {
        runtime::Stack {
            owner,
            field: &self.cells.stacks[stack].field,
        }
    }

    /// A type with the place where it was written, for rustc to quote if it complains of it.
    pub fn with_place(&self, ty: &str, span: Span) -> String {
        format!("{ty} /* {} */", self.sources.place(span))
    }

    /// A production for a comment, as in `sum -> sum "+" term`.
    pub fn show(&self, production: ProductionId) -> String {
        self.grammar.show(production, None, FlatGrammar::label)
    }

    /// What a state does on the tokens that it has no other action for. Reducing on a wrong token is
    /// harmless, since it is refused before it is shifted, and leaves most of a row out of the table.
    /// Both back ends make the same choice, so they run the same actions even on bad input.
    ///
    /// A hand-written message belongs to the state that finds the error, so with those the choice is
    /// the automaton's. So it is with hidden left recursion, where other reductions might never end.
    pub fn default_reduction(&self, state: StateId) -> Option<ProductionId> {
        if self.reduces_sparingly {
            return self.automaton.fallback(self.grammar, state);
        }
        let actions = &self.automaton.actions[state];
        let error = self.grammar.error();
        if self.automaton.states[state].shift(error).is_some() && actions.may_shift(error) {
            return None;
        }
        // It is the first of those that have the most tokens.
        let mut best = None;
        let mut most = 0;
        for (production, tokens) in &actions.reductions {
            let count = tokens.len();
            if !self.grammar.is_start(*production) && (best.is_none() || count > most) {
                best = Some(*production);
                most = count;
            }
        }
        best
    }
}

//! Finds the reductions that only give the symbol on top another name, as for
//! `sum: p = product { p }`, with no code to run and the cell left where it is. A state that can do
//! nothing else is passed by.

use super::actions::{Reduction, Reductions};
use super::context::Context;
use crate::automaton::{Automaton, StateId};
use crate::grammar::{NonterminalId, ProductionId};
use crate::support::ids::IdVec;

/// At most this many are passed in a row, so that a long chain of rules takes linear time.
const STEPS: usize = 16;

pub struct Renames<'a> {
    automaton: &'a Automaton,
    by_production: IdVec<ProductionId, Option<NonterminalId>>,
    /// For the states that are passed by.
    new_names: IdVec<StateId, Option<NonterminalId>>,
}

impl<'a> Renames<'a> {
    pub fn new(context: &Context<'a>, reductions: &Reductions) -> Self {
        let grammar = context.grammar;
        let automaton = context.automaton;
        let mut by_production = IdVec::filled(None, grammar.productions.len());
        for (id, production) in grammar.productions.entries() {
            if let [symbol] = production.rhs[..]
                && context.cells.of(symbol).stack == context.cells.result(production.lhs)
                && matches!(reductions[id], Reduction::Forward(_))
                && !grammar.is_start(id)
                && grammar.tree.as_ref().is_none_or(|tree| tree.ignores(id))
            {
                by_production[id] = Some(production.lhs);
            }
        }
        let mut new_names = IdVec::filled(None, automaton.states.len());
        for state in automaton.states.ids() {
            if let Some(production) = automaton.only_reduction(grammar, state) {
                new_names[state] = by_production[production];
            }
        }
        Renames {
            automaton,
            by_production,
            new_names,
        }
    }

    pub fn new_name(&self, production: ProductionId) -> Option<NonterminalId> {
        self.by_production[production]
    }

    /// Where a transition ends up once such states are passed.
    #[inline(always)]
    pub fn destination(&self, from: StateId, mut target: StateId) -> StateId {
        let mut steps = 0;
        while steps < STEPS
            && let Some(new_name) = self.new_names[target]
        {
            steps += 1;
            target = self.automaton.states[from].goto(new_name);
        }
        target
    }
}

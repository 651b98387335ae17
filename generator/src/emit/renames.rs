//! Finds the states that can be passed by: all they can do is give the symbol on top another name, as
//! for `sum: p = product { p }`, with no code to run and the cell left where it is.

use super::Context;
use super::actions::Reduction;
use crate::automaton::{Automaton, StateId};
use crate::grammar::{NonterminalId, ProductionId};
use crate::support::ids::IdVec;

pub struct Renames<'a> {
    automaton: &'a Automaton,
    new_names: IdVec<StateId, Option<NonterminalId>>,
}

impl<'a> Renames<'a> {
    pub fn new(context: &Context<'a>, reductions: &IdVec<ProductionId, Reduction>) -> Self {
        let Context { grammar, automaton, ref cells, .. } = *context;
        let new_name = |state| {
            let id = automaton.only_reduction(grammar, state)?;
            let production = &grammar.productions[id];
            let same_cell =
                matches!(production.rhs[..], [symbol] if cells.of(symbol).stack == cells.result(production.lhs));
            (same_cell && matches!(reductions[id], Reduction::Forward(_))).then_some(production.lhs)
        };
        Renames { automaton, new_names: automaton.states.ids().map(new_name).collect() }
    }

    /// Where a transition ends up once such states are passed.
    #[inline(always)]
    pub fn destination(&self, from: StateId, mut target: StateId) -> StateId {
        while let Some(new_name) = self.new_names[target] {
            target = self.automaton.states[from].goto(new_name);
        }
        target
    }
}

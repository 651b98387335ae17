//! Finds the reductions that only give the symbol on top another name, as for `sum: p = product { p }`, with no
//! code to run and the cell left where it is. A state that can do nothing else is passed by.

use super::Context;
use super::actions::Reduction;
use crate::automaton::{Automaton, StateId};
use crate::grammar::{NonterminalId, ProductionId};
use crate::lower::flat::Production;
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
    pub fn new(context: &Context<'a>, reductions: &IdVec<ProductionId, Reduction>) -> Self {
        let Context {
            grammar,
            automaton,
            ref cells,
            ..
        } = *context;
        let new_name = |(id, production): (ProductionId, &Production)| {
            let same_cell = matches!(production.rhs[..], [symbol] if cells.of(symbol).stack == cells.result(production.lhs));
            (same_cell && matches!(reductions[id], Reduction::Forward(_)) && !grammar.is_start(id))
                .then_some(production.lhs)
        };
        let by_production: IdVec<ProductionId, _> =
            grammar.productions.entries().map(new_name).collect();
        let new_names = automaton
            .states
            .ids()
            .map(|state| by_production[automaton.only_reduction(grammar, state)?])
            .collect();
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

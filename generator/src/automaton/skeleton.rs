//! States and transitions, without lookaheads.

use std::rc::Rc;

use crate::grammar::graph::Graph;
use crate::grammar::{Grammar, ItemId, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::ids::{Id, IdVec, define_id};

define_id!(
    /// The start states come first, in the order of the start symbols.
    StateId
);
define_id!(
    /// A state of the LR(0) automaton, where it has the same number.
    CoreId
);

/// The items that all the copies of an LR(0) state have in common.
pub struct Core {
    /// In order. It is the items with something before the dot, or the item of a start state.
    pub kernel: Vec<ItemId>,
    /// In order, and with the empty productions.
    pub reductions: Vec<ProductionId>,
}

/// Both lists are in the order of their symbols.
#[derive(Clone)]
pub struct State {
    pub core: CoreId,
    pub shifts: Vec<(TerminalId, StateId)>,
    pub gotos: Vec<(NonterminalId, StateId)>,
}

pub struct Skeleton {
    pub cores: Rc<IdVec<CoreId, Core>>,
    pub states: IdVec<StateId, State>,
}

/// Finds the index of a symbol in a sorted list of transitions. Without optimisation, the library's
/// binary search and a generic function both make calls at every step, so this is a macro.
macro_rules! search {
    ($transitions:expr, $symbol:expr) => {{
        let transitions = $transitions.as_slice();
        let mut low = 0;
        let mut high = transitions.len();
        while low < high {
            let middle = (low + high) / 2;
            if transitions[middle].0.0 < $symbol.0 {
                low = middle + 1
            } else {
                high = middle
            }
        }
        if low < transitions.len() && transitions[low].0.0 == $symbol.0 {
            Some(low)
        } else {
            None
        }
    }};
}

impl State {
    pub fn shift(&self, terminal: TerminalId) -> Option<StateId> {
        Some(self.shifts.as_slice()[search!(self.shifts, terminal)?].1)
    }

    /// Where in `gotos` a nonterminal is. It must be there.
    pub fn goto_index(&self, nonterminal: NonterminalId) -> usize {
        search!(self.gotos, nonterminal)
            .expect("an item of the state has this nonterminal after its dot")
    }

    pub fn goto(&self, nonterminal: NonterminalId) -> StateId {
        self.gotos.as_slice()[self.goto_index(nonterminal)].1
    }

    pub fn successor(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(terminal) => self.shift(terminal),
            Symbol::Nonterminal(nonterminal) => {
                Some(self.gotos.as_slice()[search!(self.gotos, nonterminal)?].1)
            }
        }
    }

    /// The shifts and then the gotos.
    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> {
        let shift = |&(token, target)| (Symbol::Terminal(token), target);
        let goto = |&(rule, target)| (Symbol::Nonterminal(rule), target);
        let shifts = self.shifts.iter().map(shift);
        shifts.chain(self.gotos.iter().map(goto))
    }

    /// How many transitions there are.
    pub fn degree(&self) -> usize {
        self.shifts.len() + self.gotos.len()
    }

    /// The target of a transition, counting as `transitions` does. Hot loops use this in the place
    /// of that iterator.
    #[inline(always)]
    pub fn target(&self, index: usize) -> StateId {
        let shifts = self.shifts.as_slice();
        if index < shifts.len() {
            shifts[index].1
        } else {
            self.gotos.as_slice()[index - shifts.len()].1
        }
    }

    #[inline(always)]
    pub fn set_target(&mut self, index: usize, target: StateId) {
        let shifts = self.shifts.as_mut_slice();
        if index < shifts.len() {
            shifts[index].1 = target;
        } else {
            self.gotos.as_mut_slice()[index - shifts.len()].1 = target;
        }
    }
}

impl Skeleton {
    pub fn starts(grammar: &Grammar) -> impl Iterator<Item = StateId> + use<> {
        (0..grammar.starts.len()).map(StateId::new)
    }

    #[inline(always)]
    pub fn core(&self, state: StateId) -> &Core {
        &self.cores[self.states[state].core]
    }

    /// The symbols that are on top of the stack whenever the parser is in `state`, as far as its
    /// items tell.
    pub fn known_suffix<'g>(&self, grammar: &'g Grammar, state: StateId) -> &'g [Symbol] {
        let kernel = &self.core(state).kernel;
        let mut furthest = kernel[0];
        for &item in kernel {
            if grammar.items[item].dot > grammar.items[furthest].dot {
                furthest = item;
            }
        }
        grammar.before_dot(furthest)
    }

    /// The kernel of a state, then the first item of each production that it predicts.
    pub fn closure(&self, grammar: &Grammar, state: StateId) -> Vec<ItemId> {
        let mut items = self.core(state).kernel.clone();
        for &(rule, _) in &self.states[state].gotos {
            for &production in &grammar.nonterminals[rule].productions {
                items.push(grammar.first_item[production]);
            }
        }
        items
    }

    /// The items that tell a reader what a state is: its kernel, and the empty productions that it
    /// predicts.
    pub fn shown_items(&self, grammar: &Grammar, state: StateId) -> impl Iterator<Item = ItemId> {
        let core = self.core(state);
        let mut items = core.kernel.clone();
        for &production in &core.reductions {
            if grammar.productions[production].rhs.is_empty() {
                items.push(grammar.first_item[production]);
            }
        }
        items.into_iter()
    }

    /// How many symbols it takes to write out the items of every state.
    pub fn listing_size(&self, grammar: &Grammar) -> usize {
        let mut size = 0_usize;
        for state in self.states.ids() {
            for &item in &self.core(state).kernel {
                let production = &grammar.productions[grammar.items[item].production];
                size = size.saturating_add(production.rhs.len());
            }
        }
        size
    }

    /// The transitions, turned round.
    pub fn predecessors(&self) -> Graph {
        let mut edges = Vec::with_capacity(self.states.iter().map(State::degree).sum());
        for (id, state) in self.states.entries() {
            // Even a range costs calls at each step when not optimised.
            let degree = state.degree();
            let mut index = 0;
            while index < degree {
                edges.push((state.target(index).0, id.0));
                index += 1;
            }
        }
        Graph::new(self.states.len(), &edges)
    }
}

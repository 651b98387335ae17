//! What is known of the stack below a conflict: its symbols so far, and at each depth the states that
//! the parser could have been in.

use std::hash::{Hash, Hasher};

use crate::automaton::{Automaton, StateId};
use crate::grammar::graph::Graph;
use crate::grammar::{Grammar, ItemId, Symbol, bits};
use crate::support::hash::{Map, Multiplier};
use crate::support::ids::{Id, IdVec, define_id};

define_id!(
    /// The deepest level of a stack.
    PastId
);
define_id!(SetId);

#[derive(Clone, Copy)]
struct Level {
    states: SetId,
    depth: u32,
    /// The symbol that leads from here to the level above, and that level.
    above: Option<(Symbol, PastId)>,
}

struct StateSet {
    states: Vec<StateId>,
    /// Bit sets of the kernel items and of the predicted nonterminals of any of them.
    contents: Option<(Vec<u64>, Vec<u64>)>,
    predecessors: Option<SetId>,
}

pub struct Past<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    predecessors: &'a Graph,
    levels: IdVec<PastId, Level>,
    sets: IdVec<SetId, StateSet>,
    set_ids: Map<Vec<StateId>, SetId>,
    /// The states of a set that have an item.
    having: Map<(SetId, ItemId), Option<SetId>>,
    pub work: usize,
}

/// Sets are kept from one search to the next, up to this many.
const KEPT_SETS: usize = 20_000;

impl<'a> Past<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, predecessors: &'a Graph) -> Self {
        let (levels, sets, set_ids, having) = Default::default();
        Past {
            grammar,
            automaton,
            predecessors,
            levels,
            sets,
            set_ids,
            having,
            work: 0,
        }
    }

    pub fn forget_paths(&mut self) {
        self.levels = IdVec::default();
        if self.sets.len() > KEPT_SETS {
            (self.sets, self.set_ids, self.having) = Default::default();
        }
    }

    /// How much has been looked at since the last call, for the budget.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work) / 4
    }

    pub fn begin(&mut self, state: StateId) -> PastId {
        let states = self.intern(vec![state]);
        self.levels.push(Level {
            states,
            depth: 0,
            above: None,
        })
    }

    fn intern(&mut self, states: Vec<StateId>) -> SetId {
        let new = |states: &Vec<StateId>| {
            self.sets.push(StateSet {
                states: states.clone(),
                contents: None,
                predecessors: None,
            })
        };
        *self.set_ids.entry(states).or_insert_with_key(new)
    }

    pub fn frontier(&self, past: PastId) -> &[StateId] {
        &self.sets[self.levels[past].states].states
    }

    /// Only the deepest level is narrowed as items are admitted, so this may have states to spare.
    pub fn states_at(&self, past: PastId, depth: u32) -> SetId {
        let mut level = self.levels[past];
        while let Some((_, above)) = level.above.filter(|_| level.depth > depth) {
            level = self.levels[above];
        }
        level.states
    }

    /// A hash of the deepest states and of the symbols from there up to `depth`.
    pub fn fingerprint(&self, past: PastId, depth: u32) -> u64 {
        let (mut level, mut hasher) = (self.levels[past], Multiplier::default());
        level.states.hash(&mut hasher);
        while let Some((symbol, above)) = level.above.filter(|_| level.depth > depth) {
            hasher.write_usize(self.grammar.symbol_index(symbol));
            level = self.levels[above];
        }
        hasher.finish()
    }

    /// Whether some state of a set has an item.
    pub fn offers(&mut self, set: SetId, item: ItemId) -> bool {
        let (grammar, automaton, set) = (self.grammar, self.automaton, &mut self.sets[set]);
        let (kernels, predicted) = set.contents.get_or_insert_with(|| {
            let (mut kernels, mut predicted) = (
                vec![0; grammar.items.len().div_ceil(64)],
                vec![0; grammar.nonterminals.len().div_ceil(64)],
            );
            for &state in &set.states {
                automaton
                    .core(state)
                    .kernel
                    .iter()
                    .for_each(|item| bits::insert(&mut kernels, item.index()));
                automaton.states[state]
                    .gotos
                    .iter()
                    .for_each(|(nonterminal, _)| bits::insert(&mut predicted, nonterminal.index()));
                self.work += 4 + automaton.states[state].gotos.len() / 4;
            }
            (kernels, predicted)
        });
        bits::contains(kernels, item.index())
            || grammar.items[item].dot == 0
                && bits::contains(predicted, grammar.items[item].lhs.index())
    }

    /// The stack once it is known to have `item` at `depth`, if it can.
    pub fn admit(&mut self, past: PastId, depth: u32, item: ItemId) -> Option<PastId> {
        let details = self.grammar.items[item];
        let before = &self.grammar.productions[details.production].rhs[..details.dot as usize];
        let (start, deepest) = (depth + details.dot, self.levels[past]);
        let mut level = deepest;
        while let Some((symbol, above)) = level.above.filter(|_| level.depth > depth) {
            if level.depth <= start && before[(start - level.depth) as usize] != symbol {
                return None;
            }
            level = self.levels[above];
        }
        let Some(beyond) = start.checked_sub(deepest.depth) else {
            return Some(past);
        };
        let mut states = self.narrow(deepest.states, ItemId(item.0 - (details.dot - beyond)))?;
        let mut past = self.levels.push(Level { states, ..deepest });
        for &symbol in before[..beyond as usize].iter().rev() {
            states = self.step_back(states);
            past = self.levels.push(Level {
                states,
                depth: self.levels[past].depth + 1,
                above: Some((symbol, past)),
            });
        }
        Some(past)
    }

    fn narrow(&mut self, set: SetId, item: ItemId) -> Option<SetId> {
        let details = self.grammar.items[item];
        let predicted = details.dot == 0 && !self.grammar.is_start(details.production);
        // All the first items of a rule are in the same states.
        let item = if predicted {
            self.grammar.first_item[self.grammar.nonterminals[details.lhs].productions[0]]
        } else {
            item
        };
        if let Some(&known) = self.having.get(&(set, item)) {
            return known;
        }
        let mut states = self.sets[set].states.clone();
        self.work += 2 * states.len();
        if predicted {
            states.retain(|&state| {
                self.automaton.states[state]
                    .successor(Symbol::Nonterminal(details.lhs))
                    .is_some()
            });
        } else {
            states.retain(|&state| {
                self.automaton
                    .core(state)
                    .kernel
                    .binary_search(&item)
                    .is_ok()
            });
        }
        let narrowed = (!states.is_empty()).then(|| self.intern(states));
        self.having.insert((set, item), narrowed);
        narrowed
    }

    fn step_back(&mut self, set: SetId) -> SetId {
        if let Some(known) = self.sets[set].predecessors {
            return known;
        }
        let mut earlier = vec![0; self.automaton.states.len().div_ceil(64)];
        for state in &self.sets[set].states {
            let predecessors = self.predecessors.successors(state.index());
            predecessors
                .iter()
                .for_each(|&predecessor| bits::insert(&mut earlier, predecessor as usize));
            self.work += 1 + predecessors.len() / 2;
        }
        let earlier = self.intern(bits::ones(&earlier).map(StateId::new).collect());
        *self.sets[set].predecessors.insert(earlier)
    }
}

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
define_id!(
    /// A set of states. Equal sets have one id.
    SetId
);

/// One place in a stack. Its depth is how many symbols lie between it and the conflict.
#[derive(Clone, Copy)]
struct Level {
    states: SetId,
    depth: u32,
    /// The symbol that leads from here to the level above, and that level.
    above: Option<(Symbol, PastId)>,
}

struct StateSet {
    states: Vec<StateId>,
    /// This and `predecessors` are worked out when first needed.
    contents: Option<Contents>,
    predecessors: Option<SetId>,
}

/// What any state of a set has, as bit sets.
struct Contents {
    kernel_items: Vec<u64>,
    predicted_rules: Vec<u64>,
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
    /// How much has been looked at since `take_work` was last called.
    pub work: usize,
}

/// Sets are kept from one search to the next, up to this many.
const KEPT_SETS: usize = 20_000;

impl<'a> Past<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, predecessors: &'a Graph) -> Self {
        Past {
            grammar,
            automaton,
            predecessors,
            levels: IdVec::default(),
            sets: IdVec::default(),
            set_ids: Map::default(),
            having: Map::default(),
            work: 0,
        }
    }

    /// Drops the stacks of the last search, to make ready for the next.
    pub fn forget_paths(&mut self) {
        self.levels = IdVec::default();
        if self.sets.len() > KEPT_SETS {
            self.sets = IdVec::default();
            self.set_ids = Map::default();
            self.having = Map::default();
        }
    }

    /// How much has been looked at since the last call, for the budget.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work) / 4
    }

    /// A stack of which only the top state is known.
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

    /// The states that the deepest level can have.
    pub fn frontier(&self, past: PastId) -> &[StateId] {
        &self.sets[self.levels[past].states].states
    }

    /// The states at `depth`. Only the deepest level is narrowed as items are admitted, so there may
    /// be some to spare.
    pub fn states_at(&self, past: PastId, depth: u32) -> SetId {
        let mut level = self.levels[past];
        while level.depth > depth
            && let Some((_, above)) = level.above
        {
            level = self.levels[above];
        }
        level.states
    }

    /// A hash of the deepest states and of the symbols from there up to `depth`.
    pub fn fingerprint(&self, past: PastId, depth: u32) -> u64 {
        let mut level = self.levels[past];
        let mut hasher = Multiplier::default();
        level.states.hash(&mut hasher);
        while level.depth > depth
            && let Some((symbol, above)) = level.above
        {
            hasher.write_usize(self.grammar.symbol_index(symbol));
            level = self.levels[above];
        }
        hasher.finish()
    }

    /// Whether some state of a set has an item.
    pub fn has_item(&mut self, set: SetId, item: ItemId) -> bool {
        let Some(contents) = &self.sets[set].contents else {
            self.sets[set].contents = Some(self.contents_of(set));
            return self.has_item(set, item);
        };
        let details = &self.grammar.items[item];
        bits::contains(&contents.kernel_items, item.index())
            || (details.dot == 0 && bits::contains(&contents.predicted_rules, details.lhs.index()))
    }

    fn contents_of(&mut self, set: SetId) -> Contents {
        let mut kernel_items = bits::empty(self.grammar.items.len());
        let mut predicted_rules = bits::empty(self.grammar.nonterminals.len());
        for &state in &self.sets[set].states {
            for item in &self.automaton.core(state).kernel {
                bits::insert(&mut kernel_items, item.index());
            }
            let gotos = &self.automaton.states[state].gotos;
            for (rule, _) in gotos {
                bits::insert(&mut predicted_rules, rule.index());
            }
            self.work += 4 + gotos.len() / 4;
        }
        Contents {
            kernel_items,
            predicted_rules,
        }
    }

    /// The stack once it is known to have `item` at `depth`, if it can.
    pub fn admit(&mut self, past: PastId, depth: u32, item: ItemId) -> Option<PastId> {
        let before = self.grammar.before_dot(item);
        let start_depth = depth + before.len() as u32;
        let deepest = self.levels[past];

        // Where the stack is known already, it must have the item's symbols.
        let mut level = deepest;
        while level.depth > depth
            && let Some((symbol, above)) = level.above
        {
            if level.depth <= start_depth && before[(start_depth - level.depth) as usize] != symbol
            {
                return None;
            }
            level = self.levels[above];
        }
        if start_depth < deepest.depth {
            return Some(past);
        }

        // The item's first symbols lie below what is known, and become the new deepest levels.
        let new_levels = start_depth - deepest.depth;
        let item_at_deepest = ItemId(item.0 - (before.len() as u32 - new_levels));
        let mut states = self.narrow(deepest.states, item_at_deepest)?;
        let mut past = self.levels.push(Level { states, ..deepest });
        for &symbol in before[..new_levels as usize].iter().rev() {
            states = self.step_back(states);
            past = self.levels.push(Level {
                states,
                depth: self.levels[past].depth + 1,
                above: Some((symbol, past)),
            });
        }
        Some(past)
    }

    /// The states of a set that have an item, if any do.
    fn narrow(&mut self, set: SetId, mut item: ItemId) -> Option<SetId> {
        let automaton = self.automaton;
        let details = self.grammar.items[item];
        let is_predicted = details.dot == 0 && !self.grammar.is_start(details.production);
        if is_predicted {
            // All the first items of a rule are in the same states, so one stands for them all.
            item = self.grammar.first_item_of_rule(details.lhs);
        }
        if let Some(&known) = self.having.get(&(set, item)) {
            return known;
        }
        let mut states = self.sets[set].states.clone();
        self.work += 2 * states.len();
        if is_predicted {
            let rule = Symbol::Nonterminal(details.lhs);
            states.retain(|&state| automaton.states[state].successor(rule).is_some());
        } else {
            states.retain(|&state| automaton.core(state).kernel.binary_search(&item).is_ok());
        }
        let narrowed = (!states.is_empty()).then(|| self.intern(states));
        self.having.insert((set, item), narrowed);
        narrowed
    }

    /// The states that have a transition into a set.
    fn step_back(&mut self, set: SetId) -> SetId {
        if let Some(known) = self.sets[set].predecessors {
            return known;
        }
        let mut earlier = bits::empty(self.automaton.states.len());
        for state in &self.sets[set].states {
            let predecessors = self.predecessors.successors(state.index());
            for &predecessor in predecessors {
                bits::insert(&mut earlier, predecessor as usize);
            }
            self.work += 1 + predecessors.len() / 2;
        }
        let earlier = self.intern(bits::ones(&earlier).map(StateId::new).collect());
        self.sets[set].predecessors = Some(earlier);
        earlier
    }
}

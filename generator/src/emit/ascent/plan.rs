//! Decides which states need a function, what each owns, and where the depth is checked.

use super::gotos::{Climbs, Gotos};
use crate::automaton::{Skeleton, StateId};
use crate::emit::context::Context;
use crate::emit::renames::Renames;
use crate::emit::runtime::ascent as parser;
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::grammar::{bits::BitMatrix, graph::Graph};
use crate::support::ids::{Id, IdVec};

/// A chain of calls checks the depth again once its frames may hold this many temporaries.
const UNCHECKED_TEMPORARIES: usize = 120;
/// What a frame is reckoned to hold besides the temporaries of its calls. It keeps such a chain well
/// below the 32 states for which the runtime leaves room.
const OWN_TEMPORARIES: usize = 8;

/// What is known of the next token at some point in the code.
#[derive(Clone, Copy, PartialEq)]
pub enum Lookahead {
    Unread,
    /// It has been read, and the parser has stored which terminal it is.
    Stored,
    /// It may be either, so the code has to ask.
    Unknown,
}

impl Lookahead {
    /// An expression for the next terminal. That for `Unread` may be evaluated only once.
    pub fn expression(self) -> &'static str {
        match self {
            Lookahead::Unread => parser::READ,
            Lookahead::Stored => parser::LOOKAHEAD,
            Lookahead::Unknown => parser::PEEK,
        }
    }
}

/// The numbers of the states of a caller and its callee, as an edge of a [`Graph`].
type Call = (u32, u32);

pub struct Shape<'a> {
    /// The symbols known to be on top of the stack.
    pub suffix: &'a [Symbol],
    /// How many of them, from the bottom, are lent.
    pub lent: usize,
    pub shifts: Vec<(TerminalId, StateId)>,
    /// There are none if no reduction can return here.
    pub gotos: Gotos,
    pub checks_depth: bool,
    /// Whether the table loop may call it.
    pub is_entry: bool,
}

impl Shape<'_> {
    pub fn resumes(&self) -> bool {
        !self.gotos.arms.is_empty()
    }

    /// Whether the function only borrows the cell at `index` of the suffix.
    pub fn is_lent(&self, index: usize) -> bool {
        index < self.lent
    }

    pub fn callees(&self) -> impl Iterator<Item = StateId> {
        self.shifts
            .iter()
            .map(|&(_, target)| target)
            .chain(self.gotos.targets())
    }

    /// The top symbol is not passed: a function takes it from the input or from its slot.
    pub fn arguments(&self) -> &[Symbol] {
        &self.suffix[..self.suffix.len().saturating_sub(1)]
    }
}

pub struct Plan<'a> {
    context: &'a Context<'a>,
    climbs: Climbs<'a>,
    /// A state that only `error` or a shift that precedence removed leads to has none.
    shapes: IdVec<StateId, Option<Shape<'a>>>,
    /// At most how many temporaries pile up in an unoptimised build between two checks of the depth.
    pub temporaries: usize,
    /// What is known of the next token when a nonterminal has been reduced.
    lookaheads: IdVec<NonterminalId, Lookahead>,
}

impl<'a> Plan<'a> {
    pub fn new(context: &'a Context<'a>, renames: Renames<'a>) -> Plan<'a> {
        let shapes = context.automaton.states.ids().map(|_| None).collect();
        let mut plan = Plan {
            context,
            climbs: Climbs::new(context, renames),
            shapes,
            temporaries: 0,
            lookaheads: lookaheads(context),
        };
        let calls = plan.add_shapes();
        plan.break_cycles(calls.clone());
        let order = plan.callers_first(calls);
        plan.bound_chains(&order);
        plan
    }

    /// Gives a shape to each state that calls lead to from a start state, and returns those calls.
    fn add_shapes(&mut self) -> Vec<Call> {
        let mut calls = Vec::new();
        let mut work: Vec<StateId> = Skeleton::starts(self.context.grammar).collect();
        while let Some(state) = work.pop() {
            if self.shapes[state].is_none() {
                self.shapes[state] = Some(self.new_shape(state));
                for callee in self.shape(state).callees() {
                    calls.push((state.0, callee.0));
                    work.push(callee);
                }
            }
        }
        calls
    }

    /// Has enough states check the depth that every cycle of calls has one.
    ///
    /// In each round, every component gives up the states that the most calls lead to. Those are where
    /// nested phrases open, which is seldom in most input.
    fn break_cycles(&mut self, mut calls: Vec<Call>) {
        let states = self.shapes.len();
        for round in 0.. {
            let components = Graph::new(states, &calls).components();
            calls.retain(|&(caller, callee)| {
                components[caller as usize] == components[callee as usize]
            });
            if calls.is_empty() {
                break;
            }
            let mut callers = vec![0_usize; states];
            let mut most_callers = vec![0; states];
            for &(_, callee) in &calls {
                callers[callee as usize] += 1;
                let most = &mut most_callers[components[callee as usize] as usize];
                *most = callers[callee as usize].max(*most);
            }
            for &(_, callee) in &calls {
                // Growing less choosy bounds the number of rounds.
                let enough = most_callers[components[callee as usize] as usize] >> (round / 4);
                if callers[callee as usize] + round >= enough {
                    self.shape_mut(StateId(callee)).checks_depth = true;
                }
            }
            calls.retain(|&(_, callee)| !self.shape(StateId(callee)).checks_depth);
        }
    }

    /// The states that have functions, each after its callers unless it checks the depth.
    fn callers_first(&self, mut calls: Vec<Call>) -> Vec<StateId> {
        calls.retain(|&(_, callee)| !self.shape(StateId(callee)).checks_depth);
        let mut order = Vec::new();
        Graph::new(self.shapes.len(), &calls).for_each_component(|members| {
            debug_assert_eq!(members.len(), 1, "every cycle has been broken");
            order.push(StateId(members[0]));
        });
        order.retain(|&state| self.shapes[state].is_some());
        order.reverse();
        order
    }

    /// Adds checks of the depth to long chains of calls, and finds the entries and `temporaries`.
    fn bound_chains(&mut self, order: &[StateId]) {
        // The most temporaries that the callers of a state hold since the last check.
        let mut unchecked: IdVec<StateId, usize> = IdVec::filled(0, self.shapes.len());
        for &state in order {
            let mut held = self.own_temporaries(state);
            let shape = self.shape_mut(state);
            if unchecked[state] > UNCHECKED_TEMPORARIES && shape.callees().next().is_some() {
                shape.checks_depth = true;
            }
            shape.is_entry = shape.suffix.is_empty() || shape.checks_depth && shape.lent == 0;
            if !shape.checks_depth {
                held += unchecked[state];
            }
            for callee in shape.callees() {
                unchecked[callee] = unchecked[callee].max(held);
            }
        }
        for &state in order {
            let held = unchecked[state] + self.own_temporaries(state);
            self.temporaries = self.temporaries.max(held);
        }
    }

    fn new_shape(&self, state: StateId) -> Shape<'a> {
        let grammar = self.context.grammar;
        let automaton = self.context.automaton;
        let suffix = automaton.known_suffix(grammar, state);
        let shifts: Vec<_> = automaton
            .shifts(state)
            .filter(|&(terminal, _)| terminal != grammar.error())
            .collect();
        let reduces_nothing = automaton.actions[state]
            .reductions
            .iter()
            .any(|&(production, _)| grammar.productions[production].rhs.is_empty());
        let resumes = reduces_nothing
            || shifts
                .iter()
                .any(|&(_, target)| self.returns_to_caller(target));
        let gotos = if resumes {
            self.climbs.gotos(state)
        } else {
            Gotos::default()
        };
        Shape {
            suffix,
            lent: suffix.len() - self.shortest(state),
            shifts,
            gotos,
            checks_depth: false,
            is_entry: false,
        }
    }

    /// The fewest symbols that any item of a state has before its dot.
    fn shortest(&self, state: StateId) -> usize {
        let kernel = &self.context.automaton.core(state).kernel;
        kernel
            .iter()
            .map(|&item| self.context.grammar.items[item].dot as usize)
            .min()
            .unwrap_or(0)
    }

    /// Whether a reduction can be undone, and so may be made on a wrong token.
    pub fn is_harmless(&self, production: ProductionId) -> bool {
        self.context.grammar.is_start(production) || self.climbs.is_rename(production)
    }

    /// Whether what a state reduces can be for its caller. If not, the call is a tail call.
    pub fn returns_to_caller(&self, state: StateId) -> bool {
        self.shortest(state) == 1
    }

    /// Without optimisation, every call and every cell that is moved has stack slots of its own.
    fn own_temporaries(&self, state: StateId) -> usize {
        let cells = self.context.cells.carried(self.shape(state).suffix).count();
        let reductions = self.context.automaton.actions[state].reductions.len();
        OWN_TEMPORARIES
            + 4 * cells
            + self.shape(state).callees().count() * (1 + cells)
            + reductions * (4 + cells)
    }

    /// What is known of the next token when the function of `state` starts.
    pub fn lookahead_in(&self, state: StateId) -> Lookahead {
        let shape = self.shape(state);
        if self.climbs.is_step(state) {
            // A state function looks at the token before it calls this one. The table loop may not.
            return if shape.is_entry {
                Lookahead::Unknown
            } else {
                Lookahead::Stored
            };
        }
        match shape.suffix.last() {
            Some(&Symbol::Nonterminal(top)) => self.lookaheads[top],
            _ => Lookahead::Unread,
        }
    }

    /// The same once any of some nonterminals is reduced. It is never `Unread`, since the state that
    /// is called next needs the token too.
    pub fn lookahead_after(&self, nonterminals: &[NonterminalId]) -> Lookahead {
        let is_stored = |&made: &NonterminalId| self.lookaheads[made] == Lookahead::Stored;
        if nonterminals.iter().all(is_stored) {
            Lookahead::Stored
        } else {
            Lookahead::Unknown
        }
    }

    fn shape_mut(&mut self, state: StateId) -> &mut Shape<'a> {
        self.shapes[state]
            .as_mut()
            .expect("only states with functions are changed")
    }

    pub fn shape(&self, state: StateId) -> &Shape<'a> {
        self.shapes[state]
            .as_ref()
            .expect("only states with functions are asked about")
    }

    pub fn states(&self) -> impl Iterator<Item = (StateId, &Shape<'a>)> {
        self.shapes
            .entries()
            .filter_map(|(state, shape)| Some((state, shape.as_ref()?)))
    }
}

/// A state that has a choice reads the token. One that has none leaves things as it found them.
fn lookaheads(context: &Context<'_>) -> IdVec<NonterminalId, Lookahead> {
    const MAY_BE_UNREAD: usize = 0;
    const MAY_BE_STORED: usize = 1;
    let grammar = context.grammar;
    let automaton = context.automaton;
    let mut cases = BitMatrix::new(grammar.nonterminals.len(), 2);
    let mut inherits = Vec::new();
    for (state, actions) in automaton.actions.entries() {
        let has_choice = automaton.only_reduction(grammar, state).is_none();
        for &(production, _) in &actions.reductions {
            let lhs = grammar.productions[production].lhs;
            if has_choice {
                cases.insert(lhs.index(), MAY_BE_STORED);
            } else if let Some(Symbol::Nonterminal(top)) =
                automaton.known_suffix(grammar, state).last()
            {
                inherits.push((lhs.0, top.0));
            } else {
                cases.insert(lhs.index(), MAY_BE_UNREAD);
            }
        }
    }
    Graph::new(grammar.nonterminals.len(), &inherits).propagate(&mut cases);

    let mut lookaheads = IdVec::default();
    for row in 0..grammar.nonterminals.len() {
        let may_be_unread = cases.contains(row, MAY_BE_UNREAD);
        let may_be_stored = cases.contains(row, MAY_BE_STORED);
        lookaheads.push(match (may_be_unread, may_be_stored) {
            (true, false) => Lookahead::Unread,
            (false, true) => Lookahead::Stored,
            _ => Lookahead::Unknown,
        });
    }
    lookaheads
}

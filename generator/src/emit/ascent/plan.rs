//! Decides which states need a function, what each owns, and where the depth is checked.

use super::gotos::{Climbs, Gotos};
use crate::automaton::{Skeleton, StateId};
use crate::emit::{Context, renames::Renames};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::grammar::{bits::BitMatrix, graph::Graph};
use crate::support::ids::{Id, IdVec};

/// A chain of calls checks the depth again once its frames may hold this many temporaries.
const UNCHECKED_TEMPORARIES: usize = 120;
/// What a frame is reckoned to hold besides the temporaries of its calls. It keeps such a chain well
/// below the 32 states for which the runtime leaves room.
const OWN_TEMPORARIES: usize = 8;

pub const READ: &str = "__p.read()";
const PEEK: &str = "__p.peek()";
const READ_ALREADY: &str = "__p.input.terminal";

pub struct Shape<'a> {
    /// The symbols known to be on top of the stack.
    pub suffix: &'a [Symbol],
    /// How many of them, from the bottom, are lent.
    pub lent: usize,
    pub shifts: Vec<(TerminalId, StateId)>,
    /// There are none if no reduction can return here.
    pub gotos: Gotos,
    pub checks_depth: bool,
    /// Whether the table engine may call it.
    pub entry: bool,
}

impl Shape<'_> {
    pub fn resumes(&self) -> bool {
        !self.gotos.arms.is_empty()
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
    /// Whether the next token can be unread, and whether it can be read, when a nonterminal is reduced.
    lookahead: IdVec<NonterminalId, [bool; 2]>,
}

impl<'a> Plan<'a> {
    pub fn new(context: &'a Context<'a>, renames: Renames<'a>) -> Plan<'a> {
        let shapes = context.automaton.states.ids().map(|_| None).collect();
        let mut plan = Plan {
            context,
            climbs: Climbs::new(context, renames),
            shapes,
            temporaries: 0,
            lookahead: lookahead(context),
        };
        let mut calls = Vec::new();
        let mut work: Vec<StateId> = Skeleton::starts(context.grammar).collect();
        while let Some(state) = work.pop() {
            if plan.shapes[state].is_none() {
                plan.shapes[state] = Some(plan.new_shape(state));
                for callee in plan.shape(state).callees() {
                    calls.push((state.0, callee.0));
                    work.push(callee);
                }
            }
        }
        let order = plan.break_cycles(calls);

        let mut above: IdVec<StateId, usize> = IdVec::filled(0, plan.shapes.len());
        let mut held = above.clone();
        for &state in &order {
            let own = plan.own_temporaries(state);
            let shape = plan.shapes[state].as_mut().expect("it is called");
            shape.checks_depth |=
                above[state] > UNCHECKED_TEMPORARIES && shape.callees().next().is_some();
            shape.entry = shape.suffix.is_empty() || shape.checks_depth && shape.lent == 0;
            held[state] = own + if shape.checks_depth { 0 } else { above[state] };
            shape
                .callees()
                .for_each(|callee| above[callee] = above[callee].max(held[state]));
        }
        plan.temporaries = order
            .iter()
            .map(|&state| above[state] + plan.own_temporaries(state))
            .max()
            .unwrap_or(0);
        plan
    }

    /// Has enough states check the depth that every cycle of calls has one, and gives the states in an
    /// order where every other call comes after its caller.
    ///
    /// In each round, every component gives up the states that the most calls lead to. Those are where
    /// nested phrases open, which is seldom in most input.
    fn break_cycles(&mut self, mut calls: Vec<(u32, u32)>) -> Vec<StateId> {
        let states = self.shapes.len();
        let mut cyclic = calls.clone();
        for round in 0.. {
            let components = Graph::new(states, &cyclic).components();
            cyclic.retain(|&(caller, callee)| {
                components[caller as usize] == components[callee as usize]
            });
            if cyclic.is_empty() {
                break;
            }
            let (mut callers, mut most) = (vec![0_usize; states], vec![0; states]);
            for &(_, callee) in &cyclic {
                callers[callee as usize] += 1;
                let most = &mut most[components[callee as usize] as usize];
                *most = callers[callee as usize].max(*most);
            }
            // Growing less choosy bounds the number of rounds.
            let chosen = |state: usize| {
                callers[state] > 0
                    && callers[state] + round >= most[components[state] as usize] >> (round / 4)
            };
            for (state, shape) in self.shapes.iter_mut().enumerate() {
                shape
                    .iter_mut()
                    .for_each(|shape| shape.checks_depth |= chosen(state));
            }
            cyclic.retain(|&(_, callee)| !chosen(callee as usize));
        }
        calls.retain(|&(_, callee)| !self.shape(StateId(callee)).checks_depth);
        let mut order = Vec::new();
        Graph::new(states, &calls).for_each_component(|alone| order.push(StateId(alone[0])));
        order
            .into_iter()
            .rev()
            .filter(|&state| self.shapes[state].is_some())
            .collect()
    }

    fn new_shape(&self, state: StateId) -> Shape<'a> {
        let Context {
            grammar, automaton, ..
        } = self.context;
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
            entry: false,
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

    /// An expression for the next terminal in `state`.
    pub fn next_terminal(&self, state: StateId) -> &'static str {
        match self.shape(state).suffix.last() {
            _ if self.climbs.is_step(state) => {
                if self.shape(state).entry {
                    PEEK
                } else {
                    READ_ALREADY
                }
            }
            Some(&Symbol::Nonterminal(top)) if self.lookahead[top] != [true, false] => {
                self.terminal_after(&[top])
            }
            _ => READ,
        }
    }

    /// An expression for the next terminal once one of some nonterminals is reduced. It can be used more than once.
    pub fn terminal_after(&self, nonterminals: &[NonterminalId]) -> &'static str {
        if nonterminals
            .iter()
            .all(|&nonterminal| self.lookahead[nonterminal] == [false, true])
        {
            READ_ALREADY
        } else {
            PEEK
        }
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
fn lookahead(context: &Context<'_>) -> IdVec<NonterminalId, [bool; 2]> {
    let Context {
        grammar, automaton, ..
    } = context;
    let mut cases = BitMatrix::new(grammar.nonterminals.len(), 2);
    let mut inherits = Vec::new();
    for (state, actions) in automaton.actions.entries() {
        let only = automaton.only_reduction(grammar, state).is_some();
        for &(production, _) in &actions.reductions {
            let lhs = grammar.productions[production].lhs;
            match automaton.known_suffix(grammar, state).last() {
                Some(Symbol::Nonterminal(top)) if only => inherits.push((lhs.0, top.0)),
                _ => cases.insert(lhs.index(), usize::from(!only)),
            }
        }
    }
    Graph::new(grammar.nonterminals.len(), &inherits).propagate(&mut cases);
    (0..grammar.nonterminals.len())
        .map(|row| [0, 1].map(|case| cases.contains(row, case)))
        .collect()
}

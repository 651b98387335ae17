//! Decides which states need a function, what each owns, and where the depth is checked.

use crate::automaton::{Skeleton, StateId};
use crate::emit::Context;
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::grammar::{bits::BitMatrix, graph::Graph};
use crate::support::ids::{Id, IdVec};

/// A chain of calls checks the depth again once its frames may hold this many temporaries.
const UNCHECKED_TEMPORARIES: usize = 120;
/// What a frame is reckoned to hold besides the temporaries of its calls. It keeps such a chain well
/// below the 32 states for which the runtime leaves room.
const OWN_TEMPORARIES: usize = 8;

pub struct Shape<'a> {
    /// The symbols known to be on top of the stack.
    pub suffix: &'a [Symbol],
    /// How many of them, from the bottom, are lent.
    pub lent: usize,
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Whether a reduction can return to it, so that it needs its gotos.
    pub resumes: bool,
    pub checks_depth: bool,
    /// Whether the table engine may call it.
    pub entry: bool,
}

impl Shape<'_> {
    /// The top symbol is not passed: a function takes it from the input or from its slot.
    pub fn arguments(&self) -> &[Symbol] {
        &self.suffix[..self.suffix.len().saturating_sub(1)]
    }
}

pub struct Plan<'a> {
    context: &'a Context<'a>,
    /// A state that only `error` or a shift that precedence removed leads to has none.
    shapes: IdVec<StateId, Option<Shape<'a>>>,
    /// At most how many temporaries pile up in an unoptimised build between two checks of the depth.
    pub temporaries: usize,
    /// Whether the next token can be unread, and whether it can be read, when a nonterminal is reduced.
    lookahead: IdVec<NonterminalId, [bool; 2]>,
}

impl<'a> Plan<'a> {
    pub fn new(context: &'a Context<'a>) -> Plan<'a> {
        let shapes = context.automaton.states.ids().map(|_| None).collect();
        let mut plan = Plan { context, shapes, temporaries: 0, lookahead: lookahead(context) };
        let mut finished = Vec::new();
        for start in Skeleton::starts(context.grammar) {
            plan.explore(start, &mut finished);
        }

        // Every cycle has a check by now, so this order has each other call after its caller.
        let mut above: IdVec<StateId, usize> = IdVec::filled(0, plan.shapes.len());
        for &state in finished.iter().rev() {
            let (callees, own) = (plan.callees(state), plan.own_temporaries(state));
            let shape = plan.shapes[state].as_mut().expect("it was explored");
            shape.checks_depth |= above[state] > UNCHECKED_TEMPORARIES && !callees.is_empty();
            shape.entry = shape.suffix.is_empty() || shape.checks_depth && shape.lent == 0;
            let held = own + if shape.checks_depth { 0 } else { above[state] };
            plan.temporaries = plan.temporaries.max(above[state] + own);
            callees.into_iter().for_each(|callee| above[callee] = above[callee].max(held));
        }
        plan
    }

    /// A depth-first search that has the target of each back edge check the depth.
    fn explore(&mut self, start: StateId, finished: &mut Vec<StateId>) {
        let mut on_path = IdVec::filled(false, self.shapes.len());
        let mut path: Vec<(StateId, Vec<StateId>)> = Vec::new();
        let mut next = Some(start);
        loop {
            if let Some(state) = next {
                match &mut self.shapes[state] {
                    Some(shape) => shape.checks_depth |= on_path[state],
                    None => {
                        self.shapes[state] = Some(self.new_shape(state));
                        on_path[state] = true;
                        path.push((state, self.callees(state)));
                    }
                }
            }
            let Some((state, callees)) = path.last_mut() else { return };
            next = callees.pop();
            if next.is_none() {
                on_path[*state] = false;
                finished.push(*state);
                path.pop();
            }
        }
    }

    fn new_shape(&self, state: StateId) -> Shape<'a> {
        let Context { grammar, automaton, .. } = self.context;
        let suffix = automaton.known_suffix(grammar, state);
        let shifts: Vec<_> = automaton.shifts(state).filter(|&(terminal, _)| terminal != grammar.error()).collect();
        let reduces_nothing = automaton.actions[state]
            .reductions
            .iter()
            .any(|&(production, _)| grammar.productions[production].rhs.is_empty());
        let resumes = reduces_nothing || shifts.iter().any(|&(_, target)| self.returns_to_caller(target));
        Shape { suffix, lent: suffix.len() - self.shortest(state), shifts, resumes, checks_depth: false, entry: false }
    }

    /// The fewest symbols that any item of a state has before its dot.
    fn shortest(&self, state: StateId) -> usize {
        let kernel = &self.context.automaton.core(state).kernel;
        kernel.iter().map(|&item| self.context.grammar.items[item].dot as usize).min().unwrap_or(0)
    }

    /// Whether what a state reduces can be for its caller. If not, the call is a tail call.
    pub fn returns_to_caller(&self, state: StateId) -> bool {
        self.shortest(state) == 1
    }

    pub fn callees(&self, state: StateId) -> Vec<StateId> {
        let shape = self.shape(state);
        let gotos = self.context.automaton.states[state].gotos.iter().filter(|_| shape.resumes);
        shape.shifts.iter().map(|&(_, target)| target).chain(gotos.map(|&(_, target)| target)).collect()
    }

    /// Without optimisation, every call and every cell that is moved has stack slots of its own.
    fn own_temporaries(&self, state: StateId) -> usize {
        let cells = self.context.cells.carried(self.shape(state).suffix).count();
        let reductions = self.context.automaton.actions[state].reductions.len();
        OWN_TEMPORARIES + 4 * cells + self.callees(state).len() * (1 + cells) + reductions * (4 + cells)
    }

    /// An expression for the next terminal in `state`.
    pub fn next_terminal(&self, state: StateId) -> &'static str {
        match self.shape(state).suffix.last() {
            Some(&Symbol::Nonterminal(top)) => match self.lookahead[top] {
                [true, false] => "__p.read()",
                [false, true] => "__p.input.terminal",
                _ => "__p.peek()",
            },
            _ => "__p.read()",
        }
    }

    pub fn shape(&self, state: StateId) -> &Shape<'a> {
        self.shapes[state].as_ref().expect("only states with functions are asked about")
    }

    pub fn states(&self) -> impl Iterator<Item = (StateId, &Shape<'a>)> {
        self.shapes.entries().filter_map(|(state, shape)| Some((state, shape.as_ref()?)))
    }
}

/// A state that has a choice reads the token. One that has none leaves things as it found them.
fn lookahead(context: &Context<'_>) -> IdVec<NonterminalId, [bool; 2]> {
    let Context { grammar, automaton, .. } = context;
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
    (0..grammar.nonterminals.len()).map(|row| [0, 1].map(|case| cases.contains(row, case))).collect()
}

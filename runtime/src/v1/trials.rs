//! Tries tokens on a stack without changing it or running any action. The generator's interpreter uses this
//! and the planners on top of it too, so it recovers exactly as a compiled parser does.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Deref;

use super::{Nonterminal, State, Terminal};

/// What a state does on a token.
pub enum Move {
    Shift(State),
    /// A left-hand side and a length.
    Reduce(Nonterminal, u32),
    Accept,
    Fail,
}

/// An automaton. Its terminals are the tokens, then `error`, then the end of the input.
pub trait Machine {
    fn tokens(&self) -> Terminal;
    fn eof(&self) -> Option<Terminal>;
    fn act(&self, state: State, terminal: Terminal) -> Move;
    /// The left-hand side and the length of what a state reduces whatever comes next.
    fn only_reduction(&self, state: State) -> Option<(Nonterminal, u32)>;
    fn goto(&self, state: State, symbol: Nonterminal) -> State;
    /// Whether a repair may make up this token.
    fn can_insert(&self, terminal: Terminal) -> bool;
    /// The fewest tokens that finish one of the productions that a state is in the middle of.
    fn distance(&self, state: State) -> u32;
}

/// A place in a stack, and a state to be pushed there.
type Landing = (usize, State);

/// A parser's stack of states.
#[derive(Clone)]
pub struct Base {
    states: Vec<State>,
    /// By depth: a state that was tried there, and where its forced reductions ended. Without this, every
    /// error within a right-recursive list would walk all of the list.
    shortcuts: RefCell<Vec<Option<(State, Landing)>>>,
}

impl Deref for Base {
    type Target = [State];

    #[inline]
    fn deref(&self) -> &[State] {
        &self.states
    }
}

impl Base {
    #[must_use]
    pub fn new(start: State) -> Base {
        Base {
            states: vec![start],
            shortcuts: RefCell::default(),
        }
    }

    pub(super) fn of(states: &[State]) -> Base {
        Base {
            states: states.to_vec(),
            shortcuts: RefCell::default(),
        }
    }

    #[inline]
    pub fn push(&mut self, state: State) {
        self.states.push(state);
    }

    #[inline]
    pub fn truncate(&mut self, length: usize) {
        self.states.truncate(length);
        self.shortcuts.get_mut().truncate(length);
    }

    /// Makes the reductions that need no token and add nothing to the stack.
    fn unwind(&self, machine: &impl Machine, from: Landing) -> Landing {
        let step = |(depth, state): Landing| {
            let (symbol, length) = machine.only_reduction(state)?;
            let below = depth - (length as usize).checked_sub(1)?;
            Some((below, machine.goto(self.states[below], symbol)))
        };
        let (mut shortcuts, mut here, mut steps) = (self.shortcuts.borrow_mut(), from, 0);
        while let Some(next) = step(here) {
            let known = shortcuts
                .get(here.0)
                .copied()
                .flatten()
                .filter(|&(state, _)| state == here.1);
            (here, steps) = (known.map_or(next, |(_, end)| end), steps + 1);
        }
        if steps > 8 {
            shortcuts.resize(self.states.len(), None);
            for (depth, state) in
                core::iter::successors(Some(from), |&passed| step(passed)).take(steps)
            {
                shortcuts[depth] = Some((state, here));
            }
        }
        here
    }
}

/// A stack: below `base.len()` the index of its top in the real one, and from there on a node of its own.
/// Equal stacks that share as much with the real one have one id.
pub(super) type StackId = usize;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    Shifted(StackId),
    Accepted,
    /// In this state.
    Refused(State),
}

pub(super) struct Trials<'a, M> {
    pub machine: &'a M,
    base: &'a Base,
    /// The state, the stack below it, how much of the real stack is under that, and how much of its own.
    nodes: Vec<(State, StackId, usize, usize)>,
    known: BTreeMap<(StackId, State), StackId>,
    scratch: Vec<State>,
    /// How many moves have been made.
    pub steps: usize,
}

impl<'a, M: Machine> Trials<'a, M> {
    pub fn new(machine: &'a M, base: &'a Base) -> Self {
        Trials {
            machine,
            base,
            nodes: Vec::new(),
            known: BTreeMap::new(),
            scratch: Vec::new(),
            steps: 0,
        }
    }

    pub fn end(&self) -> Terminal {
        self.machine.tokens() + 1
    }

    pub fn whole(&self) -> StackId {
        self.base.len() - 1
    }

    pub fn top(&self, stack: StackId) -> State {
        self.base
            .get(stack)
            .copied()
            .unwrap_or_else(|| self.nodes[stack - self.base.len()].0)
    }

    /// How many states are the real stack's, and how many its own.
    pub fn heights(&self, stack: StackId) -> (usize, usize) {
        stack
            .checked_sub(self.base.len())
            .map_or((stack + 1, 0), |node| {
                (self.nodes[node].2, self.nodes[node].3)
            })
    }

    /// At the end of the input, the `%eof` token comes first if it can.
    pub fn feed(&mut self, stack: StackId, terminal: Terminal) -> Outcome {
        let supplied = self
            .machine
            .eof()
            .filter(|_| terminal == self.end())
            .map(|eof| self.feed_one(stack, eof));
        match (
            supplied,
            self.feed_one(
                if let Some(Outcome::Shifted(after)) = supplied {
                    after
                } else {
                    stack
                },
                terminal,
            ),
        ) {
            (Some(Outcome::Refused(state)), Outcome::Refused(_)) => Outcome::Refused(state),
            (_, outcome) => outcome,
        }
    }

    fn feed_one(&mut self, stack: StackId, terminal: Terminal) -> Outcome {
        match self.walk(stack, terminal) {
            Outcome::Shifted(below) => Outcome::Shifted(
                (0..self.scratch.len())
                    .fold(below, |below, index| self.push(below, self.scratch[index])),
            ),
            outcome => outcome,
        }
    }

    /// After a shift, the states in `scratch` are still to be pushed on the stack that it gives.
    fn walk(&mut self, mut stack: StackId, terminal: Terminal) -> Outcome {
        self.scratch.clear();
        loop {
            self.steps += 1;
            let state = self
                .scratch
                .last()
                .copied()
                .unwrap_or_else(|| self.top(stack));
            match self.machine.act(state, terminal) {
                Move::Fail => return Outcome::Refused(state),
                Move::Accept => return Outcome::Accepted,
                Move::Shift(target) => {
                    self.scratch.push(target);
                    return Outcome::Shifted(stack);
                }
                Move::Reduce(symbol, length) => {
                    for _ in 0..length {
                        if self.scratch.pop().is_none() {
                            stack = stack
                                .checked_sub(self.base.len())
                                .map_or_else(|| stack - 1, |node| self.nodes[node].1);
                        }
                    }
                    let below = self
                        .scratch
                        .last()
                        .copied()
                        .unwrap_or_else(|| self.top(stack));
                    let mut target = self.machine.goto(below, symbol);
                    if self.scratch.is_empty() && stack < self.base.len() {
                        (stack, target) = self.base.unwind(self.machine, (stack, target));
                    }
                    self.scratch.push(target);
                }
            }
        }
    }

    fn push(&mut self, below: StackId, state: State) -> StackId {
        let ((shared, own), next) = (self.heights(below), self.base.len() + self.nodes.len());
        let id = *self.known.entry((below, state)).or_insert(next);
        if id == next {
            self.nodes.push((state, below, shared, own + 1));
        }
        id
    }

    /// How many tokens from `at` on a stack takes, up to `most`. Accepting counts as all of them.
    pub fn reach(
        &mut self,
        mut stack: StackId,
        input: &mut dyn FnMut(usize) -> Terminal,
        at: usize,
        most: usize,
    ) -> usize {
        for count in 0..most {
            match self.feed(stack, input(at + count)) {
                Outcome::Shifted(next) => stack = next,
                Outcome::Accepted => break,
                Outcome::Refused(_) => return count,
            }
        }
        most
    }
}

/// The state in which a stack refuses a terminal, if it does.
pub fn refusal(machine: &impl Machine, stack: &Base, terminal: Terminal) -> Option<State> {
    // A shift needs no trial, and is what most tokens get.
    if let Move::Shift(_) = machine.act(stack[stack.len() - 1], terminal) {
        return None;
    }
    let mut trials = Trials::new(machine, stack);
    let outcome = if terminal == trials.end() {
        trials.feed(trials.whole(), terminal)
    } else {
        trials.walk(trials.whole(), terminal)
    };
    if let Outcome::Refused(state) = outcome {
        Some(state)
    } else {
        None
    }
}

/// How to go on with an `error` production, as yacc does: how many states to pop, and then how many tokens to
/// drop after `error` is shifted. The next token is then sure to be taken, so recovery always ends.
///
/// `input` gives the terminals from the wrong one on.
pub fn plan_recovery(
    machine: &impl Machine,
    stack: &Base,
    input: &mut dyn FnMut(usize) -> Terminal,
) -> Option<(usize, usize)> {
    let (mut trials, error, mut dropped) = (Trials::new(machine, stack), machine.tokens(), 0);
    for depth in (0..stack.len()).rev() {
        // Only the top may reduce first, as yacc's default reductions would have had it do.
        if depth + 1 < stack.len() && !matches!(machine.act(stack[depth], error), Move::Shift(_)) {
            continue;
        }
        let Outcome::Shifted(after) = trials.feed(depth, error) else {
            continue;
        };
        while trials.reach(after, input, dropped, 1) == 0 && input(dropped) != trials.end() {
            dropped += 1;
        }
        // Where yacc would give up at the end of the input, a production further out may still take it.
        if trials.reach(after, input, dropped, 1) == 1 {
            return Some((stack.len() - 1 - depth, dropped));
        }
    }
    None
}

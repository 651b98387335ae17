//! The finished automaton: states, their lookaheads, and their actions once conflicts are settled.

use std::ops::Deref;
use std::rc::Rc;

use super::actions::{Action, Actions, Choice};
use super::lookaheads::Lookaheads;
use super::reducing_tokens::ReducingTokens;
use super::skeleton::{Skeleton, StateId};
use crate::grammar::bits::{BitMatrix, TerminalSet};
use crate::grammar::shortest::Shortest;
use crate::grammar::{Grammar, ItemId, ProductionId, TerminalId};
use crate::support::ids::{Id, IdVec};

/// The work of building a state, if that of a transition is 1.
const WORK_IN_A_STATE: usize = 20;
/// `distances` counts no further than this.
const FARTHEST: u32 = 255;

pub struct Automaton {
    skeleton: Rc<Skeleton>,
    lookaheads: Rc<ItemLookaheads>,
    pub actions: IdVec<StateId, Actions>,
    /// A measure of the time that it took to build, which does not depend on the machine.
    pub work: usize,
    pub has_forks: bool,
    /// Only a grammar that `recovers_as_lalrpop` has these.
    pub reducing_tokens: Option<Rc<ReducingTokens>>,
}

pub enum ItemLookaheads {
    /// By the left-hand side of the item, in whatever state.
    ByNonterminal(BitMatrix),
    ByState(Lookaheads),
}

impl Deref for Automaton {
    type Target = Skeleton;

    #[inline(always)]
    fn deref(&self) -> &Skeleton {
        &self.skeleton
    }
}

impl Automaton {
    pub(super) fn new(
        grammar: &Grammar,
        skeleton: Skeleton,
        lookaheads: ItemLookaheads,
    ) -> Automaton {
        let mut reducing_tokens = None;
        if grammar.recovers_as_lalrpop {
            reducing_tokens = Some(Rc::new(ReducingTokens::new(grammar, &skeleton)));
        }
        let mut automaton = Automaton {
            reducing_tokens,
            skeleton: Rc::new(skeleton),
            lookaheads: Rc::new(lookaheads),
            actions: IdVec::default(),
            work: 0,
            has_forks: false,
        };
        for state in automaton.states.ids() {
            let actions = automaton.decide_actions(grammar, state);
            automaton.has_forks |= grammar.is_glr && actions.forks().next().is_some();
            automaton.actions.push(actions);
            automaton.work += WORK_IN_A_STATE + automaton.states[state].degree();
        }
        automaton
    }

    /// The automaton of a grammar that has the same productions and precedences, but forks on other conflicts.
    pub fn with_forks_of(&self, grammar: &Grammar) -> Automaton {
        let mut actions = IdVec::default();
        for (state, old) in self.actions.entries() {
            actions.push(match old.conflicts().next() {
                Some(_) => self.decide_actions(grammar, state),
                None => old.clone(),
            });
        }
        Automaton {
            skeleton: self.skeleton.clone(),
            lookaheads: self.lookaheads.clone(),
            has_forks: actions.iter().any(|each| each.forks().next().is_some()),
            actions,
            work: self.work,
            reducing_tokens: self.reducing_tokens.clone(),
        }
    }

    fn decide_actions(&self, grammar: &Grammar, state: StateId) -> Actions {
        let productions = &self.core(state).reductions;
        let mut reductions = Vec::with_capacity(productions.len());
        for &production in productions {
            let tokens = self.lookahead(grammar, state, grammar.last_item(production));
            reductions.push((production, TerminalSet::from(tokens)));
        }
        Actions::decide(grammar, &self.states[state].shifts, reductions)
    }

    /// The lookahead set of an item of a state, before conflicts are settled.
    pub fn lookahead(&self, grammar: &Grammar, state: StateId, item: ItemId) -> &[u64] {
        let lhs = grammar.items[item].lhs;
        match &*self.lookaheads {
            ItemLookaheads::ByNonterminal(sets) => sets.row(lhs.index()),
            ItemLookaheads::ByState(lookaheads) => lookaheads.of_item(grammar, self, state, item),
        }
    }

    /// As `lookahead`, for the kernel item at `index`.
    pub(super) fn kernel_lookahead(
        &self,
        grammar: &Grammar,
        state: StateId,
        index: usize,
    ) -> &[u64] {
        match &*self.lookaheads {
            ItemLookaheads::ByState(lookaheads) => lookaheads.of_kernel_item(state, index),
            ItemLookaheads::ByNonterminal(_) => {
                self.lookahead(grammar, state, self.core(state).kernel[index])
            }
        }
    }

    /// What the parser does once conflicts are settled. A fork is `Fail` here.
    pub fn action(&self, state: StateId, terminal: TerminalId) -> Action {
        let actions = &self.actions[state];
        if let Some(target) = self.states[state].shift(terminal)
            && actions.may_shift(terminal)
        {
            return Action::Shift(target);
        }
        match actions.reduction(terminal) {
            Some(production) => Action::Reduce(production),
            None => Action::Fail,
        }
    }

    /// The actions of a fork, with any shift first, or else just the one of `action_or_fallback`.
    pub fn branches(&self, grammar: &Grammar, state: StateId, terminal: TerminalId) -> Vec<Action> {
        let mut branches = Vec::new();
        if let Some(fork) = self.actions[state].fork(terminal) {
            if fork.shifts {
                branches.extend(self.states[state].shift(terminal).map(Action::Shift));
            }
            branches.extend(fork.reductions.iter().copied().map(Action::Reduce));
        }
        if branches.is_empty() {
            branches.push(self.action_or_fallback(grammar, state, terminal));
        }
        branches
    }

    /// As `shifts`, with those of forks.
    #[cfg(feature = "cli")]
    pub fn possible_shifts(&self, state: StateId) -> impl Iterator<Item = (TerminalId, StateId)> {
        let actions = &self.actions[state];
        let shifts = self.states[state].shifts.iter().copied();
        shifts.filter(|&(terminal, _)| actions.may_ever_shift(terminal))
    }

    /// The shifts that precedence has left, outside forks.
    pub fn shifts(&self, state: StateId) -> impl Iterator<Item = (TerminalId, StateId)> {
        let actions = &self.actions[state];
        self.states[state]
            .shifts
            .iter()
            .copied()
            .filter(|&(terminal, _)| actions.may_shift(terminal))
    }

    /// The reduction of a state that has no other action, and so needs no token. LALRPOP's recovery needs the token before
    /// every reduction, and `$leftpos` needs it before an empty one.
    pub fn only_reduction(&self, grammar: &Grammar, state: StateId) -> Option<ProductionId> {
        let actions = &self.actions[state];
        let [(production, _)] = actions.reductions[..] else {
            return None;
        };
        let is_empty = grammar.productions[production].rhs.is_empty();
        if grammar.recovers_as_lalrpop || grammar.looks_ahead && is_empty {
            return None;
        }
        let alone = self.shifts(state).next().is_none() && actions.stops().next().is_none();
        (alone && !grammar.is_start(production)).then_some(production)
    }

    /// What a state reduces in the place of an error: its only action, or else the one reduction
    /// that `%on_error_reduce` ranks highest.
    pub fn fallback(&self, grammar: &Grammar, state: StateId) -> Option<ProductionId> {
        if let Some(only) = self.only_reduction(grammar, state) {
            return Some(only);
        }
        let mut highest_rank = None;
        let mut winner = None;
        for &(production, _) in &self.actions[state].reductions {
            let rank = grammar.nonterminals[grammar.productions[production].lhs].on_error_reduce;
            if rank > highest_rank {
                highest_rank = rank;
                winner = Some(production);
            } else if rank == highest_rank {
                winner = None;
            }
        }
        winner
    }

    /// As `action`, for finding the state in which an error is reported. `%nonassoc` still fails.
    pub fn action_or_fallback(
        &self,
        grammar: &Grammar,
        state: StateId,
        terminal: TerminalId,
    ) -> Action {
        let action = self.action(state, terminal);
        if action == Action::Fail
            && self.actions[state].choice(terminal).is_none()
            && let Some(production) = self.fallback(grammar, state)
        {
            return Action::Reduce(production);
        }
        action
    }

    /// For each state, the fewest tokens that finish one of its kernel items, up to 255.
    pub fn distances(&self, grammar: &Grammar, shortest: &Shortest<'_>) -> Vec<u32> {
        let mut distances = Vec::with_capacity(self.states.len());
        for state in self.states.ids() {
            let mut nearest = FARTHEST;
            for &item in &self.core(state).kernel {
                let mut tokens = 0_u32;
                for &symbol in grammar.rest(item).iter().take(FARTHEST as usize) {
                    tokens = tokens.saturating_add(shortest.length(symbol));
                }
                nearest = nearest.min(tokens);
            }
            distances.push(nearest);
        }
        distances
    }

    /// The choices of all states, whether precedence settles them or not.
    pub fn choices(&self) -> impl Iterator<Item = &Choice> {
        self.actions.iter().flat_map(|actions| &actions.choices)
    }

    /// The conflicts that precedence leaves open.
    pub fn conflicts(&self) -> impl Iterator<Item = (StateId, &Choice)> {
        self.actions
            .entries()
            .flat_map(|(state, actions)| actions.conflicts().map(move |choice| (state, choice)))
    }

    /// Those that `%glr` does not cover.
    pub fn unforked_conflicts(&self) -> impl Iterator<Item = (StateId, &Choice)> {
        self.conflicts().filter(|(_, choice)| choice.fork.is_none())
    }

    /// How many states have an open conflict.
    pub fn conflict_states(&self) -> usize {
        self.actions
            .iter()
            .filter(|actions| actions.conflicts().next().is_some())
            .count()
    }

    /// Takes the open conflicts from the states that precedence has cut off. Their actions stay.
    pub(super) fn forget_unreachable_conflicts(&mut self, grammar: &Grammar) {
        let reachable = self.reachable(grammar);
        for state in self.skeleton.states.ids() {
            if !reachable[state] {
                self.actions[state]
                    .choices
                    .retain(|choice| choice.open == 0);
            }
        }
    }

    /// Which states the parser can get to, now that precedence has removed some shifts.
    pub fn reachable(&self, grammar: &Grammar) -> IdVec<StateId, bool> {
        let mut reached = IdVec::filled(false, self.states.len());
        let mut work = Vec::new();
        for start in Skeleton::starts(grammar) {
            reached[start] = true;
            work.push(start);
        }
        while let Some(state) = work.pop() {
            let actions = &self.actions[state];
            for &(terminal, target) in &self.states[state].shifts {
                if !reached[target] && actions.may_ever_shift(terminal) {
                    reached[target] = true;
                    work.push(target);
                }
            }
            for &(_, target) in &self.states[state].gotos {
                if !reached[target] {
                    reached[target] = true;
                    work.push(target);
                }
            }
        }
        reached
    }
}

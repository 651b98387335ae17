//! Builds the LR automaton of a grammar, and settles its conflicts by precedence.
//!
//! Every construction is the LR(0) automaton, with some states perhaps split, and a way to find
//! lookaheads:
//!
//! | Construction | Splits | Lookaheads |
//! |---|---|---|
//! | LR(0) | none | every terminal |
//! | SLR(1) | none | FOLLOW |
//! | LALR(1) | none | `lookaheads` |
//! | minimal LR(1) | where merging would change an action (`minimal`) | `lookaheads` |
//! | canonical LR(1) | wherever lookaheads differ (`canonical`) | `lookaheads` |
//!
//! The end of input is never shifted: the parser accepts by reducing a start production on it.

mod actions;
mod canonical;
pub mod flow;
mod lints;
pub mod ll1;
mod lookaheads;
mod lr0;
mod minimal;
pub mod precedence;
mod size;
mod skeleton;

use std::ops::Deref;

use crate::grammar::bits::{BitMatrix, TerminalSet};
use crate::grammar::shortest::Shortest;
use crate::grammar::{Grammar, ItemId, ProductionId, TerminalId};
use crate::options::Construction;
use crate::support::diagnostic::Diagnostic;
use crate::support::ids::{Id, IdVec};
use crate::support::limits::Limit;
pub use actions::{Action, Actions, Choice};
pub use lints::warn;
use lookaheads::Lookaheads;
use size::{Size, TooLarge};
pub use skeleton::{Skeleton, StateId};

pub struct Automaton {
    skeleton: Skeleton,
    lookaheads: ItemLookaheads,
    pub actions: IdVec<StateId, Actions>,
    /// A measure of the time that it took to build, which does not depend on the machine.
    pub work: usize,
}

enum ItemLookaheads {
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

pub fn build(grammar: &Grammar, construction: Construction) -> Result<Automaton, Box<Diagnostic>> {
    construct(grammar, construction).map_err(|TooLarge(limit)| {
        let message = if limit == Limit::States {
            "the automaton has too many states"
        } else {
            "the automaton is too large"
        };
        let error = grammar
            .limits
            .exceeded(limit, grammar.starts[0].name.span, message);
        let help = "the default construction acts as the canonical one does, with far fewer states";
        Box::new(if construction == Construction::Canonical {
            error.help(help)
        } else {
            error
        })
    })
}

fn construct(grammar: &Grammar, construction: Construction) -> Result<Automaton, TooLarge> {
    let lr0 = lr0::build(grammar)?;
    let exact = |skeleton: Skeleton| {
        let lookaheads = ItemLookaheads::ByState(Lookaheads::new(grammar, &skeleton));
        Automaton::new(grammar, skeleton, lookaheads)
    };
    Ok(match construction {
        Construction::Lr0 => Automaton::new(
            grammar,
            lr0,
            ItemLookaheads::ByNonterminal(every_terminal(grammar)),
        ),
        Construction::Slr => Automaton::new(
            grammar,
            lr0,
            ItemLookaheads::ByNonterminal(grammar.follow()),
        ),
        Construction::Lalr => exact(lr0),
        Construction::Canonical => exact(canonical::split(grammar, &lr0)?),
        Construction::Minimal => {
            let lalr = exact(lr0);
            let (split, work) = minimal::split(grammar, &lalr)?;
            let work = work + lalr.work * usize::from(split.is_some());
            let automaton = split.map_or(lalr, exact);
            Automaton {
                work: automaton.work + work,
                ..automaton
            }
        }
    })
}

/// The lookaheads of LR(0), which accepts only at the end of input but reduces on anything.
fn every_terminal(grammar: &Grammar) -> BitMatrix {
    let mut all = grammar.no_terminals();
    grammar.tokens().for_each(|(token, _)| all.insert(token));
    if grammar.uses_error() {
        all.insert(grammar.error());
    }
    let mut sets = BitMatrix::new(grammar.nonterminals.len(), grammar.terminals.len());
    for (id, nonterminal) in grammar.nonterminals.entries() {
        if !nonterminal
            .productions
            .iter()
            .any(|&production| grammar.is_start(production))
        {
            sets.row_mut(id.index()).copy_from_slice(all.words());
        }
        sets.insert(id.index(), grammar.end().index());
    }
    sets
}

impl Automaton {
    fn new(grammar: &Grammar, skeleton: Skeleton, lookaheads: ItemLookaheads) -> Automaton {
        let work = skeleton
            .states
            .iter()
            .map(|state| 20 + state.degree())
            .sum();
        let mut automaton = Automaton {
            skeleton,
            lookaheads,
            actions: IdVec::default(),
            work,
        };
        let decide = |state: StateId| {
            let lookahead = |&production| {
                (
                    production,
                    TerminalSet::from(automaton.lookahead(
                        grammar,
                        state,
                        grammar.last_item(production),
                    )),
                )
            };
            Actions::decide(
                grammar,
                &automaton.states[state].shifts,
                automaton
                    .core(state)
                    .reductions
                    .iter()
                    .map(lookahead)
                    .collect(),
            )
        };
        automaton.actions = automaton.states.ids().map(decide).collect();
        automaton
    }

    /// The lookahead set of an item of a state, before conflicts are settled.
    pub fn lookahead(&self, grammar: &Grammar, state: StateId, item: ItemId) -> &[u64] {
        let lhs = grammar.items[item].lhs;
        match &self.lookaheads {
            ItemLookaheads::ByNonterminal(sets) => sets.row(lhs.index()),
            ItemLookaheads::ByState(lookaheads) => {
                match self.core(state).kernel.binary_search(&item) {
                    Ok(index) => lookaheads.of_kernel_item(state, index),
                    Err(_) => lookaheads.of_goto(state, self.states[state].goto_index(lhs)),
                }
            }
        }
    }

    /// As `lookahead`, for the kernel item at `index`.
    fn kernel_lookahead(&self, grammar: &Grammar, state: StateId, index: usize) -> &[u64] {
        match &self.lookaheads {
            ItemLookaheads::ByState(lookaheads) => lookaheads.of_kernel_item(state, index),
            ItemLookaheads::ByNonterminal(_) => {
                self.lookahead(grammar, state, self.core(state).kernel[index])
            }
        }
    }

    /// What the parser does once conflicts are settled.
    pub fn action(&self, state: StateId, terminal: TerminalId) -> Action {
        let actions = &self.actions[state];
        match self.states[state].shift(terminal) {
            Some(target) if actions.may_shift(terminal) => Action::Shift(target),
            _ => actions
                .reduction(terminal)
                .map_or(Action::Fail, Action::Reduce),
        }
    }

    /// The shifts that precedence has left.
    pub fn shifts(&self, state: StateId) -> impl Iterator<Item = (TerminalId, StateId)> {
        let actions = &self.actions[state];
        self.states[state]
            .shifts
            .iter()
            .copied()
            .filter(|&(terminal, _)| actions.may_shift(terminal))
    }

    /// The reduction of a state that has no other action, and so needs no token.
    pub fn only_reduction(&self, grammar: &Grammar, state: StateId) -> Option<ProductionId> {
        let actions = &self.actions[state];
        let [(production, _)] = actions.reductions[..] else {
            return None;
        };
        let alone = self.shifts(state).next().is_none() && actions.forbidden().next().is_none();
        (alone && !grammar.is_start(production)).then_some(production)
    }

    /// What a state reduces in the place of an error: its only action, or what `%on_error_reduce` ranks highest.
    pub fn fallback(&self, grammar: &Grammar, state: StateId) -> Option<ProductionId> {
        let rank = |production: ProductionId| {
            grammar.nonterminals[grammar.productions[production].lhs].on_error_reduce
        };
        let productions = || {
            self.actions[state]
                .reductions
                .iter()
                .map(|&(production, _)| production)
        };
        self.only_reduction(grammar, state).or_else(|| {
            let best = productions().filter_map(rank).max()?;
            let mut highest = productions().filter(|&production| rank(production) == Some(best));
            highest.next().filter(|_| highest.next().is_none())
        })
    }

    /// As `action`, for finding the state in which an error is reported. `%nonassoc` still fails.
    pub fn action_or_fallback(
        &self,
        grammar: &Grammar,
        state: StateId,
        terminal: TerminalId,
    ) -> Action {
        match self.action(state, terminal) {
            Action::Fail if self.actions[state].choice(terminal).is_none() => self
                .fallback(grammar, state)
                .map_or(Action::Fail, Action::Reduce),
            action => action,
        }
    }

    /// For each state, the fewest tokens that finish one of its kernel items, up to 255.
    pub fn distances(&self, grammar: &Grammar, shortest: &Shortest<'_>) -> Vec<u32> {
        let rest = |&item: &ItemId| {
            grammar.rest(item).iter().take(255).fold(0, |sum, &symbol| {
                shortest.length(symbol).saturating_add(sum)
            })
        };
        self.states
            .ids()
            .map(|state| {
                self.core(state)
                    .kernel
                    .iter()
                    .map(rest)
                    .min()
                    .unwrap_or(0)
                    .min(255)
            })
            .collect()
    }

    /// The conflicts that precedence leaves open.
    pub fn conflicts(&self) -> impl Iterator<Item = (StateId, &Choice)> {
        self.actions
            .entries()
            .flat_map(|(state, actions)| actions.conflicts().map(move |choice| (state, choice)))
    }

    pub fn conflict_states(&self) -> usize {
        self.actions
            .iter()
            .filter(|actions| actions.conflicts().next().is_some())
            .count()
    }

    /// Which states the parser can get to, now that precedence has removed some shifts.
    pub fn reachable(&self, grammar: &Grammar) -> IdVec<StateId, bool> {
        let mut reached = IdVec::filled(false, self.states.len());
        let mut work: Vec<StateId> = Skeleton::starts(grammar).collect();
        work.iter().for_each(|&start| reached[start] = true);
        while let Some(state) = work.pop() {
            let (actions, transitions) = (&self.actions[state], &self.states[state]);
            for &(terminal, target) in &transitions.shifts {
                if !reached[target] && actions.may_shift(terminal) {
                    reached[target] = true;
                    work.push(target);
                }
            }
            for &(_, target) in &transitions.gotos {
                if !std::mem::replace(&mut reached[target], true) {
                    work.push(target);
                }
            }
        }
        reached
    }
}

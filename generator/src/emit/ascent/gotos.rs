//! Decides where each nonterminal that comes back to a state goes next.
//!
//! With operators in layers, an operand would climb through a state for each layer, which looks at the next token
//! and renames it: `atom` to `product`, `product` to `sum`, and so on. The state below can look at the token once,
//! and call the state where the climb ends. The layers mostly agree on where that is, so they share one `match`.

use crate::automaton::StateId;
use crate::emit::renames::Renames;
use crate::emit::tables::default_reduction;
use crate::emit::{Context, group};
use crate::grammar::bits::{self, TerminalSet};
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::ids::{Id, IdVec};

/// A climb is followed for this many steps. The state that it has reached then makes the next.
const STEPS: usize = 40;

/// States to call, each on some tokens.
pub type Routes = Vec<(StateId, TerminalSet)>;

pub enum Route {
    Fixed(StateId),
    ByToken(Routes),
}

#[derive(Default)]
pub struct Gotos {
    /// Where a nonterminal goes on the tokens for which its arm is wrong.
    pub exceptions: Vec<(NonterminalId, StateId, TerminalSet)>,
    pub arms: Vec<(Route, Vec<NonterminalId>)>,
}

impl Gotos {
    pub fn targets(&self) -> Vec<StateId> {
        let mut targets: Vec<StateId> = self
            .exceptions
            .iter()
            .map(|&(_, target, _)| target)
            .collect();
        for (route, _) in &self.arms {
            match route {
                Route::Fixed(target) => targets.push(*target),
                Route::ByToken(routes) => targets.extend(routes.iter().map(|&(target, _)| target)),
            }
        }
        targets
    }
}

/// Its sets have room for one more terminal: that of the tokens which the grammar does not know.
pub struct Climbs<'a> {
    context: &'a Context<'a>,
    renames: Renames<'a>,
    /// For a state that has a choice: the new names that it gives to the nonterminal on top, and on which tokens.
    steps: IdVec<StateId, Vec<(NonterminalId, TerminalSet)>>,
    /// The tokens that can be next when a nonterminal has been reduced, on wrong input too.
    possible: IdVec<NonterminalId, TerminalSet>,
}

impl<'a> Climbs<'a> {
    pub fn new(context: &'a Context<'a>, renames: Renames<'a>) -> Self {
        let Context {
            grammar, automaton, ..
        } = *context;
        let mut possible = IdVec::filled(set(context, []), grammar.nonterminals.len());
        let mut steps = IdVec::filled(Vec::new(), automaton.states.len());
        // What a state reduces with a nonterminal on top, it reduces only on tokens that were possible after that.
        let mut heirs: IdVec<NonterminalId, Vec<(NonterminalId, TerminalSet)>> =
            IdVec::filled(Vec::new(), possible.len());
        for state in automaton.states.ids() {
            for (production, tokens) in reductions(context, state) {
                let lhs = grammar.productions[production].lhs;
                let Some(&Symbol::Nonterminal(top)) = automaton.known_suffix(grammar, state).last()
                else {
                    bits::union(possible[lhs].words_mut(), tokens.words());
                    continue;
                };
                if renames.new_name(production).is_some()
                    && automaton.only_reduction(grammar, state).is_none()
                {
                    steps[state].push((lhs, tokens.clone()));
                }
                heirs[top].push((lhs, tokens));
            }
        }
        let mut work: Vec<NonterminalId> = possible.ids().collect();
        while let Some(top) = work.pop() {
            for (lhs, tokens) in &heirs[top] {
                let inherited = common(tokens, &possible[top]);
                work.extend(
                    bits::union(possible[*lhs].words_mut(), inherited.words()).then_some(*lhs),
                );
            }
        }
        Climbs {
            context,
            renames,
            steps,
            possible,
        }
    }

    /// Whether the callers of a state look at the next token before they call it.
    pub fn is_step(&self, state: StateId) -> bool {
        !self.steps[state].is_empty()
    }

    pub fn gotos(&self, state: StateId) -> Gotos {
        let (mut fixed, mut climbing) = (Vec::new(), Vec::new());
        for &(nonterminal, target) in &self.context.automaton.states[state].gotos {
            let target = self.renames.destination(state, target);
            match self.climb(state, target, &self.possible[nonterminal]) {
                routes if self.is_step(target) && !routes.is_empty() => {
                    climbing.push((nonterminal, routes))
                }
                _ => fixed.push((target, nonterminal)),
            }
        }
        climbing.sort_by_key(|(_, routes)| std::cmp::Reverse(routes.len()));
        let (mut exceptions, mut shared) = (Vec::new(), Vec::<(Routes, Vec<NonterminalId>)>::new());
        for (nonterminal, routes) in climbing {
            let fits =
                |(arm, _): &&mut (Routes, _)| differences(&routes, arm).len() < routes.len().min(3);
            let Some((arm, members)) = shared.iter_mut().find(fits) else {
                shared.push((routes, vec![nonterminal]));
                continue;
            };
            exceptions.extend(
                differences(&routes, arm)
                    .into_iter()
                    .map(|(target, tokens)| (nonterminal, target, tokens)),
            );
            members.insert(
                members.partition_point(|&other| other < nonterminal),
                nonterminal,
            );
        }
        let fixed = group(fixed)
            .into_iter()
            .map(|(target, members)| (Route::Fixed(target), members));
        Gotos {
            exceptions,
            arms: fixed
                .chain(
                    shared
                        .into_iter()
                        .map(|(arm, members)| (Route::ByToken(arm), members)),
                )
                .collect(),
        }
    }

    /// Where a climb from `start` above `below` ends on each of `tokens`.
    fn climb(&self, below: StateId, start: StateId, tokens: &TerminalSet) -> Routes {
        let (mut routes, mut work) = (Routes::new(), vec![(start, tokens.clone(), 0)]);
        while let Some((state, mut staying, count)) = work.pop() {
            for (new_name, renaming) in self.steps[state].iter().filter(|_| count < STEPS) {
                let next = self
                    .renames
                    .destination(below, self.context.automaton.states[below].goto(*new_name));
                work.extend(
                    Some(common(&staying, renaming))
                        .filter(|tokens| !tokens.is_empty())
                        .map(|tokens| (next, tokens, count + 1)),
                );
                bits::subtract(staying.words_mut(), renaming.words());
            }
            match routes.iter_mut().find(|(known, _)| *known == state) {
                Some((_, tokens)) => _ = bits::union(tokens.words_mut(), staying.words()),
                None => routes.extend((!staying.is_empty()).then_some((state, staying))),
            }
        }
        routes
    }
}

/// The parts of `routes` that `arm` does not have.
fn differences(routes: &Routes, arm: &Routes) -> Routes {
    let mut wrong = routes.clone();
    wrong.retain_mut(|(target, tokens)| {
        arm.iter()
            .find(|(other, _)| other == target)
            .is_none_or(|(_, right)| bits::subtract(tokens.words_mut(), right.words()))
    });
    wrong
}

fn set(context: &Context<'_>, tokens: impl IntoIterator<Item = TerminalId>) -> TerminalSet {
    let mut set = TerminalSet::empty(context.grammar.terminals.len() + 1);
    tokens.into_iter().for_each(|token| set.insert(token));
    set
}

fn common(left: &TerminalSet, right: &TerminalSet) -> TerminalSet {
    let mut both = left.clone();
    bits::intersect(both.words_mut(), right.words());
    both
}

/// The tokens on which the generated parser makes each reduction of a state.
fn reductions(context: &Context<'_>, state: StateId) -> Vec<(ProductionId, TerminalSet)> {
    let Context {
        grammar, automaton, ..
    } = *context;
    let (actions, default) = (&automaton.actions[state], default_reduction(context, state));
    let others = actions
        .reductions
        .iter()
        .filter(|(production, _)| Some(*production) != default);
    let mut all: Vec<_> = others
        .map(|(production, tokens)| (*production, set(context, tokens.iter())))
        .collect();
    if let Some(production) = default {
        let mut rest = set(context, (0..=grammar.terminals.len()).map(TerminalId::new));
        automaton
            .shifts(state)
            .map(|(token, _)| token)
            .chain(actions.forbidden())
            .for_each(|token| rest.remove(token));
        all.iter()
            .for_each(|(_, tokens)| _ = bits::subtract(rest.words_mut(), tokens.words()));
        all.push((production, rest));
    }
    all
}

//! Decides where each nonterminal that comes back to a state goes next.
//!
//! With operators in layers, an operand would *climb* through a state for each layer, which looks at
//! the next token and renames it: `atom` to `product`, `product` to `sum`, and so on. The state below
//! can look at the token once, and call the state where the climb ends. The layers mostly agree on
//! where that is, so they share one `match`.

use crate::automaton::StateId;
use crate::emit::context::Context;
use crate::emit::renames::Renames;
use crate::grammar::bits::{self, TerminalSet};
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::hash::group;
use crate::support::ids::{Id, IdVec};
use crate::support::order::Order;

/// A nonterminal shares the `match` of another if that takes no more than this many exceptions.
const MOST_EXCEPTIONS: usize = 2;

/// A climb is followed for this many steps. The state that it has reached then makes the next.
const STEPS: usize = 40;

/// States to call, each on some tokens.
pub type Routes = Vec<(StateId, TerminalSet)>;

pub enum Route {
    Fixed(StateId),
    ByToken(Routes, Vec<Exception>),
}

/// Where some nonterminals go on the tokens for which the routes of their arm are wrong.
pub struct Exception {
    /// They are in order.
    pub members: Vec<NonterminalId>,
    pub target: StateId,
    pub tokens: TerminalSet,
}

#[derive(Default)]
pub struct Gotos {
    /// Each route with the nonterminals that take it, in order.
    pub arms: Vec<(Route, Vec<NonterminalId>)>,
}

impl Gotos {
    pub fn targets(&self) -> Vec<StateId> {
        let mut targets = Vec::new();
        for (route, _) in &self.arms {
            match route {
                Route::Fixed(target) => targets.push(*target),
                Route::ByToken(routes, exceptions) => {
                    targets.extend(exceptions.iter().map(|exception| exception.target));
                    targets.extend(routes.iter().map(|&(target, _)| target));
                }
            }
        }
        targets
    }

    /// Adds a nonterminal to the first arm that nearly has its routes, or else to a new one.
    fn add_climbing(&mut self, nonterminal: NonterminalId, routes: Routes) {
        for (route, members) in &mut self.arms {
            let Route::ByToken(shared, exceptions) = route else {
                continue;
            };
            let wrong = differences(&routes, shared);
            if wrong.len() > MOST_EXCEPTIONS || wrong.len() == routes.len() {
                continue;
            }
            for (target, tokens) in wrong {
                let is_same =
                    |known: &&mut Exception| known.target == target && known.tokens == tokens;
                match exceptions.iter_mut().find(is_same) {
                    Some(known) => insert_in_order(&mut known.members, nonterminal),
                    None => exceptions.push(Exception {
                        members: vec![nonterminal],
                        target,
                        tokens,
                    }),
                }
            }
            insert_in_order(members, nonterminal);
            return;
        }
        self.arms
            .push((Route::ByToken(routes, Vec::new()), vec![nonterminal]));
    }
}

fn insert_in_order(members: &mut Vec<NonterminalId>, nonterminal: NonterminalId) {
    let place = members.partition_point(|&other| other < nonterminal);
    members.insert(place, nonterminal);
}

/// A nonterminal that is made on some tokens.
type Made = (NonterminalId, TerminalSet);

/// Its sets have room for one more terminal: that of the tokens which the grammar does not know.
pub struct Climbs<'a> {
    context: &'a Context<'a>,
    renames: Renames<'a>,
    /// For a state that has a choice: the new names that it gives to the nonterminal on top.
    steps: IdVec<StateId, Vec<Made>>,
    /// The tokens that can be next when a nonterminal has been reduced, on wrong input too.
    possible: IdVec<NonterminalId, TerminalSet>,
}

/// A climb that has reached `state` after some steps, if the next token is one of `tokens`.
struct Climber {
    state: StateId,
    tokens: TerminalSet,
    steps: usize,
}

impl<'a> Climbs<'a> {
    pub fn new(context: &'a Context<'a>, renames: Renames<'a>) -> Self {
        let grammar = context.grammar;
        let automaton = context.automaton;
        let mut possible = IdVec::filled(no_tokens(context), grammar.nonterminals.len());
        let mut steps = IdVec::filled(Vec::new(), automaton.states.len());
        let mut heirs = IdVec::filled(Vec::new(), grammar.nonterminals.len());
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
        inherit(&heirs, &mut possible);
        Climbs {
            context,
            renames,
            steps,
            possible,
        }
    }

    pub fn is_rename(&self, production: ProductionId) -> bool {
        self.renames.new_name(production).is_some()
    }

    /// Whether the callers of a state look at the next token before they call it.
    pub fn is_step(&self, state: StateId) -> bool {
        !self.steps[state].is_empty()
    }

    pub fn gotos(&self, state: StateId) -> Gotos {
        let mut fixed = Vec::new();
        let mut climbing = Vec::new();
        for &(nonterminal, target) in &self.context.automaton.states[state].gotos {
            let target = self.renames.destination(state, target);
            if self.is_step(target) && !self.possible[nonterminal].is_empty() {
                let routes = self.climb(state, target, &self.possible[nonterminal]);
                climbing.push((nonterminal, routes));
            } else {
                fixed.push((target, nonterminal));
            }
        }
        let mut gotos = Gotos::default();
        for (target, members) in group(fixed) {
            gotos.arms.push((Route::Fixed(target), members));
        }
        // The longest climb comes first, since the others are mostly parts of it.
        climbing.order_by_key(|(_, routes)| std::cmp::Reverse(routes.len()));
        for (nonterminal, routes) in climbing {
            gotos.add_climbing(nonterminal, routes);
        }
        gotos
    }

    /// Where a climb from `start` above `below` ends on each of `tokens`.
    fn climb(&self, below: StateId, start: StateId, tokens: &TerminalSet) -> Routes {
        let mut routes = Routes::new();
        let mut work = vec![Climber {
            state: start,
            tokens: tokens.clone(),
            steps: 0,
        }];
        while let Some(mut climber) = work.pop() {
            if climber.steps < STEPS {
                self.step(below, &mut climber, &mut work);
            }
            if let Some((_, tokens)) = routes.iter_mut().find(|(end, _)| *end == climber.state) {
                bits::union(tokens.words_mut(), climber.tokens.words());
            } else if !climber.tokens.is_empty() {
                routes.push((climber.state, climber.tokens));
            }
        }
        routes
    }

    /// Moves the tokens on which a climber goes higher from it to new climbers in `work`.
    fn step(&self, below: StateId, climber: &mut Climber, work: &mut Vec<Climber>) {
        for (new_name, renaming) in &self.steps[climber.state] {
            let tokens = common(&climber.tokens, renaming);
            if tokens.is_empty() {
                continue;
            }
            bits::subtract(climber.tokens.words_mut(), tokens.words());
            let target = self.context.automaton.states[below].goto(*new_name);
            work.push(Climber {
                state: self.renames.destination(below, target),
                tokens,
                steps: climber.steps + 1,
            });
        }
    }
}

/// The *heirs* of a nonterminal are what states reduce with it on top. They do that only on tokens that
/// were possible after it, so those become possible after them.
fn inherit(
    heirs: &IdVec<NonterminalId, Vec<Made>>,
    possible: &mut IdVec<NonterminalId, TerminalSet>,
) {
    let mut work: Vec<NonterminalId> = possible.ids().collect();
    while let Some(top) = work.pop() {
        for (heir, tokens) in &heirs[top] {
            let inherited = common(tokens, &possible[top]);
            let has_grown = bits::union(possible[*heir].words_mut(), inherited.words());
            if has_grown {
                work.push(*heir);
            }
        }
    }
}

/// The parts of `routes` that `arm` does not have.
fn differences(routes: &Routes, arm: &Routes) -> Routes {
    let mut wrong = Routes::new();
    for (target, tokens) in routes {
        let mut rest = tokens.clone();
        if let Some((_, right)) = arm.iter().find(|(other, _)| other == target) {
            bits::subtract(rest.words_mut(), right.words());
        }
        if !rest.is_empty() {
            wrong.push((*target, rest));
        }
    }
    wrong
}

fn no_tokens(context: &Context<'_>) -> TerminalSet {
    TerminalSet::empty(context.grammar.terminals.len() + 1)
}

fn common(left: &TerminalSet, right: &TerminalSet) -> TerminalSet {
    let mut both = left.clone();
    bits::intersect(both.words_mut(), right.words());
    both
}

/// The tokens on which the generated parser makes each reduction of a state.
fn reductions(context: &Context<'_>, state: StateId) -> Vec<(ProductionId, TerminalSet)> {
    let actions = &context.automaton.actions[state];
    let default = context.default_reduction(state);
    let mut all = Vec::new();
    for (production, tokens) in &actions.reductions {
        if Some(*production) != default {
            let mut wider = no_tokens(context);
            for token in tokens.iter() {
                wider.insert(token);
            }
            all.push((*production, wider));
        }
    }
    let Some(default) = default else {
        return all;
    };

    let mut rest = no_tokens(context);
    for index in 0..=context.grammar.terminals.len() {
        rest.insert(TerminalId::new(index));
    }
    for (token, _) in context.automaton.shifts(state) {
        rest.remove(token);
    }
    for token in actions.stops() {
        rest.remove(token);
    }
    for (_, tokens) in &all {
        bits::subtract(rest.words_mut(), tokens.words());
    }
    all.push((default, rest));
    all
}

//! Finds every state in which an error can be found, with a shortest sentence for each.
//!
//! Once conflicts are settled, whether a goto can be taken depends on the token that its phrase starts with and
//! on the token after it. This is the problem of Bour and Pottier, "Faster Reachability Analysis for LR(1)
//! Parsers" (2021), who make it small by putting tokens that act alike into classes. Here the classes arise on
//! demand, as the sets of lookaheads with which a state is actually reached.
//!
//! A *scope* is a state with such a set. A *fact* of a scope says that some word leads from there to `state`,
//! `depth` symbols up, if one of `next` follows. Facts are settled shortest first, as in Dijkstra's algorithm,
//! and each passes on only the tokens that no shorter word has brought to the same place. A fact that reduces
//! all of its symbols is a *result* of the scope, which serves every fact that arrives at the scope's state
//! with the scope's set. One more scope, the *root*, starts from the start states and never reduces.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use crate::automaton::{Automaton, Skeleton, StateId};
use crate::grammar::bits::{self, TerminalSet};
use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId};
use crate::support::diagnostic::Diagnostic;
use crate::support::hash::Map;
use crate::support::ids::{Id, IdVec, define_id};

/// The index of a start symbol, and tokens.
pub type Sentence = (usize, Vec<TerminalId>);

define_id!(FactId);
define_id!(ScopeId);
define_id!(SetId);

const ROOT: ScopeId = ScopeId(0);

#[derive(Clone, Copy)]
enum Word {
    Empty,
    Shift(FactId, TerminalId),
    /// The word of one fact, and then that of another.
    Join(FactId, FactId),
}

#[derive(Clone, Copy)]
struct Fact {
    scope: ScopeId,
    state: StateId,
    /// Always 0 in the root.
    depth: u32,
    next: SetId,
    length: u32,
    word: Word,
}

/// What is known of one goto of a scope.
#[derive(Default, Clone)]
struct Exchange {
    results: Vec<(FactId, SetId)>,
    waiting: Vec<FactId>,
}

struct Solver<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    /// For each state, the tokens on which it makes each reduction, if need be for want of any other action.
    reductions: IdVec<StateId, Vec<(ProductionId, TerminalSet)>>,
    sets: IdVec<SetId, TerminalSet>,
    set_ids: Map<TerminalSet, SetId>,
    all: SetId,
    scopes: IdVec<ScopeId, (StateId, Vec<Exchange>)>,
    scope_ids: Map<(StateId, SetId), ScopeId>,
    facts: IdVec<FactId, Fact>,
    covered: Map<(ScopeId, StateId, u32), SetId>,
    queue: BinaryHeap<Reverse<(u32, FactId)>>,
    scratch: TerminalSet,
}

pub fn error_sentences(
    grammar: &Grammar,
    automaton: &Automaton,
) -> Result<BTreeMap<StateId, Sentence>, Box<Diagnostic>> {
    let mut all = grammar.no_terminals();
    grammar
        .terminals
        .ids()
        .filter(|&terminal| terminal != grammar.error())
        .for_each(|terminal| all.insert(terminal));
    let reductions = automaton
        .states
        .ids()
        .map(|state| exact_reductions(grammar, automaton, state, &all))
        .collect();
    let (sets, set_ids, scope_ids, facts, covered, queue) = Default::default();
    let (scopes, scratch) = (IdVec::filled((StateId(0), Vec::new()), 1), all.clone());
    let mut solver = Solver {
        grammar,
        automaton,
        reductions,
        sets,
        set_ids,
        all: SetId(0),
        scopes,
        scope_ids,
        facts,
        covered,
        queue,
        scratch,
    };
    solver.intern();
    for state in Skeleton::starts(grammar) {
        solver.offer(Fact {
            scope: ROOT,
            state,
            depth: 0,
            next: solver.all,
            length: 0,
            word: Word::Empty,
        });
    }

    // The end of the input is no token, so a sentence that relies on it is a last resort.
    let mut found: BTreeMap<StateId, (FactId, TerminalId)> = BTreeMap::new();
    while let Some(Reverse((_, id))) = solver.queue.pop() {
        let Some(fact) = solver.settle(id) else {
            continue;
        };
        if fact.scope == ROOT
            && found
                .get(&fact.state)
                .is_none_or(|&(_, token)| token == grammar.end())
        {
            let mut refused = refused(grammar, automaton, fact.state, &solver.sets[solver.all]);
            bits::intersect(refused.words_mut(), solver.sets[fact.next].words());
            let first = refused.iter().next();
            if let Some(token) =
                first.filter(|&token| token != grammar.end() || !found.contains_key(&fact.state))
            {
                found.insert(fact.state, (id, token));
            }
        }
        solver.extend(id, fact);
    }
    let lengths = found
        .values()
        .map(|&(fact, _)| solver.facts[fact].length as usize);
    grammar.check_output(
        "the list of sentences",
        lengths.fold(automaton.listing_size(grammar), usize::saturating_add),
    )?;
    Ok(found
        .into_iter()
        .map(|(state, (fact, token))| (state, solver.sentence(fact, token)))
        .collect())
}

/// Those of `all` on which a state has no action, and never had one.
fn idle(automaton: &Automaton, state: StateId, all: &TerminalSet) -> TerminalSet {
    let (mut tokens, actions) = (all.clone(), &automaton.actions[state]);
    automaton.states[state]
        .shifts
        .iter()
        .for_each(|&(token, _)| tokens.remove(token));
    actions
        .choices
        .iter()
        .for_each(|choice| tokens.remove(choice.token));
    actions
        .reductions
        .iter()
        .for_each(|(_, reduced)| _ = bits::subtract(tokens.words_mut(), reduced.words()));
    tokens
}

/// The tokens on which `action_or_fallback` fails.
fn refused(
    grammar: &Grammar,
    automaton: &Automaton,
    state: StateId,
    all: &TerminalSet,
) -> TerminalSet {
    let mut tokens = match automaton.fallback(grammar, state) {
        Some(_) => grammar.no_terminals(),
        None => idle(automaton, state, all),
    };
    automaton.actions[state]
        .forbidden()
        .for_each(|token| tokens.insert(token));
    tokens
}

fn exact_reductions(
    grammar: &Grammar,
    automaton: &Automaton,
    state: StateId,
    all: &TerminalSet,
) -> Vec<(ProductionId, TerminalSet)> {
    let mut reductions = automaton.actions[state].reductions.clone();
    reductions.retain(|&(production, _)| !grammar.is_start(production));
    let fallback = automaton.fallback(grammar, state);
    for (_, tokens) in reductions
        .iter_mut()
        .filter(|(production, _)| Some(*production) == fallback)
    {
        bits::union(tokens.words_mut(), idle(automaton, state, all).words());
    }
    reductions
}

impl Solver<'_> {
    /// The id of the set in `scratch`.
    fn intern(&mut self) -> SetId {
        self.set_ids.get(&self.scratch).copied().unwrap_or_else(|| {
            let id = self.sets.push(self.scratch.clone());
            self.set_ids.insert(self.scratch.clone(), id);
            id
        })
    }

    fn offer(&mut self, fact: Fact) {
        let covered = self.covered.get(&(fact.scope, fact.state, fact.depth));
        if covered.is_none_or(|&covered| covered != fact.next && covered != self.all) {
            self.queue
                .push(Reverse((fact.length, self.facts.push(fact))));
        }
    }

    /// Narrows a fact to the tokens for which it is the shortest, if there are any.
    fn settle(&mut self, id: FactId) -> Option<Fact> {
        let mut fact = self.facts[id];
        let key = (fact.scope, fact.state, fact.depth);
        let mut covered = fact.next;
        if let Some(&old) = self.covered.get(&key) {
            self.scratch
                .words_mut()
                .copy_from_slice(self.sets[fact.next].words());
            bits::subtract(self.scratch.words_mut(), self.sets[old].words()).then_some(())?;
            fact.next = self.intern();
            bits::union(self.scratch.words_mut(), self.sets[old].words());
            covered = self.intern();
        }
        self.covered.insert(key, covered);
        Some(fact)
    }

    /// Whether a production that began at the scope's state is still being read in `target`.
    fn continues(&self, fact: &Fact, target: StateId) -> bool {
        fact.scope == ROOT
            || self
                .automaton
                .core(target)
                .kernel
                .iter()
                .any(|&item| self.grammar.items[item].dot == fact.depth + 1)
    }

    fn advance(&mut self, from: FactId, state: StateId, next: SetId, added: u32, word: Word) {
        let Fact {
            scope,
            depth,
            length,
            ..
        } = self.facts[from];
        self.offer(Fact {
            scope,
            state,
            depth: depth + u32::from(scope != ROOT),
            next,
            length: length.saturating_add(added),
            word,
        });
    }

    fn extend(&mut self, id: FactId, fact: Fact) {
        let (grammar, automaton) = (self.grammar, self.automaton);
        for (token, target) in automaton.shifts(fact.state) {
            if self.sets[fact.next].contains(token) && self.continues(&fact, target) {
                self.advance(id, target, self.all, 1, Word::Shift(id, token));
            }
        }
        let mut inner = None;
        for (index, &(_, target)) in automaton.states[fact.state].gotos.iter().enumerate() {
            if self.continues(&fact, target) {
                let scope = *inner.get_or_insert_with(|| self.scope(fact.state, fact.next));
                self.scopes[scope].1[index].waiting.push(id);
                for result in 0..self.scopes[scope].1[index].results.len() {
                    let (result, next) = self.scopes[scope].1[index].results[result];
                    self.advance(
                        id,
                        target,
                        next,
                        self.facts[result].length,
                        Word::Join(id, result),
                    );
                }
            }
        }
        for index in 0..self.reductions[fact.state].len() {
            let (production, tokens) = &self.reductions[fact.state][index];
            let production = &grammar.productions[*production];
            if fact.scope != ROOT
                && production.rhs.len() == fact.depth as usize
                && bits::overlap(tokens.words(), self.sets[fact.next].words())
            {
                self.scratch.words_mut().copy_from_slice(tokens.words());
                bits::intersect(self.scratch.words_mut(), self.sets[fact.next].words());
                self.publish(id, production.lhs);
            }
        }
    }

    /// Makes a fact a result for the tokens in `scratch`, as far as they have none yet.
    fn publish(&mut self, result: FactId, lhs: NonterminalId) {
        let Fact { scope, length, .. } = self.facts[result];
        let origin = &self.automaton.states[self.scopes[scope].0];
        let index = origin.goto_index(lhs);
        let earlier = &self.scopes[scope].1[index].results;
        if !earlier
            .iter()
            .all(|&(_, known)| bits::subtract(self.scratch.words_mut(), self.sets[known].words()))
        {
            return;
        }
        let next = self.intern();
        self.scopes[scope].1[index].results.push((result, next));
        for waiting in 0..self.scopes[scope].1[index].waiting.len() {
            let waiting = self.scopes[scope].1[index].waiting[waiting];
            self.advance(
                waiting,
                origin.gotos[index].1,
                next,
                length,
                Word::Join(waiting, result),
            );
        }
    }

    fn scope(&mut self, state: StateId, next: SetId) -> ScopeId {
        if let Some(&known) = self.scope_ids.get(&(state, next)) {
            return known;
        }
        let scope = self.scopes.push((
            state,
            vec![Exchange::default(); self.automaton.states[state].gotos.len()],
        ));
        self.scope_ids.insert((state, next), scope);
        self.offer(Fact {
            scope,
            state,
            depth: 0,
            next,
            length: 0,
            word: Word::Empty,
        });
        scope
    }

    fn sentence(&self, fact: FactId, last: TerminalId) -> Sentence {
        let mut tokens: Vec<TerminalId> = Some(last)
            .filter(|&last| last != self.grammar.end())
            .into_iter()
            .collect();
        let (mut work, mut start) = (vec![fact], 0);
        while let Some(fact) = work.pop() {
            match self.facts[fact].word {
                // An empty word may have a huge derivation, but the root's leads to the start.
                _ if self.facts[fact].length == 0 && self.facts[fact].scope != ROOT => {}
                Word::Empty => start = self.facts[fact].state.index(),
                Word::Shift(before, token) => {
                    tokens.push(token);
                    work.push(before);
                }
                Word::Join(before, after) => work.extend([before, after]),
            }
        }
        tokens.reverse();
        (start, tokens)
    }
}

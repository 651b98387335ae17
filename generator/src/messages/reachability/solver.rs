//! Finds the words that lead the parser from a start state to each other state, shortest first.
//!
//! A *scope* is a state with a set of tokens that can come next. A *fact* of a scope says that some
//! word leads from there to `state`, `depth` symbols up, if one of `next` follows. Facts are settled
//! shortest first, as in Dijkstra's algorithm, and each passes on only the tokens that no shorter word
//! has brought to the same place. A fact that reduces all of its symbols is a *result* of the scope,
//! which serves every fact that arrives at the scope's state with the scope's set. One more scope, the
//! *root*, starts from the start states and never reduces.
//!
//! Take `main: "(" item ")"` and `item: NAME`. The root shifts `"("`, and gets to a state with a goto
//! on `item`. So it opens a scope at that state, and waits. The scope shifts `NAME`, which gives a fact
//! at depth 1 that can reduce `item` if `")"` follows. With that result the root takes the goto. Its
//! word is now `"(" NAME`, and only the tokens of that reduction can come next.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::tokens::{self, Reduction};
use crate::automaton::{Automaton, Skeleton, StateId};
use crate::grammar::bits::{self, TerminalSet};
use crate::grammar::{Grammar, NonterminalId, TerminalId};
use crate::support::hash::Map;
use crate::support::ids::{Id, IdVec, define_id};

define_id!(FactId);
define_id!(ScopeId);
define_id!(
    /// A set of tokens. Equal sets have one id.
    SetId
);

const ROOT: ScopeId = ScopeId(0);
/// The set of all the tokens that an input can have.
const ANY_TOKEN: SetId = SetId(0);

pub struct Sentence {
    /// The index of its start symbol.
    pub start: usize,
    pub tokens: Vec<TerminalId>,
}

/// A word that leads from a start state to `state`, and is the shortest to do so before each of the
/// tokens `next`.
pub struct Arrival<'s> {
    pub fact: FactId,
    pub state: StateId,
    pub next: &'s TerminalSet,
}

#[derive(Clone, Copy)]
struct Fact {
    place: Place,
    next: SetId,
    word: Word,
    /// How many tokens the word has.
    length: u32,
}

/// Where a word leads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    scope: ScopeId,
    state: StateId,
    /// How many symbols are on the stack above the scope's state. The root does not count them.
    depth: u32,
}

#[derive(Clone, Copy)]
enum Word {
    Empty,
    /// The word of a fact, and then a token.
    Shift(FactId, TerminalId),
    /// The word of one fact, and then that of another.
    Join(FactId, FactId),
}

struct Scope {
    state: StateId,
    /// One for each goto of the state.
    gotos: Vec<Goto>,
}

/// What is known of one goto of a scope.
#[derive(Clone, Default)]
struct Goto {
    /// No two have a next token in common.
    results: Vec<Phrase>,
    /// The facts that take the goto with each result.
    waiting: Vec<FactId>,
}

/// A result: the word of `fact` is reduced to the rule of a goto if one of `next` follows.
#[derive(Clone, Copy)]
struct Phrase {
    fact: FactId,
    next: SetId,
}

struct Sets {
    all: IdVec<SetId, TerminalSet>,
    ids: Map<TerminalSet, SetId>,
}

impl Sets {
    fn intern(&mut self, set: &TerminalSet) -> SetId {
        if let Some(&known) = self.ids.get(set) {
            return known;
        }
        let id = self.all.push(set.clone());
        self.ids.insert(set.clone(), id);
        id
    }

    fn words(&self, id: SetId) -> &[u64] {
        self.all[id].words()
    }
}

pub struct Solver<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    /// Whether it takes the actions of forks, each as if it were the only one.
    follows_forks: bool,
    reductions: IdVec<StateId, Vec<Reduction>>,
    sets: Sets,
    scopes: IdVec<ScopeId, Scope>,
    scope_ids: Map<(StateId, SetId), ScopeId>,
    facts: IdVec<FactId, Fact>,
    /// The next tokens for which each place has its shortest word already.
    covered: Map<Place, SetId>,
    /// The facts that are not settled yet, by their lengths.
    queue: BinaryHeap<Reverse<(u32, FactId)>>,
    /// The set that is being worked out. It is kept here only to save allocating it each time.
    draft: TerminalSet,
}

impl<'a> Solver<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, follows_forks: bool) -> Self {
        let possible = tokens::possible(grammar);
        let mut reductions = IdVec::default();
        for state in automaton.states.ids() {
            let mut own = tokens::reductions(grammar, automaton, state, &possible);
            if follows_forks {
                own.extend(tokens::reductions_in_forks(grammar, automaton, state));
            }
            reductions.push(own);
        }
        let mut solver = Solver {
            grammar,
            automaton,
            follows_forks,
            reductions,
            sets: Sets {
                all: IdVec::filled(possible.clone(), 1),
                ids: Map::from_iter([(possible, ANY_TOKEN)]),
            },
            scopes: IdVec::default(),
            scope_ids: Map::default(),
            facts: IdVec::default(),
            covered: Map::default(),
            queue: BinaryHeap::new(),
            draft: grammar.no_terminals(),
        };
        // The root has no results, so its entry only takes up its number.
        solver.scopes.push(Scope {
            state: StateId(0),
            gotos: Vec::new(),
        });
        for state in Skeleton::starts(grammar) {
            solver.offer_empty_word(ROOT, state, ANY_TOKEN);
        }
        solver
    }

    /// Settles facts until it comes to one of the root.
    pub fn next_arrival(&mut self) -> Option<Arrival<'_>> {
        while let Some(Reverse((_, id))) = self.queue.pop() {
            let Some(next) = self.settle(id) else {
                continue;
            };
            let place = self.facts[id].place;
            self.take_shifts(id, place, next);
            self.take_gotos(id, place, next);
            if place.scope == ROOT {
                return Some(Arrival {
                    fact: id,
                    state: place.state,
                    next: &self.sets.all[next],
                });
            }
            self.take_reductions(id, place, next);
        }
        None
    }

    /// How many tokens the word of a fact has.
    pub fn length(&self, fact: FactId) -> usize {
        self.facts[fact].length as usize
    }

    /// Spells out the word of an arrival.
    pub fn sentence(&self, fact: FactId) -> Sentence {
        let mut start = 0;
        // The tokens are found from the last to the first.
        let mut tokens = Vec::new();
        let mut work = vec![fact];
        while let Some(id) = work.pop() {
            let fact = self.facts[id];
            // An empty word may have a huge derivation. Only the root's is needed, for its start.
            if fact.length == 0 && fact.place.scope != ROOT {
                continue;
            }
            match fact.word {
                Word::Empty => start = fact.place.state.index(),
                Word::Shift(before, token) => {
                    tokens.push(token);
                    work.push(before);
                }
                Word::Join(before, after) => work.extend([before, after]),
            }
        }
        tokens.reverse();
        Sentence { start, tokens }
    }

    /// Gives the next tokens of a fact for which no shorter word leads to its place, if there are
    /// any, and records that the place has a word for them.
    fn settle(&mut self, id: FactId) -> Option<SetId> {
        let Fact { place, next, .. } = self.facts[id];
        let Some(&covered) = self.covered.get(&place) else {
            self.covered.insert(place, next);
            return Some(next);
        };
        let draft = &mut self.draft;
        draft.words_mut().copy_from_slice(self.sets.words(next));
        let any_new = bits::subtract(draft.words_mut(), self.sets.words(covered));
        if !any_new {
            return None;
        }
        let new_tokens = self.sets.intern(draft);
        bits::union(draft.words_mut(), self.sets.words(covered));
        self.covered.insert(place, self.sets.intern(draft));
        Some(new_tokens)
    }

    fn take_shifts(&mut self, id: FactId, place: Place, next: SetId) {
        let automaton = self.automaton;
        for (token, target) in automaton.possible_shifts(place.state) {
            let is_open = self.follows_forks || automaton.actions[place.state].may_shift(token);
            if is_open && self.sets.all[next].contains(token) && self.stays_in_scope(place, target)
            {
                self.offer(Fact {
                    place: place.pushed(target),
                    next: ANY_TOKEN,
                    word: Word::Shift(id, token),
                    length: self.facts[id].length.saturating_add(1),
                });
            }
        }
    }

    /// Takes each goto with the results that it has so far, and waits for those to come.
    fn take_gotos(&mut self, id: FactId, place: Place, next: SetId) {
        let gotos = &self.automaton.states[place.state].gotos;
        let mut inner_scope = None;
        for (index, &(_, target)) in gotos.iter().enumerate() {
            if !self.stays_in_scope(place, target) {
                continue;
            }
            let scope = *inner_scope.get_or_insert_with(|| self.open_scope(place.state, next));
            let goto = &mut self.scopes[scope].gotos[index];
            goto.waiting.push(id);
            for result in 0..goto.results.len() {
                let phrase = self.scopes[scope].gotos[index].results[result];
                self.offer_goto(id, phrase, target);
            }
        }
    }

    /// Makes a fact a result, for each reduction that pops just the symbols of its scope.
    fn take_reductions(&mut self, id: FactId, place: Place, next: SetId) {
        let grammar = self.grammar;
        for index in 0..self.reductions[place.state].len() {
            let Reduction { production, tokens } = &self.reductions[place.state][index];
            let production = &grammar.productions[*production];
            if production.rhs.len() == place.depth as usize
                && bits::overlap(tokens.words(), self.sets.words(next))
            {
                self.draft.words_mut().copy_from_slice(tokens.words());
                bits::intersect(self.draft.words_mut(), self.sets.words(next));
                self.add_result(id, production.lhs);
            }
        }
    }

    /// Makes a fact the result for `rule` before the tokens of `draft`, as far as they have none yet.
    fn add_result(&mut self, fact: FactId, rule: NonterminalId) {
        let scope = self.facts[fact].place.scope;
        let origin = &self.automaton.states[self.scopes[scope].state];
        let index = origin.goto_index(rule);
        let (_, target) = origin.gotos[index];

        let goto = &mut self.scopes[scope].gotos[index];
        for earlier in &goto.results {
            let any_left = bits::subtract(self.draft.words_mut(), self.sets.words(earlier.next));
            if !any_left {
                return;
            }
        }
        let next = self.sets.intern(&self.draft);
        let phrase = Phrase { fact, next };
        goto.results.push(phrase);
        for waiting in 0..goto.waiting.len() {
            let before = self.scopes[scope].gotos[index].waiting[waiting];
            self.offer_goto(before, phrase, target);
        }
    }

    /// Whether a production that began at the scope's state is still being read in `target`.
    fn stays_in_scope(&self, place: Place, target: StateId) -> bool {
        if place.scope == ROOT {
            return true;
        }
        let kernel = &self.automaton.core(target).kernel;
        kernel
            .iter()
            .any(|&item| self.grammar.items[item].dot == place.depth + 1)
    }

    /// The scope of a state and its next tokens, which is begun if it is new.
    fn open_scope(&mut self, state: StateId, next: SetId) -> ScopeId {
        if let Some(&known) = self.scope_ids.get(&(state, next)) {
            return known;
        }
        let gotos = vec![Goto::default(); self.automaton.states[state].gotos.len()];
        let scope = self.scopes.push(Scope { state, gotos });
        self.scope_ids.insert((state, next), scope);
        self.offer_empty_word(scope, state, next);
        scope
    }

    fn offer_empty_word(&mut self, scope: ScopeId, state: StateId, next: SetId) {
        self.offer(Fact {
            place: Place {
                scope,
                state,
                depth: 0,
            },
            next,
            word: Word::Empty,
            length: 0,
        });
    }

    /// Offers the word of the fact `before` and then that of `phrase`, which lead to `target`.
    fn offer_goto(&mut self, before: FactId, phrase: Phrase, target: StateId) {
        let Fact { place, length, .. } = self.facts[before];
        self.offer(Fact {
            place: place.pushed(target),
            next: phrase.next,
            word: Word::Join(before, phrase.fact),
            length: length.saturating_add(self.facts[phrase.fact].length),
        });
    }

    /// Queues a fact, unless it is plain that its place has a word for all of its tokens.
    fn offer(&mut self, fact: Fact) {
        if let Some(&covered) = self.covered.get(&fact.place)
            && (covered == fact.next || covered == ANY_TOKEN)
        {
            return;
        }
        let id = self.facts.push(fact);
        self.queue.push(Reverse((fact.length, id)));
    }
}

impl Place {
    /// The place after a transition to `state`.
    fn pushed(self, state: StateId) -> Place {
        let scope = self.scope;
        let depth = if scope == ROOT { 0 } else { self.depth + 1 };
        Place {
            scope,
            state,
            depth,
        }
    }
}

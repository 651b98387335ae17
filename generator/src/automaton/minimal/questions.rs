//! Traces each choice of the LALR automaton back to the lookaheads that decide it. The questions are
//! Denny and Malloy's annotations, in a normal form that lets different choices share one.

use crate::automaton::flow::{Flows, Source};
use crate::automaton::precedence::{self, Outcome};
use crate::automaton::{Automaton, StateId};
use crate::grammar::bits::{self, BitMatrix};
use crate::grammar::{Grammar, ItemId, TerminalId};
use crate::support::hash::Set;
use crate::support::ids::{Id, IdVec};

/// "What will be done on `token`, in this state or in one further on?"
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Question {
    token: TerminalId,
    /// Kernel items by index. The answer goes with the first that has the token as a lookahead.
    tests: Vec<(u32, Outcome)>,
    /// The answer if none has. Without one, the token cannot come.
    otherwise: Option<Outcome>,
}

impl Question {
    pub fn answer(&self, lookaheads: &BitMatrix) -> Option<Outcome> {
        for &(item, outcome) in &self.tests {
            if lookaheads.contains(item as usize, self.token.index()) {
                return Some(outcome);
            }
        }
        self.otherwise
    }

    /// Adds the lookaheads that it asks about.
    pub fn mark(&self, lookaheads: &mut BitMatrix) {
        for &(item, _) in &self.tests {
            lookaheads.insert(item as usize, self.token.index());
        }
    }
}

struct Tracer<'a> {
    grammar: &'a Grammar,
    lalr: &'a Automaton,
    flows: &'a Flows<'a>,
    questions: IdVec<StateId, Vec<Question>>,
    seen: IdVec<StateId, Set<Question>>,
    /// Questions, by state and index, that have not been put to the predecessors yet.
    untraced: Vec<(StateId, usize)>,
    /// Room for the question being made.
    draft: Question,
}

pub fn trace(grammar: &Grammar, lalr: &Automaton, flows: &Flows<'_>) -> IdVec<StateId, Vec<Question>> {
    let mut tracer = Tracer {
        grammar,
        lalr,
        flows,
        questions: IdVec::filled(Vec::new(), lalr.states.len()),
        seen: IdVec::filled(Set::default(), lalr.states.len()),
        untraced: Vec::new(),
        draft: Question { token: grammar.end(), tests: Vec::new(), otherwise: None },
    };
    for (state, actions) in lalr.actions.entries() {
        for choice in &actions.choices {
            let ranking = precedence::ranking(grammar, choice.token, choice.shifts, &choice.reductions);
            let items: Vec<(ItemId, Outcome)> =
                ranking.iter().map(|&(production, outcome)| (grammar.last_item(production), outcome)).collect();
            tracer.ask(state, choice.token, &items, choice.shifts.then_some(Outcome::Shift));
        }
    }
    if tracer.untraced.is_empty() {
        return tracer.questions;
    }
    let predecessors = lalr.predecessors();
    while let Some((state, index)) = tracer.untraced.pop() {
        let Question { token, ref tests, otherwise } = tracer.questions[state][index];
        let kernel = &lalr.core(state).kernel;
        let predecessors = predecessors.successors(state.index());
        if !predecessors.is_empty() {
            let items: Vec<(ItemId, Outcome)> =
                tests.iter().map(|&(item, outcome)| (kernel[item as usize].retreated(), outcome)).collect();
            for &predecessor in predecessors {
                tracer.ask(StateId(predecessor), token, &items, otherwise);
            }
        }
    }
    tracer.questions
}

impl Tracer<'_> {
    /// Restates a question about some items of `state` in terms of its kernel, and records it unless
    /// the answer is the same in every context.
    fn ask(&mut self, state: StateId, token: TerminalId, items: &[(ItemId, Outcome)], otherwise: Option<Outcome>) {
        let draft = &mut self.draft;
        draft.tests.clear();
        (draft.token, draft.otherwise) = (token, otherwise);
        let kernel = &self.lalr.core(state).kernel;
        for &(item, outcome) in items {
            let mut test = |index: usize| {
                let possible = bits::contains(self.lalr.lookahead(self.grammar, state, kernel[index]), token.index());
                if possible && draft.tests.iter().all(|&(earlier, _)| earlier as usize != index) {
                    draft.tests.push((index as u32, outcome));
                }
            };
            match self.flows.source(state, item) {
                Source::Kernel(index) => test(index),
                Source::Predicted(goto) => {
                    let flow = self.flows.of(state);
                    if flow.spontaneous.contains(goto, token.index()) {
                        draft.otherwise = Some(outcome);
                        break;
                    }
                    bits::ones(flow.inherited.row(goto)).for_each(test);
                }
            }
        }
        while draft.tests.last().is_some_and(|&(_, outcome)| Some(outcome) == draft.otherwise) {
            draft.tests.pop();
        }
        if draft.tests.is_empty() {
            return;
        }
        draft
            .tests
            .chunk_by_mut(|left, right| left.1 == right.1)
            .for_each(|run| run.sort_unstable_by_key(|&(item, _)| item));
        if !self.seen[state].contains(draft) {
            self.seen[state].insert(draft.clone());
            self.untraced.push((state, self.questions[state].len()));
            self.questions[state].push(draft.clone());
        }
    }
}

//! Traces each choice of the LALR automaton back to the lookaheads that decide it.
//!
//! A choice becomes a question of its own state. A question about some kernel items is then put to
//! each predecessor, about the same items with the dot one symbol back. The tracing stops where the
//! answer no longer depends on the context.

use std::collections::VecDeque;

use super::questions::{Decision, Question, Test};
use crate::automaton::actions::Choice;
use crate::automaton::flow::{Flows, Source};
use crate::automaton::precedence::{self, Outcome};
use crate::automaton::settled::Automaton;
use crate::automaton::skeleton::StateId;
use crate::grammar::bits::{self, TerminalSet};
use crate::grammar::{Grammar, ItemId};
use crate::support::hash::Map;
use crate::support::ids::{Id, IdVec};

pub struct Traced {
    pub questions: IdVec<StateId, Vec<Question>>,
    /// In the units of `Automaton::work`.
    pub work: usize,
}

pub fn trace(grammar: &Grammar, lalr: &Automaton, flows: &Flows<'_>) -> Traced {
    let mut tracer = Tracer {
        grammar,
        lalr,
        flows,
        questions: lalr.states.iter().map(|_| Vec::new()).collect(),
        known: IdVec::filled(Map::default(), lalr.states.len()),
        queue: VecDeque::new(),
        draft: Vec::new(),
        unanswered: grammar.no_terminals(),
        can_pass: grammar.no_terminals(),
        to_record: grammar.no_terminals(),
        work: 0,
    };
    for (state, actions) in lalr.actions.entries() {
        for choice in &actions.choices {
            // A shift is possible in every context, so if it wins here, it wins in them all.
            if choice.outcome != Outcome::Shift {
                tracer.ask_about_choice(state, choice);
            }
        }
    }
    if !tracer.queue.is_empty() {
        tracer.ask_predecessors();
    }
    Traced {
        questions: tracer.questions,
        work: tracer.work,
    }
}

struct Tracer<'a> {
    grammar: &'a Grammar,
    lalr: &'a Automaton,
    flows: &'a Flows<'a>,
    questions: IdVec<StateId, Vec<Question>>,
    /// For each state, the index of its question with each decision.
    known: IdVec<StateId, Map<Decision, usize>>,
    /// The questions, by state and index, that have untraced tokens.
    queue: VecDeque<(StateId, usize)>,
    /// The tests of the question that is being made. This and the three sets below are kept here
    /// only to save allocating them for each question.
    draft: Vec<Test>,
    /// The tokens of that question whose answer may still depend on the context.
    unanswered: TerminalSet,
    /// The tokens that pass some test of the draft in some context.
    can_pass: TerminalSet,
    to_record: TerminalSet,
    work: usize,
}

impl Tracer<'_> {
    fn ask_about_choice(&mut self, state: StateId, choice: &Choice) {
        let grammar = self.grammar;
        let &Choice { token, shifts, .. } = choice;
        let first = precedence::ranking(grammar, token, shifts, &choice.reductions);
        let second =
            precedence::ranking_among_reductions(grammar, token, shifts, &choice.reductions);
        let mut tokens = grammar.no_terminals();
        tokens.insert(token);
        for ranking in [Some(first), second].into_iter().flatten() {
            let mut items = Vec::new();
            for (production, outcome) in ranking {
                items.push((grammar.last_item(production), outcome));
            }
            self.ask(state, &tokens, &items, shifts.then_some(Outcome::Shift));
        }
    }

    /// Puts each question to the predecessors of its state, until none has untraced tokens.
    fn ask_predecessors(&mut self) {
        let graph = self.lalr.predecessors();
        let mut items = Vec::new();
        while let Some((state, index)) = self.queue.pop_front() {
            let question = &mut self.questions[state][index];
            let tokens = std::mem::replace(&mut question.untraced, self.grammar.no_terminals());
            let predecessors = graph.successors(state.index());
            if predecessors.is_empty() {
                continue;
            }
            let kernel = &self.lalr.core(state).kernel;
            items.clear();
            for test in &question.decision.tests {
                items.push((kernel[test.item as usize].retreated(), test.outcome));
            }
            let otherwise = question.decision.otherwise;
            self.work += predecessors.len() * (1 + items.len());
            for &predecessor in predecessors {
                self.ask(StateId(predecessor), &tokens, &items, otherwise);
            }
        }
    }

    /// Restates a question about some items of `state` in terms of its kernel. Each item has the
    /// outcome for a token that is among its lookaheads, and the first such item counts.
    fn ask(
        &mut self,
        state: StateId,
        tokens: &TerminalSet,
        items: &[(ItemId, Outcome)],
        otherwise: Option<Outcome>,
    ) {
        self.draft.clear();
        self.unanswered.words_mut().copy_from_slice(tokens.words());
        self.can_pass.words_mut().fill(0);
        for &(item, outcome) in items {
            match self.flows.source(state, item) {
                Source::Kernel(index) => self.add_test(state, index, outcome),
                Source::Predicted(goto) => {
                    // The item has these tokens in every context, so no later item matters for them.
                    let flow = self.flows.of(state);
                    let certain = flow.spontaneous.row(goto);
                    self.record(state, certain, Some(outcome));
                    let any_left = bits::subtract(self.unanswered.words_mut(), certain);
                    if !any_left {
                        return;
                    }
                    for index in bits::ones(flow.inherited.row(goto)) {
                        self.add_test(state, index, outcome);
                    }
                }
            }
        }
        self.record(state, tokens.words(), otherwise);
    }

    /// Adds a test of the kernel item at `index` to the draft, unless no token could get to pass it.
    fn add_test(&mut self, state: StateId, index: usize, outcome: Outcome) {
        let item = index as u32;
        let lookaheads = self.lalr.kernel_lookahead(self.grammar, state, index);
        if bits::overlap(lookaheads, self.unanswered.words())
            && self.draft.iter().all(|earlier| earlier.item != item)
        {
            self.draft.push(Test { item, outcome });
            bits::union(self.can_pass.words_mut(), lookaheads);
        }
    }

    /// Records the draft for the unanswered ones of `tokens`, unless their answer is the same in
    /// every context.
    fn record(&mut self, state: StateId, tokens: &[u64], otherwise: Option<Outcome>) {
        // Tests at the end that give the same answer as passing none make no difference.
        let matters = |test: &Test| Some(test.outcome) != otherwise;
        let Some(last) = self.draft.iter().rposition(matters) else {
            return;
        };
        self.to_record.words_mut().copy_from_slice(tokens);
        bits::intersect(self.to_record.words_mut(), self.unanswered.words());
        bits::intersect(self.to_record.words_mut(), self.can_pass.words());
        if self.to_record.is_empty() {
            return;
        }
        // Nor does the order of neighbours with one outcome, so sorting them lets more be shared.
        let mut tests = self.draft[..=last].to_vec();
        for run in tests.chunk_by_mut(|left, right| left.outcome == right.outcome) {
            run.sort_unstable_by_key(|test| test.item);
        }

        let index = self.question_with(state, Decision { tests, otherwise });
        let question = &mut self.questions[state][index];
        let any_new = bits::subtract(self.to_record.words_mut(), question.tokens.words());
        if any_new {
            if question.untraced.is_empty() {
                self.queue.push_back((state, index));
            }
            bits::union(question.tokens.words_mut(), self.to_record.words());
            bits::union(question.untraced.words_mut(), self.to_record.words());
        }
    }

    /// The index of the state's question with this decision, which is added if it is new.
    fn question_with(&mut self, state: StateId, decision: Decision) -> usize {
        let questions = &mut self.questions[state];
        let known = self.known[state].entry(decision);
        *known.or_insert_with_key(|decision| {
            questions.push(Question::new(self.grammar, decision.clone()));
            questions.len() - 1
        })
    }
}

//! Traces each choice of the LALR automaton back to the lookaheads that decide it. The questions are
//! Denny and Malloy's annotations, in a normal form that lets many choices and tokens share one.

use std::collections::VecDeque;

use crate::automaton::flow::{Flows, Source};
use crate::automaton::precedence::{self, Outcome};
use crate::automaton::{Automaton, StateId};
use crate::grammar::bits::{self, BitMatrix, TerminalSet};
use crate::grammar::{Grammar, ItemId};
use crate::support::hash::Map;
use crate::support::ids::{Id, IdVec};

/// "What will be done on each of these tokens, in this state or in one further on?"
pub struct Question {
    tokens: TerminalSet,
    /// Those that have not been put to the predecessors yet.
    untraced: TerminalSet,
    rule: Rule,
    /// The different answers that it can have.
    outcomes: Vec<Outcome>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Rule {
    /// Kernel items by index. The answer goes with the first that has the token as a lookahead.
    tests: Vec<(u32, Outcome)>,
    /// The answer if none has. Without one, the token cannot come.
    otherwise: Option<Outcome>,
}

/// How a context answers the questions of a state: for each question and each of its outcomes, in a row,
/// the tokens that get that outcome.
pub struct Answers(Vec<u64>);

/// The lookaheads that some of `questions` ask about.
pub fn deciding(questions: &[Question], mut lookaheads: BitMatrix) -> BitMatrix {
    for question in questions {
        for &(item, _) in &question.rule.tests {
            bits::union(lookaheads.row_mut(item as usize), question.tokens.words());
        }
    }
    lookaheads
}

impl Answers {
    pub fn new(questions: &[Question], lookaheads: &BitMatrix) -> Answers {
        let mut answers = Vec::new();
        for Question {
            tokens,
            rule,
            outcomes,
            ..
        } in questions
        {
            let (tokens, start) = (tokens.words(), answers.len());
            answers.resize(start + outcomes.len() * tokens.len(), 0);
            let row = |outcome: Outcome| {
                start
                    + outcomes
                        .iter()
                        .position(|&other| other == outcome)
                        .unwrap_or(0)
                        * tokens.len()
            };
            for (word, &asked) in tokens.iter().enumerate().filter(|&(_, &asked)| asked != 0) {
                let mut open = asked;
                for &(item, outcome) in &rule.tests {
                    let met = open & lookaheads.row(item as usize)[word];
                    if met != 0 {
                        answers[row(outcome) + word] |= met;
                        open &= !met;
                    }
                }
                if let Some(outcome) = rule.otherwise {
                    answers[row(outcome) + word] |= open;
                }
            }
        }
        Answers(answers)
    }

    /// Whether no token has two outcomes between them. A context in which it cannot come agrees with any.
    pub fn agree(&self, other: &Answers, questions: &[Question]) -> bool {
        let (ours, theirs, mut start) = (self.0.as_slice(), other.0.as_slice(), 0);
        for question in questions {
            let width = question.tokens.words().len();
            let end = start + width * question.outcomes.len();
            for word in start..start + width {
                let (mut index, mut answered) = (word, 0);
                while index < end {
                    if answered & (ours[index] | theirs[index]) != 0 {
                        return false;
                    }
                    answered |= ours[index] | theirs[index];
                    index += width;
                }
            }
            start = end;
        }
        true
    }

    pub fn join(&mut self, other: &Answers) {
        bits::union(&mut self.0, &other.0);
    }
}

struct Tracer<'a> {
    grammar: &'a Grammar,
    lalr: &'a Automaton,
    flows: &'a Flows<'a>,
    questions: IdVec<StateId, Vec<Question>>,
    known: IdVec<StateId, Map<Rule, usize>>,
    /// The questions, by state and index, that have untraced tokens.
    queue: VecDeque<(StateId, usize)>,
    /// Room for the question being made: its tests, the tokens still to be placed, those that some test can
    /// meet, and those to record.
    draft: Vec<(u32, Outcome)>,
    open: TerminalSet,
    possible: TerminalSet,
    chosen: TerminalSet,
}

/// Also returns how much work it was.
pub fn trace(
    grammar: &Grammar,
    lalr: &Automaton,
    flows: &Flows<'_>,
) -> (IdVec<StateId, Vec<Question>>, usize) {
    let mut tracer = Tracer {
        grammar,
        lalr,
        flows,
        questions: lalr.states.iter().map(|_| Vec::new()).collect(),
        known: IdVec::filled(Map::default(), lalr.states.len()),
        queue: VecDeque::new(),
        draft: Vec::new(),
        open: grammar.no_terminals(),
        possible: grammar.no_terminals(),
        chosen: grammar.no_terminals(),
    };
    for (state, actions) in lalr.actions.entries() {
        for choice in actions
            .choices
            .iter()
            .filter(|choice| choice.outcome != Outcome::Shift)
        {
            let ranking =
                precedence::ranking(grammar, choice.token, choice.shifts, &choice.reductions);
            let items: Vec<(ItemId, Outcome)> = ranking
                .iter()
                .map(|&(production, outcome)| (grammar.last_item(production), outcome))
                .collect();
            let mut tokens = grammar.no_terminals();
            tokens.insert(choice.token);
            tracer.ask(
                state,
                &tokens,
                &items,
                choice.shifts.then_some(Outcome::Shift),
            );
        }
    }
    if tracer.queue.is_empty() {
        return (tracer.questions, 0);
    }
    let (predecessors, mut work) = (lalr.predecessors(), 0);
    while let Some((state, index)) = tracer.queue.pop_front() {
        let question = &mut tracer.questions[state][index];
        let (tokens, otherwise) = (
            std::mem::replace(&mut question.untraced, grammar.no_terminals()),
            question.rule.otherwise,
        );
        let (kernel, predecessors) = (
            &lalr.core(state).kernel,
            predecessors.successors(state.index()),
        );
        if !predecessors.is_empty() {
            let items: Vec<(ItemId, Outcome)> = question
                .rule
                .tests
                .iter()
                .map(|&(item, outcome)| (kernel[item as usize].retreated(), outcome))
                .collect();
            work += predecessors.len() * (1 + items.len());
            for &predecessor in predecessors {
                tracer.ask(StateId(predecessor), &tokens, &items, otherwise);
            }
        }
    }
    (tracer.questions, work)
}

impl Tracer<'_> {
    /// Restates a question about some items of `state` in terms of its kernel.
    fn ask(
        &mut self,
        state: StateId,
        tokens: &TerminalSet,
        items: &[(ItemId, Outcome)],
        otherwise: Option<Outcome>,
    ) {
        self.draft.clear();
        self.open.words_mut().copy_from_slice(tokens.words());
        self.possible.words_mut().fill(0);
        for &(item, outcome) in items {
            match self.flows.source(state, item) {
                Source::Kernel(index) => self.test(state, index, outcome),
                Source::Predicted(goto) => {
                    // The item has these tokens in every context, so no later item matters for them.
                    let flow = self.flows.of(state);
                    self.record(state, flow.spontaneous.row(goto), Some(outcome));
                    if !bits::subtract(self.open.words_mut(), flow.spontaneous.row(goto)) {
                        return;
                    }
                    for index in bits::ones(flow.inherited.row(goto)) {
                        self.test(state, index, outcome);
                    }
                }
            }
        }
        self.record(state, tokens.words(), otherwise);
    }

    fn test(&mut self, state: StateId, index: usize, outcome: Outcome) {
        let lookaheads = self.lalr.kernel_lookahead(self.grammar, state, index);
        if bits::overlap(lookaheads, self.open.words())
            && self
                .draft
                .iter()
                .all(|&(earlier, _)| earlier as usize != index)
        {
            self.draft.push((index as u32, outcome));
            bits::union(self.possible.words_mut(), lookaheads);
        }
    }

    /// Records the draft for the open ones of `tokens`, unless their answer is the same in every context.
    fn record(&mut self, state: StateId, tokens: &[u64], otherwise: Option<Outcome>) {
        let Some(last) = self
            .draft
            .iter()
            .rposition(|&(_, outcome)| Some(outcome) != otherwise)
        else {
            return;
        };
        self.chosen.words_mut().copy_from_slice(tokens);
        bits::intersect(self.chosen.words_mut(), self.open.words());
        bits::intersect(self.chosen.words_mut(), self.possible.words());
        if self.chosen.is_empty() {
            return;
        }
        let mut rule = Rule {
            tests: self.draft[..=last].to_vec(),
            otherwise,
        };
        rule.tests
            .chunk_by_mut(|left, right| left.1 == right.1)
            .for_each(|run| run.sort_unstable_by_key(|&(item, _)| item));
        let (questions, none) = (&mut self.questions[state], || self.grammar.no_terminals());
        let index = *self.known[state].entry(rule).or_insert_with_key(|rule| {
            let mut outcomes = Vec::new();
            for outcome in rule
                .tests
                .iter()
                .map(|&(_, outcome)| outcome)
                .chain(otherwise)
            {
                outcomes.extend((!outcomes.contains(&outcome)).then_some(outcome));
            }
            questions.push(Question {
                tokens: none(),
                untraced: none(),
                rule: rule.clone(),
                outcomes,
            });
            questions.len() - 1
        });
        let question = &mut questions[index];
        if bits::subtract(self.chosen.words_mut(), question.tokens.words()) {
            self.queue
                .extend(question.untraced.is_empty().then_some((state, index)));
            bits::union(question.tokens.words_mut(), self.chosen.words());
            bits::union(question.untraced.words_mut(), self.chosen.words());
        }
    }
}

//! What a state needs to know of its context, and how a context answers. The questions are Denny and
//! Malloy's annotations, in a normal form that lets many choices and tokens share one.
//!
//! In the example at the head of `minimal`, the state after the first `NAME` of a `path` has one
//! question, about the token `NAME`: reduce if it is a lookahead of `path -> NAME •`, and otherwise
//! shift. The context after `LET` answers "reduce" and that after `USE` "shift", so they stay apart.

use crate::automaton::precedence::Outcome;
use crate::grammar::Grammar;
use crate::grammar::bits::{self, BitMatrix, TerminalSet};

/// "What will be done on each of these tokens, in this state or in one further on?"
pub struct Question {
    pub tokens: TerminalSet,
    /// Those of the tokens that have not been put to the predecessors yet.
    pub untraced: TerminalSet,
    pub decision: Decision,
    /// The different answers that it can have.
    outcomes: Vec<Outcome>,
}

/// How the lookaheads of a kernel decide what is done on a token.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Decision {
    /// The first test that the token passes gives the answer.
    pub tests: Vec<Test>,
    /// The answer if it passes none. Without one, the token cannot come.
    pub otherwise: Option<Outcome>,
}

/// A token passes if it is a lookahead of the kernel item at the index `item`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Test {
    pub item: u32,
    pub outcome: Outcome,
}

impl Question {
    /// A question that is about no token yet.
    pub fn new(grammar: &Grammar, decision: Decision) -> Question {
        let mut outcomes = Vec::new();
        let tested = decision.tests.iter().map(|test| test.outcome);
        for outcome in tested.chain(decision.otherwise) {
            if !outcomes.contains(&outcome) {
                outcomes.push(outcome);
            }
        }
        Question {
            tokens: grammar.no_terminals(),
            untraced: grammar.no_terminals(),
            decision,
            outcomes,
        }
    }

    /// Adds the lookaheads that it asks about to a matrix with a row for each kernel item.
    pub fn add_deciding(&self, lookaheads: &mut BitMatrix) {
        for test in &self.decision.tests {
            bits::union(lookaheads.row_mut(test.item as usize), self.tokens.words());
        }
    }

    /// Appends a set of tokens for each of its outcomes: those that `lookaheads` give that outcome.
    fn answer(&self, lookaheads: &BitMatrix, answers: &mut Vec<u64>) {
        let tokens = self.tokens.words();
        let start = answers.len();
        answers.resize(start + self.outcomes.len() * tokens.len(), 0);
        let start_of_set = |outcome: Outcome| {
            let index = self.outcomes.iter().position(|&other| other == outcome);
            start + index.expect("every outcome is listed") * tokens.len()
        };
        for (word, &asked) in tokens.iter().enumerate() {
            if asked == 0 {
                continue;
            }
            let mut unanswered = asked;
            for test in &self.decision.tests {
                let passing = unanswered & lookaheads.row(test.item as usize)[word];
                if passing != 0 {
                    answers[start_of_set(test.outcome) + word] |= passing;
                    unanswered &= !passing;
                }
            }
            if let Some(outcome) = self.decision.otherwise {
                answers[start_of_set(outcome) + word] |= unanswered;
            }
        }
    }
}

/// How a context answers the questions of a state. For each question and each of its outcomes, in a
/// row, it has the bit set of the tokens that get that outcome.
pub struct Answers(Vec<u64>);

impl Answers {
    pub fn new(questions: &[Question], lookaheads: &BitMatrix) -> Answers {
        let mut answers = Vec::new();
        for question in questions {
            question.answer(lookaheads, &mut answers);
        }
        Answers(answers)
    }

    /// Whether no token has two outcomes between them. A context in which a token cannot come agrees
    /// with any.
    pub fn agree(&self, other: &Answers, questions: &[Question]) -> bool {
        let ours = self.0.as_slice();
        let theirs = other.0.as_slice();
        let mut start = 0;
        for question in questions {
            let width = question.tokens.words().len();
            let end = start + width * question.outcomes.len();
            for word in start..start + width {
                // This steps through the same 64 tokens in the set of each outcome. It is the
                // innermost loop of the splitting, and `step_by` is slow when not optimised.
                let mut answered = 0;
                let mut index = word;
                while index < end {
                    let tokens = ours[index] | theirs[index];
                    if answered & tokens != 0 {
                        return false;
                    }
                    answered |= tokens;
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

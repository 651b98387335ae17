//! Minimal LR(1), after Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser
//! tables for non-LR(1) grammars with conflict resolution" (2010).
//!
//! LALR merges all contexts that reach an LR(0) state. That goes wrong only where the merged state
//! has a choice and the contexts would not all choose alike. Take
//!
//! ```text
//! %left NAME
//! main: LET path NAME | USE path SEMI
//! path: NAME | NAME NAME
//! ```
//!
//! After `LET NAME`, another `NAME` can be shifted or can end `path`, and `%left` says to reduce.
//! After `USE NAME` it can only be shifted. LALR has one state for both, which reduces, and so rejects
//! `USE NAME NAME SEMI`. Pager's method merges them too, as it adds no *new* conflict.
//!
//! `questions` traces each choice back through the automaton, noting at each state which lookaheads
//! of which kernel items decide it. Then the automaton is walked again from the start, carrying only
//! those lookaheads, and a context joins an existing copy of a state unless they would answer one of
//! its questions differently. The canonical automaton is never built.

mod questions;

use std::collections::VecDeque;

use super::flow::Flows;
use super::skeleton::{Skeleton, State, StateId};
use super::{Automaton, Size, TooLarge};
use crate::grammar::Grammar;
use crate::grammar::bits::BitMatrix;
use crate::support::ids::{Id, IdVec};

use questions::{Answers, Question};

/// One copy of an LALR state. The first copy of each has the number of the original.
struct Copy {
    original: StateId,
    state: State,
    /// The deciding lookaheads of the contexts that have joined, and how they answer each question.
    /// It is missing until the first one does.
    context: Option<Context>,
    queued: bool,
}

struct Context {
    lookaheads: BitMatrix,
    answers: Answers,
}

struct Splitter<'a> {
    lalr: &'a Automaton,
    flows: Flows<'a>,
    questions: IdVec<StateId, Vec<Question>>,
    /// The lookaheads that some question of the state asks about.
    deciding: IdVec<StateId, BitMatrix>,
    copies: IdVec<StateId, Copy>,
    copies_of: IdVec<StateId, Vec<StateId>>,
    queue: VecDeque<StateId>,
}

/// Returns no automaton if LALR needs no splitting, and either way how much work it was.
pub(super) fn split(
    grammar: &Grammar,
    lalr: &Automaton,
) -> Result<(Option<Skeleton>, usize), TooLarge> {
    let flows = Flows::new(grammar, lalr);
    let (questions, work) = questions::trace(grammar, lalr, &flows);
    if questions.iter().all(Vec::is_empty) {
        return Ok((None, work));
    }
    let deciding = questions.entries().map(|(state, questions)| {
        questions::deciding(
            questions,
            BitMatrix::new(lalr.core(state).kernel.len(), grammar.terminals.len()),
        )
    });
    let copy = |(original, state): (StateId, &State)| Copy {
        original,
        state: state.clone(),
        context: None,
        queued: false,
    };
    let mut splitter = Splitter {
        lalr,
        flows,
        deciding: deciding.collect(),
        questions,
        copies: lalr.states.entries().map(copy).collect(),
        copies_of: lalr.states.ids().map(|state| vec![state]).collect(),
        queue: VecDeque::new(),
    };
    for start in Skeleton::starts(grammar) {
        splitter.place(start, splitter.flows.initial());
    }
    let (mut size, mut counted) = (Size::default(), 0);
    while let Some(copy) = splitter.queue.pop_front() {
        splitter.visit(copy);
        for copy in splitter.copies.iter().skip(counted) {
            size.add(
                grammar,
                lalr.core(copy.original),
                &copy.state,
                splitter.copies.len(),
            )?;
        }
        counted = splitter.copies.len();
    }
    Ok((
        (splitter.copies.len() > lalr.states.len()).then(|| splitter.finish(grammar)),
        work + lalr.work,
    ))
}

impl Splitter<'_> {
    /// Finds each successor of a copy a place, anew if the copy has gained lookaheads.
    fn visit(&mut self, id: StateId) {
        self.copies[id].queued = false;
        let from = self.copies[id].original;
        let current = self.copies[id]
            .context
            .as_ref()
            .expect("a queued copy has been joined")
            .lookaheads
            .clone();
        for index in 0..self.copies[id].state.degree() {
            let present = self.copies[id].state.target(index);
            let to = self.copies[present].original;
            if self.copies[present].context.is_none() || !self.questions[to].is_empty() {
                let mut lookaheads = self.flows.successor(from, &current, to);
                lookaheads.intersect(&self.deciding[to]);
                let target = self.place(present, lookaheads);
                self.copies[id].state.set_target(index, target);
            }
        }
    }

    /// Has a context join `preferred`, or another copy of the same state, or a new one.
    fn place(&mut self, preferred: StateId, lookaheads: BitMatrix) -> StateId {
        if self.copies[preferred]
            .context
            .as_ref()
            .is_some_and(|context| context.lookaheads == lookaheads)
        {
            return preferred;
        }
        let original = self.copies[preferred].original;
        let questions = &self.questions[original];
        let answers = Answers::new(questions, &lookaheads);
        let agrees = |&candidate: &StateId| {
            self.copies[candidate]
                .context
                .as_ref()
                .is_none_or(|context| context.answers.agree(&answers, questions))
        };
        let found = std::iter::once(preferred)
            .chain(self.copies_of[original].iter().copied())
            .find(agrees);
        let id = found.unwrap_or_else(|| {
            let id = self.copies.push(Copy {
                original,
                state: self.lalr.states[original].clone(),
                context: None,
                queued: false,
            });
            self.copies_of[original].push(id);
            id
        });
        let copy = &mut self.copies[id];
        let grew = match &mut copy.context {
            Some(context) => {
                context.answers.join(&answers);
                context.lookaheads.union(&lookaheads)
            }
            None => copy
                .context
                .replace(Context {
                    lookaheads,
                    answers,
                })
                .is_none(),
        };
        if grew && !std::mem::replace(&mut copy.queued, true) {
            self.queue.push_back(id);
        }
        id
    }

    /// Numbers the copies breadth first, dropping any that every context has left.
    fn finish(mut self, grammar: &Grammar) -> Skeleton {
        let mut order: Vec<StateId> = Skeleton::starts(grammar).collect();
        let mut numbers: IdVec<StateId, Option<StateId>> = IdVec::filled(None, self.copies.len());
        let mut states = IdVec::default();
        while let Some(&id) = order.get(states.len()) {
            let old = &mut self.copies[id].state;
            let mut state = State {
                core: old.core,
                shifts: std::mem::take(&mut old.shifts),
                gotos: std::mem::take(&mut old.gotos),
            };
            for index in 0..state.degree() {
                let target = state.target(index);
                let number = numbers[target].get_or_insert_with(|| {
                    order.push(target);
                    StateId::new(order.len() - 1)
                });
                state.set_target(index, *number);
            }
            states.push(state);
        }
        Skeleton {
            cores: self.lalr.cores.clone(),
            states,
        }
    }
}

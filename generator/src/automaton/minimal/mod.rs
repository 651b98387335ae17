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
//! `trace` follows each choice back through the automaton, noting at each state, as its *questions*,
//! which lookaheads of which kernel items decide it. Then the automaton is walked again from the start,
//! carrying only those lookaheads, and a context joins an existing copy of a state unless they would
//! answer one of its questions differently. The canonical automaton is never built.

mod questions;
mod trace;

use std::collections::VecDeque;

use super::flow::Flows;
use super::settled::Automaton;
use super::size::{Size, TooLarge};
use super::skeleton::{Skeleton, State, StateId};
use crate::grammar::Grammar;
use crate::grammar::bits::BitMatrix;
use crate::support::ids::{Id, IdVec};

use questions::{Answers, Question};

/// One copy of an LALR state. The first copy of each has the number of the original.
struct StateCopy {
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
    copies: IdVec<StateId, StateCopy>,
    /// The copies of each LALR state.
    copies_of: IdVec<StateId, Vec<StateId>>,
    /// The copies that have gained lookaheads which their successors have not had yet.
    queue: VecDeque<StateId>,
}

pub struct Split {
    /// There is none if LALR needs no splitting.
    pub skeleton: Option<Skeleton>,
    /// In the units of `Automaton::work`.
    pub work: usize,
}

pub fn split(grammar: &Grammar, lalr: &Automaton) -> Result<Split, TooLarge> {
    let flows = Flows::new(grammar, lalr);
    let traced = trace::trace(grammar, lalr, &flows);
    if traced.questions.iter().all(Vec::is_empty) {
        return Ok(Split {
            skeleton: None,
            work: traced.work,
        });
    }
    let mut splitter = Splitter::new(grammar, lalr, flows, traced.questions);
    splitter.walk(grammar)?;
    let has_split = splitter.copies.len() > lalr.states.len();
    Ok(Split {
        skeleton: has_split.then(|| splitter.finish(grammar)),
        work: traced.work + lalr.work,
    })
}

impl<'a> Splitter<'a> {
    /// Begins with one copy of each state, which no context has joined.
    fn new(
        grammar: &Grammar,
        lalr: &'a Automaton,
        flows: Flows<'a>,
        questions: IdVec<StateId, Vec<Question>>,
    ) -> Self {
        let mut deciding = IdVec::default();
        for (state, asked) in questions.entries() {
            let mut lookaheads =
                BitMatrix::new(lalr.core(state).kernel.len(), grammar.terminals.len());
            for question in asked {
                question.add_deciding(&mut lookaheads);
            }
            deciding.push(lookaheads);
        }
        let mut splitter = Splitter {
            lalr,
            flows,
            questions,
            deciding,
            copies: IdVec::default(),
            copies_of: IdVec::filled(Vec::new(), lalr.states.len()),
            queue: VecDeque::new(),
        };
        for original in lalr.states.ids() {
            splitter.add_copy(original);
        }
        splitter
    }

    fn add_copy(&mut self, original: StateId) -> StateId {
        let id = self.copies.push(StateCopy {
            original,
            state: self.lalr.states[original].clone(),
            context: None,
            queued: false,
        });
        self.copies_of[original].push(id);
        id
    }

    /// Carries the deciding lookaheads from the start states until no copy gains any.
    fn walk(&mut self, grammar: &Grammar) -> Result<(), TooLarge> {
        for start in Skeleton::starts(grammar) {
            self.place(start, self.flows.initial());
        }
        let mut size = Size::default();
        let mut counted = 0;
        while let Some(id) = self.queue.pop_front() {
            self.visit(id);
            for copy in self.copies.iter().skip(counted) {
                let core = self.lalr.core(copy.original);
                size.add(grammar, core, &copy.state, self.copies.len())?;
            }
            counted = self.copies.len();
        }
        Ok(())
    }

    /// Finds each successor of a copy a place, anew if the copy has gained lookaheads.
    fn visit(&mut self, id: StateId) {
        self.copies[id].queued = false;
        let from = self.copies[id].original;
        let Some(context) = &self.copies[id].context else {
            unreachable!("a queued copy has been joined");
        };
        let current = context.lookaheads.clone();
        for index in 0..self.copies[id].state.degree() {
            let present = self.copies[id].state.target(index);
            let to = self.copies[present].original;
            // A state with no questions is never split, and need only be reached once.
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
        if let Some(context) = &self.copies[preferred].context
            && context.lookaheads == lookaheads
        {
            return preferred;
        }
        let original = self.copies[preferred].original;
        let answers = Answers::new(&self.questions[original], &lookaheads);
        let id = match self.agreeing_copy(preferred, &answers) {
            Some(id) => id,
            None => self.add_copy(original),
        };
        let copy = &mut self.copies[id];
        let grew = if let Some(context) = &mut copy.context {
            context.answers.join(&answers);
            context.lookaheads.union(&lookaheads)
        } else {
            copy.context = Some(Context {
                lookaheads,
                answers,
            });
            true
        };
        if grew && !copy.queued {
            copy.queued = true;
            self.queue.push_back(id);
        }
        id
    }

    /// A copy of the same state as `preferred` that a context with these answers can join.
    fn agreeing_copy(&self, preferred: StateId, answers: &Answers) -> Option<StateId> {
        let original = self.copies[preferred].original;
        let agrees = |id: StateId| match &self.copies[id].context {
            Some(context) => context.answers.agree(answers, &self.questions[original]),
            None => true,
        };
        if agrees(preferred) {
            return Some(preferred);
        }
        self.copies_of[original]
            .iter()
            .copied()
            .find(|&id| agrees(id))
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

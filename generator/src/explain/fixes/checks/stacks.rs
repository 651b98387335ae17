//! Finds out whether some way of settling the open conflicts accepts a sentence, by following all of them.
//!
//! The engine cannot tell that, since it takes one action of a conflict that is no fork.

use super::probes::Probe;
use crate::automaton::precedence::Outcome;
use crate::automaton::{Action, StateId};
use crate::explain::fixes::subject::Subject;
use crate::grammar::{ProductionId, TerminalId};
use crate::support::hash::Set;
use crate::support::ids::Id;

/// A parse that takes more moves than this is given up.
const MOST_MOVES: usize = 5_000;
/// Copying this many states of a stack counts as a move.
const STATES_IN_A_MOVE: usize = 4;

#[derive(PartialEq)]
pub enum Parse {
    /// It has what any stack has reduced.
    Accepted(Vec<ProductionId>),
    Refused,
    /// It is refused, and some stack has met a `%nonassoc`.
    Forbidden,
    GivenUp,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Stack {
    states: Vec<StateId>,
    /// The first conflict of interest that it has come to, and which action it took there.
    turn: Option<Turn>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Turn {
    /// The number of the move, which stacks that have parted there have in common.
    time: usize,
    action: usize,
}

/// Adds the moves that it makes to `moves`.
pub fn parse(subject: Subject<'_>, probe: &Probe, moves: &mut usize) -> Parse {
    let of_interest = Set::default();
    let mut run = Run::new(subject, &of_interest);
    let is_accepted = !run.parse(probe).is_empty();
    *moves += run.moves;
    if is_accepted {
        Parse::Accepted(run.reductions)
    } else if run.moves > MOST_MOVES {
        Parse::GivenUp
    } else if run.has_met_nonassoc {
        Parse::Forbidden
    } else {
        Parse::Refused
    }
}

/// Whether a sentence has two parses that part at one of `conflicts`.
pub fn parts_at(
    subject: Subject<'_>,
    probe: &Probe,
    conflicts: &Set<(StateId, TerminalId)>,
    moves: &mut usize,
) -> bool {
    if conflicts.is_empty() {
        return false;
    }
    let mut run = Run::new(subject, conflicts);
    let turns: Vec<Turn> = run
        .parse(probe)
        .iter()
        .filter_map(|stack| stack.turn)
        .collect();
    *moves += run.moves;
    turns.windows(2).any(|pair| pair[0].time == pair[1].time)
}

struct Run<'a> {
    subject: Subject<'a>,
    of_interest: &'a Set<(StateId, TerminalId)>,
    moves: usize,
    reductions: Vec<ProductionId>,
    has_met_nonassoc: bool,
}

impl<'a> Run<'a> {
    fn new(subject: Subject<'a>, of_interest: &'a Set<(StateId, TerminalId)>) -> Self {
        Run {
            subject,
            of_interest,
            moves: 0,
            reductions: Vec::new(),
            has_met_nonassoc: false,
        }
    }

    /// The stacks that accept, in order.
    fn parse(&mut self, probe: &Probe) -> Vec<Stack> {
        let grammar = self.subject.grammar;
        let fallbacks = grammar
            .lexicon
            .as_ref()
            .map_or(&[][..], |lexicon| &lexicon.fallbacks);
        let mut stacks = vec![Stack {
            states: vec![StateId::new(probe.start)],
            turn: None,
        }];
        for &token in probe.tokens.iter().chain(&[grammar.end()]) {
            let fallback = fallbacks.iter().find(|each| each.keyword == token);
            let before = fallback.map(|_| stacks.clone());
            stacks = self.take(stacks, token);
            if let Some((fallback, before)) = fallback.zip(before)
                && stacks.is_empty()
            {
                stacks = self.take(before, fallback.target);
            }
        }
        stacks
    }

    /// The stacks that shift `token`, or accept on it.
    fn take(&mut self, mut waiting: Vec<Stack>, token: TerminalId) -> Vec<Stack> {
        let automaton = self.subject.automaton;
        let mut taken = Vec::new();
        while let Some(stack) = waiting.pop() {
            self.moves += 1;
            if self.moves > MOST_MOVES {
                break;
            }
            let state = stack.states[stack.states.len() - 1];
            let choice = automaton.actions[state].choice(token);
            let Some(conflict) = choice.filter(|choice| choice.open > 0) else {
                self.has_met_nonassoc |=
                    choice.is_some_and(|choice| choice.outcome == Outcome::Fail);
                self.act(
                    stack,
                    automaton.action(state, token),
                    &mut waiting,
                    &mut taken,
                );
                continue;
            };
            let (shifts, reductions) = match &conflict.fork {
                Some(fork) => (fork.shifts, &fork.reductions),
                None => (conflict.shifts, &conflict.reductions),
            };
            let shift = automaton.states[state].shift(token).filter(|_| shifts);
            let actions = reductions.iter().copied().map(Action::Reduce);
            for (index, action) in actions.chain(shift.map(Action::Shift)).enumerate() {
                // Hidden left recursion makes stacks as deep as it is let, so a copy is paid for by its length.
                self.moves += stack.states.len() / STATES_IN_A_MOVE;
                let mut branch = stack.clone();
                if branch.turn.is_none() && self.of_interest.contains(&(state, token)) {
                    branch.turn = Some(Turn {
                        time: self.moves,
                        action: index,
                    });
                }
                self.act(branch, action, &mut waiting, &mut taken);
            }
        }
        if taken.len() > 1 {
            taken.sort_unstable();
            taken.dedup();
        }
        taken
    }

    fn act(
        &mut self,
        mut stack: Stack,
        action: Action,
        waiting: &mut Vec<Stack>,
        taken: &mut Vec<Stack>,
    ) {
        let grammar = self.subject.grammar;
        let states = &mut stack.states;
        match action {
            Action::Fail => {}
            Action::Shift(state) => {
                states.push(state);
                taken.push(stack);
            }
            Action::Reduce(production) if grammar.is_start(production) => taken.push(stack),
            Action::Reduce(production) => {
                self.reductions.push(production);
                let production = &grammar.productions[production];
                states.truncate(states.len() - production.rhs.len());
                let below = &self.subject.automaton.states[states[states.len() - 1]];
                states.push(below.goto(production.lhs));
                waiting.push(stack);
            }
        }
    }
}

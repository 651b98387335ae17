//! Parses probes with one grammar, and keeps count of the work and of the productions that were used.

use super::probes::Probe;
use super::stacks::{self, Parse};
use crate::automaton::recogniser::{Recognition, derive};
use crate::explain::fixes::subject::Subject;
use crate::grammar::ProductionId;
use crate::support::ids::IdVec;

/// About what a token costs the engine, in moves.
const WORK_IN_A_TOKEN: usize = 10;

#[derive(PartialEq)]
pub enum Outcome {
    Accepted,
    /// It has two parses that a fork comes to, and that nothing settles.
    Ambiguous,
    Refused,
    Unknown,
}

pub struct Runs<'a> {
    pub subject: Subject<'a>,
    pub work: usize,
    is_reduced: IdVec<ProductionId, bool>,
}

impl<'a> Runs<'a> {
    /// If the grammar has forks, its parser must be unable to loop.
    pub fn new(subject: Subject<'a>) -> Self {
        Runs {
            subject,
            work: 0,
            is_reduced: IdVec::filled(false, subject.grammar.productions.len()),
        }
    }

    pub fn has_reduced(&self, production: ProductionId) -> bool {
        self.is_reduced[production]
    }

    /// A sentence is accepted if some way of settling the open conflicts accepts it.
    pub fn run(&mut self, probe: &Probe) -> Outcome {
        let Subject {
            grammar, automaton, ..
        } = self.subject;
        // Only the engine knows which parse of a fork wins.
        if automaton.has_forks && !probe.tokens.contains(&grammar.error()) {
            self.work += WORK_IN_A_TOKEN * probe.tokens.len();
            let mut reductions = Vec::new();
            match derive(
                grammar,
                automaton,
                probe.start,
                &probe.tokens,
                &mut reductions,
            ) {
                Recognition::Accepted => return self.accept(&reductions),
                Recognition::Ambiguous => return Outcome::Ambiguous,
                Recognition::Refused { .. } => {}
            }
        }
        match stacks::parse(self.subject, probe, &mut self.work) {
            Parse::Accepted(reductions) => self.accept(&reductions),
            Parse::Refused => Outcome::Refused,
            // No fix adds a `%nonassoc`. If the user's refuses `a < b + c < d` once `+` has a level, it is meant to.
            Parse::Forbidden | Parse::GivenUp => Outcome::Unknown,
        }
    }

    fn accept(&mut self, reductions: &[ProductionId]) -> Outcome {
        for &production in reductions {
            self.is_reduced[production] = true;
        }
        Outcome::Accepted
    }
}

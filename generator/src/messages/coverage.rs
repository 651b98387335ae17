//! Decides which sentence speaks for each state.
//!
//! A file may have been written for another automaton of the grammar, such as Menhir's, which keeps
//! some states apart that are one here. That shows in two ways:
//!
//! - Two sentences go wrong in one state. The one that gets there with fewer spurious reductions has
//!   the state, or else the first. A placeholder gives way to any message.
//! - A state takes more lookaheads here, and reduces on a token that it refused there. The sentence
//!   then ends further on, where it may be the loser of two. So a loser takes the first state on its
//!   way that has no sentence: that is where the other automaton found the error.

use std::collections::BTreeMap;

use super::checker::{Checker, Refusal};
use super::file::MessageFile;
use crate::automaton::StateId;
use crate::support::diagnostic::{Diagnostic, Lint};
use crate::support::source::Span;
use crate::support::words;

/// How many sentences a warning points at, of those whose messages are not used.
const MOST_SHOWN: usize = 3;

/// A sentence that goes wrong as it should.
pub struct Claim {
    pub sentence: Span,
    /// Missing while it is still the placeholder.
    pub message: Option<String>,
    pub refusal: Refusal,
}

pub struct Coverage {
    /// In the order of the files.
    pub claims: Vec<Claim>,
    /// For each state that has a sentence, the index of that claim.
    speakers: BTreeMap<StateId, usize>,
}

impl Coverage {
    /// Reports the sentences that are wrong, and leaves them out.
    pub fn new(
        checker: &Checker<'_>,
        files: &[MessageFile<'_>],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Coverage {
        let mut coverage = Coverage {
            claims: Vec::new(),
            speakers: BTreeMap::new(),
        };
        for entry in files.iter().flat_map(|file| &file.entries) {
            for sample in &entry.samples {
                match checker.refusal(&sample.sentence) {
                    Ok(refusal) => coverage.add(Claim {
                        sentence: sample.sentence.span,
                        message: entry.message(),
                        refusal,
                    }),
                    Err(error) => diagnostics.push(*error),
                }
            }
        }
        coverage.place_losers(checker);
        coverage
    }

    fn add(&mut self, claim: Claim) {
        let index = self.claims.len();
        let speaker = self.speakers.entry(claim.refusal.state).or_insert(index);
        if *speaker != index && claim.weakness() < self.claims[*speaker].weakness() {
            *speaker = index;
        }
        self.claims.push(claim);
    }

    fn place_losers(&mut self, checker: &Checker<'_>) {
        for (index, claim) in self.claims.iter().enumerate() {
            if self.speakers[&claim.refusal.state] == index {
                continue;
            }
            for reduction in &claim.refusal.spurious {
                let state = reduction.state;
                if checker.can_refuse(state) && !self.speakers.contains_key(&state) {
                    self.speakers.insert(state, index);
                    break;
                }
            }
        }
    }

    #[cfg(feature = "cli")]
    pub fn has_sentence(&self, state: StateId) -> bool {
        self.speakers.contains_key(&state)
    }

    pub fn messages(&self) -> BTreeMap<StateId, String> {
        let mut messages = BTreeMap::new();
        for (&state, &speaker) in &self.speakers {
            if let Some(message) = &self.claims[speaker].message {
                messages.insert(state, message.clone());
            }
        }
        messages
    }

    /// One warning for all the sentences that get another message than their own. A file from Menhir
    /// can have hundreds.
    pub fn warning(&self) -> Option<Diagnostic> {
        let mut overruled = Vec::new();
        for claim in &self.claims {
            let speaker = &self.claims[self.speakers[&claim.refusal.state]];
            if claim.message.is_some() && claim.message != speaker.message {
                overruled.push((claim, speaker));
            }
        }
        let (first, _) = overruled.first()?;
        let message = format!(
            "two sentences go wrong in state {}, and their messages differ",
            first.refusal.state
        );
        let mut warning = Diagnostic::warning(Lint::RedundantMessage, "", first.sentence, message);
        for (index, (claim, speaker)) in overruled.iter().take(MOST_SHOWN).enumerate() {
            let state = claim.refusal.state;
            let loses = format!("this one goes wrong in state {state}");
            warning = match index {
                0 => warning.label(loses),
                _ => warning.also(claim.sentence, loses),
            };
            let wins = format!("state {state} has the message of this one");
            if !warning.secondary.iter().any(|label| label.text == wins) {
                warning = warning.also(speaker.sentence, wins);
            }
        }
        if overruled.len() > MOST_SHOWN {
            let count = words::count(overruled.len(), "sentence");
            warning = warning.note(format!("in all, {count} get the message of another"));
        }
        Some(warning.help("give them one message, or remove one"))
    }
}

impl Claim {
    /// Of the claims to a state, the least in this order wins.
    fn weakness(&self) -> (bool, usize) {
        (self.message.is_none(), self.refusal.spurious.len())
    }
}

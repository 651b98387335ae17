//! Stops an automaton that is growing beyond the limits.

use super::skeleton::{Core, State};
use crate::grammar::Grammar;
use crate::support::limits::Limit;

/// The limit that was passed.
pub struct TooLarge(pub Limit);

/// What the states so far will take up, once they have their lookaheads.
#[derive(Default)]
pub struct Size {
    bytes: usize,
}

impl Size {
    /// Counts one more state. `states` is how many are known, with those that are still to be built.
    pub fn add(
        &mut self,
        grammar: &Grammar,
        core: &Core,
        state: &State,
        states: usize,
    ) -> Result<(), TooLarge> {
        let sets = 1 + state.gotos.len() + core.kernel.len() + core.reductions.len();
        let words = state.degree() + sets * grammar.terminals.len().div_ceil(64);
        self.bytes = self.bytes.saturating_add(8 * words);
        if states > grammar.limits.get(Limit::States) {
            return Err(TooLarge(Limit::States));
        }
        if self.bytes > grammar.limits.get(Limit::Automaton) {
            return Err(TooLarge(Limit::Automaton));
        }
        Ok(())
    }
}

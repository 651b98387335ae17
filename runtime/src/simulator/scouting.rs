//! The questions that only the search for a repair asks.

use alloc::vec::Vec;

use super::questions::Simulator;
// GLR only.
use super::questions::{Outcome, Shift};
use super::stacks::{Heights, StackId};
use crate::automaton::machine::{Action, Automaton, Symbol, Terminal};
// GLR only.
use crate::source::upcoming::{Place, Sight, Upcoming};

/// What lies under a token that has been shifted.
pub(crate) struct Phrase {
    /// That of the production which the token ends, or else 0.
    pub length: usize,
    /// The nearest symbols, from the top, each with its height.
    pub symbols: Vec<(u32, Symbol)>,
}

/// How many symbols a `Phrase` has at most.
const LONGEST_PHRASE: usize = 16;

impl<A: Automaton> Simulator<'_, A> {
    /// Within a fork, a stack that cannot take a token may take its parts or its fallback. This adds such stacks to
    /// `shift`, which is what has come of giving `token`, at `place`, to `stack`.
    // GLR only.
    #[inline]
    pub(crate) fn add_other_reading(
        &mut self,
        shift: Option<Shift>,
        stack: StackId,
        upcoming: &mut dyn Upcoming,
        place: Place,
        token: &Sight,
    ) -> Option<Shift> {
        if !(A::MAY_FORK && stack.is_forked()) {
            return shift;
        }
        let mut shift = shift?;
        let mut other = stack;
        let (mut terminal, mut after) = upcoming.read(place, &mut |asked| {
            asked != token.terminal && self.refusal(stack, asked).is_none()
        });
        while terminal != token.terminal && upcoming.sight(terminal, after).end <= token.end {
            let Outcome::Shifted(next) = self.feed(other, terminal) else {
                break;
            };
            other = next;
            if upcoming.sight(terminal, after).end == token.end {
                shift.stack = self.walker.unite(shift.stack, other);
                (shift.height, shift.height_after) = (0, 0);
                break;
            }
            (terminal, after) = self.read_ahead(other, upcoming, after);
        }
        Some(shift)
    }

    /// What a terminal would be shifted onto, unless it is refused or the stack is forked.
    pub(crate) fn phrase_ended_by(&mut self, stack: StackId, terminal: Terminal) -> Option<Phrase> {
        let automaton = self.automaton();
        let mut open = self.walker.open(stack);
        if self.step(&mut open, terminal) == Action::Fail || open.below.is_forked() {
            return None;
        }
        let production = automaton.forced_reduction(open.state);
        let length = production.map_or(0, |production| automaton.production(production).1 as usize);
        let mut symbols = Vec::new();
        let height = self.walker.height(open);
        let mut rest = self.walker.close(open);
        for height in (2..height).rev().take(LONGEST_PHRASE) {
            rest = self.walker.memory.stacks.pop(rest, 1);
            symbols.push((height, automaton.accessing_symbol(self.top(rest))));
        }
        Some(Phrase { length, symbols })
    }

    /// Whether an `error` production may fit an error that a stack finds.
    pub(crate) fn can_shift_error(&mut self, mut stack: StackId) -> bool {
        let automaton = self.automaton();
        let error = automaton.error_terminal();
        if self.refusal(stack, error).is_none() {
            return true;
        }
        // GLR only.
        if A::MAY_FORK && stack.is_forked() {
            stack = self.walker.memory.first_stack(stack);
        }
        let Heights { shared, own } = self.heights(stack);
        (1..shared + own).any(|_| {
            stack = self.walker.memory.stacks.pop(stack, 1);
            matches!(automaton.action(self.top(stack), error), Action::Shift(_))
        })
    }

    /// Makes a stack that is not forked the parser's own, and gives its new id. All other ids are void.
    pub(crate) fn make_real(&mut self, stack: StackId) -> StackId {
        let stack = self.forget_all_but(stack);
        self.walker.make_real(stack)
    }
}

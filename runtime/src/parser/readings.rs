//! Within a fork, a stack that cannot take a token may take its `%split` parts or its `%fallback`.
//!
//! After `f<A<B`, one stack takes `>>` as a shift of bits and another as two `>`. Both then go on with the token that
//! follows, and the parser keeps all three tokens for the replay to choose from.

use alloc::vec::Vec;

use super::fast_path::{Grammar, Parser};
use crate::automaton::machine::{Automaton, Terminal};
use crate::forks::graph::{LinkId, TokenIndex};
use crate::forks::kept::Kept;
use crate::forks::step::{Stepped, Stepper};
use crate::sink::events::Sink;
use crate::source::streams::{Piece, Source};

struct Reader<'a, G: Sink, S, A> {
    stepper: Stepper<'a, A>,
    source: &'a mut S,
    values: &'a mut G,
    /// The index that the first of `tokens` will be kept at.
    first_index: usize,
    tokens: Vec<Kept<G::Token, G::Location>>,
}

impl<G: Grammar, S: Source<G>> Parser<G, S> {
    /// Adds the other readings of the lookahead to a step that has tried the lookahead itself, and gives their tokens.
    #[inline(never)]
    pub(super) fn read_otherwise(
        &mut self,
        piece: Piece,
        stepped: &mut Stepped,
    ) -> Vec<Kept<G::Token, G::Location>> {
        let first_index = self.fork().tokens.len() + 1;
        let live = self.memory.live_stacks();
        let (stepper, tops) = live.stepper(self.automaton, &self.states, live.scratch.allowance);
        let mut reader = Reader {
            stepper,
            source: &mut self.source,
            values: &mut self.values,
            first_index,
            tokens: Vec::new(),
        };
        _ = reader.read(tops.heads, self.input.terminal, piece, tops.shifted);
        if reader.stepper.scratch.allowance == 0 {
            *stepped = Stepped::OverLimit;
        } else if !tops.shifted.is_empty() {
            *stepped = Stepped::Shifted;
        }
        reader.tokens
    }
}

impl<G: Sink, S: Source<G>, A: Automaton> Reader<'_, G, S, A> {
    /// Gives the readings of a piece, in turn, to the stacks of `heads` that refuse its `terminal`. The nodes after the
    /// piece are added to `shifted`. It returns the stacks that can begin none of them.
    fn read(
        &mut self,
        heads: &[LinkId],
        terminal: Terminal,
        piece: Piece,
        shifted: &mut Vec<LinkId>,
    ) -> Vec<LinkId> {
        let readings = self.source.readings(piece);
        let mut refusing = self.stepper.refusing(heads, terminal);
        for parts in readings {
            let mut stacks = refusing.clone();
            for (index, &part) in parts.iter().enumerate() {
                if stacks.is_empty() {
                    break;
                }
                let mut after = Vec::new();
                self.shift(&stacks, part, &mut after);
                let rest = self.read(&stacks, part.terminal, part, &mut after);
                if index == 0 {
                    refusing = rest;
                }
                stacks = after;
            }
            shifted.extend(stacks);
        }
        refusing
    }

    /// The token of a piece is made only if some stack takes it.
    #[allow(clippy::cast_possible_truncation)]
    fn shift(&mut self, heads: &[LinkId], piece: Piece, shifted: &mut Vec<LinkId>) {
        let index = (self.first_index + self.tokens.len()) as TokenIndex;
        if self.stepper.step(heads, piece.terminal, index, shifted) != Stepped::Shifted {
            return;
        }
        match self.source.token_of(self.values, piece) {
            Some((start, token, end)) => self.tokens.push(Kept {
                terminal: piece.terminal,
                token: Some(token),
                start,
                end,
                was_paused: false,
            }),
            None => shifted.clear(),
        }
    }
}

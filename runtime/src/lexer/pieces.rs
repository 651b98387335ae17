//! The other ways to read a token that has a `%split` or a `%fallback`, for the stacks of a fork that cannot take it.

use alloc::vec::Vec;

use super::cursor::Emitted;
use super::lexicon::{Actions, Lexicon};
use super::tables::Rule;
use super::tokenizer::Tokenizer;
use crate::automaton::machine::Terminal;
use crate::source::streams::Piece;

impl<'input, X: Lexicon<'input>> Tokenizer<'input, X> {
    /// The last match, which has been given as `terminal`, with the rule that it had before any fallback.
    #[inline(always)]
    pub(super) fn last_piece(&self, terminal: Terminal) -> Option<Piece> {
        let found = self.resolved.filter(|_| self.lexicon.tables().asks)?;
        if self.cursor.span() != (found.start..found.end) {
            return None;
        }
        Some(Piece {
            terminal,
            rule: found.rule,
            start: found.start,
            end: found.end,
        })
    }

    /// The parts of a piece, and then each of its fallbacks. What it is read as now is left out.
    pub(super) fn readings(&self, piece: Piece) -> Vec<Vec<Piece>> {
        let tables = self.lexicon.tables();
        let mut readings = Vec::new();
        let Some(alternatives) = tables.alternatives(piece.rule) else {
            return readings;
        };
        let piece_of = |rule: Rule, start, end| {
            let terminal = tables.token(rule)?;
            Some(Piece {
                terminal,
                rule,
                start,
                end,
            })
        };
        let mut parts = Vec::new();
        let mut start = piece.start;
        for &(rule, length) in alternatives.parts {
            parts.extend(piece_of(rule, start, start + length));
            start += length;
        }
        if !parts.is_empty() {
            readings.push(parts);
        }
        for &rule in alternatives.fallbacks {
            let fallback = piece_of(rule, piece.start, piece.end);
            if let Some(other) = fallback.filter(|other| other.terminal != piece.terminal) {
                readings.push(Vec::from([other]));
            }
        }
        readings
    }

    /// Runs the action of a piece. The lexer stays where it is. There is no token if the action gives other
    /// than the one that the stacks have taken.
    pub(super) fn token_of<Host>(
        &mut self,
        host: &mut Host,
        piece: Piece,
    ) -> Option<(X::Location, X::Token, X::Location)>
    where
        X: Actions<'input, Host>,
    {
        let mut cursor = self.cursor.clone();
        cursor.start = piece.start;
        cursor.end = piece.end;
        let mut emitted = Emitted::new();
        let outcome = self
            .lexicon
            .token(host, piece.rule, &mut cursor, &mut emitted);
        let mut token = outcome.ok()?;
        if self.lexicon.tables().emits && emitted.replaces {
            let (first, _) = emitted.tokens.pop_front()?;
            let is_the_same = emitted.tokens.is_empty() && X::terminal(&first) == piece.terminal;
            token = is_the_same.then_some(first);
        }
        let token = token?;
        X::note_item(host, piece.start..piece.end);
        let span = X::locate(piece.start..piece.end);
        Some((span.start, token, span.end))
    }
}

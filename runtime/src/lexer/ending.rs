//! What the lexer gives at the end of the text.

use super::layout::Match;
use super::lexicon::Lexicon;
use super::tables::{PASSED, UNCLOSED, flag};
use super::tokenizer::{Length, Tokenizer};
use crate::automaton::machine::Terminal;

impl<'input, X: Lexicon<'input>> Tokenizer<'input, X> {
    /// What the end of the text gives: first for the modes that were pushed, then for `%layout`, and last for the
    /// outermost mode.
    #[cold]
    #[inline(never)]
    pub(super) fn at_end(&mut self, takes: &mut dyn FnMut(Terminal) -> bool) -> Option<Match> {
        let tables = self.lexicon.tables();
        let length = self.cursor.bytes().len();
        let pushed = self.cursor.outer.len();
        self.mark.is_valid = false;
        if self.length != Length::Fits {
            let is_new = core::mem::replace(&mut self.length, Length::Refused) == Length::TooLong;
            return is_new.then_some(Match {
                rule: UNCLOSED,
                start: length,
                end: length,
            });
        }
        self.unclosed_at = self.cursor.outer.last().map(|outer| outer.left_at);
        let mut own = None;
        for &(mode, rule) in tables.at_end {
            if mode != self.cursor.mode || pushed >= self.modes_at_end {
                continue;
            }
            if !tables.has(rule, flag::CONTEXTUAL_END)
                || tables.token(rule).is_some_and(&mut *takes)
            {
                own = Some(Match {
                    rule,
                    start: length,
                    end: length,
                });
            }
        }
        if pushed > 0 && own.is_none() {
            // The parser never saw what opened a comment, so only the lexer can tell that it is unclosed.
            let skipped = self
                .cursor
                .outer
                .downwards()
                .filter(|outer| outer.was_skipped);
            let comment = skipped.last().copied();
            self.cursor.outer.clear();
            let had_rule = core::mem::replace(&mut self.modes_at_end, 0) == pushed;
            if let (Some(comment), false) = (comment, had_rule) {
                return Some(self.unclosed_comment(comment.left_at));
            }
        }
        // Layout only.
        if let (Some(layout), true) = (&tables.layout, self.cursor.outer.is_empty()) {
            // Nothing is left to scan after these.
            self.waiting.push(Match {
                rule: PASSED,
                start: length,
                end: length,
            });
            self.layout.end_text(
                layout,
                self.cursor.bytes(),
                self.mark.offset,
                &mut self.waiting,
            );
            if self.waiting.len() > 1 {
                return self.waiting.pop();
            }
            self.waiting.clear();
        }
        if own.is_some() {
            self.modes_at_end = pushed;
        }
        own
    }

    /// The error for a comment that starts at `start` and has no end. If a line has ended before it, the `NL` comes
    /// first and the error waits.
    fn unclosed_comment(&mut self, start: usize) -> Match {
        let bytes = self.cursor.bytes();
        self.unclosed_at = Some(start);
        let error = Match {
            rule: UNCLOSED,
            start: bytes.len(),
            end: bytes.len(),
        };
        // Layout only.
        if let Some(layout) = &self.lexicon.tables().layout {
            let Some(newline) = self.layout.end_line_before(layout, bytes, start) else {
                return error;
            };
            self.waiting.push(error);
            return newline;
        }
        error
    }
}

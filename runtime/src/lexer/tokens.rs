//! Makes tokens of matches, by running their actions.

use core::ops::Range;

use super::lexicon::{Actions, Fault, Lexicon};
use super::scan::Memo;
use super::tables::{MISALIGNED, PASSED, Rule, UNCLOSED, UNMATCHED, flag};
use super::tokenizer::{Lexed, Notes, Tokenizer};
use crate::automaton::machine::Terminal;
use crate::detail::{Cause, Detail};
use crate::errors::ParseError;

impl<'input, X: Lexicon<'input>> Tokenizer<'input, X> {
    /// The next token or error. `takes` says whether the parser can take a token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next<Host>(
        &mut self,
        host: &mut Host,
        notes: &mut Notes<X::Location>,
        mut takes: impl FnMut(Terminal) -> bool,
    ) -> Option<Lexed<X::Location, X::Token, X::Error>>
    where
        X: Actions<'input, Host, Location: Clone>,
    {
        // Layout or asking only.
        self.set_mark();
        loop {
            let (token, span) = if let Some(emitted) = self.take_emitted() {
                emitted
            } else {
                let rule = self.next_match(&mut notes.memo, &mut takes)?;
                match self.run_action::<Host, false>(host, rule) {
                    Ok(Some(token)) => (token, self.cursor.span()),
                    Ok(None) => continue,
                    Err(_) if rule == PASSED => continue,
                    Err(fault) => {
                        let location = self.note_error(host, rule, notes);
                        return Some(Err(match fault {
                            Fault::Invalid => ParseError::InvalidToken { location },
                            Fault::User(error) => ParseError::User { error },
                        }));
                    }
                }
            };
            X::note_item(host, span.clone());
            let Range { start, end } = X::locate(span);
            return Some(Ok((start, token, end)));
        }
    }

    /// As `next`, for the simulator, which gets `unknown` for an error. No action runs that need not or must not.
    pub(crate) fn next_terminal<Host>(
        &mut self,
        host: &mut Host,
        memo: &mut Memo,
        mut takes: &mut dyn FnMut(Terminal) -> bool,
        unknown: Terminal,
    ) -> Option<(Terminal, Range<usize>)>
    where
        X: Actions<'input, Host>,
    {
        let tables = self.lexicon.tables();
        // Layout or asking only.
        self.set_mark();
        loop {
            if let Some((token, span)) = self.take_emitted() {
                return Some((X::terminal(&token), span));
            }
            let rule = self.next_match(memo, &mut takes)?;
            let mut token = tables.token(rule);
            if tables.has(rule, flag::RUNS_IN_TRIALS) {
                match self.run_action::<Host, true>(host, rule) {
                    Ok(Some(_)) => {}
                    Ok(None) => token = None,
                    Err(_) => token = Some(unknown),
                }
            } else if matches!(rule, UNMATCHED | UNCLOSED | MISALIGNED) {
                token = Some(unknown);
            } else {
                // Layout only.
                self.note_in_layout(rule);
                if let Some(alternatives) = tables.alternatives(rule) {
                    let mut guesses = token.iter().chain(alternatives.guesses).copied();
                    token = guesses.find(|&guess| takes(guess)).or(token);
                }
            }
            if let Some(token) = token {
                return Some((token, self.cursor.span()));
            }
        }
    }

    #[inline(always)]
    fn take_emitted(&mut self) -> Option<(X::Token, Range<usize>)> {
        let tables = self.lexicon.tables();
        if !tables.emits {
            return None;
        }
        let (token, span) = self.emitted.tokens.pop_front()?;
        self.mark.is_valid = false;
        // Layout only.
        if let Some(layout) = &tables.layout {
            self.layout.note_token(layout, X::terminal(&token));
        }
        Some((token, span))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_action<Host, const IS_TRIAL: bool>(
        &mut self,
        host: &mut Host,
        rule: Rule,
    ) -> Result<Option<X::Token>, Fault<X::Error>>
    where
        X: Actions<'input, Host>,
    {
        let outcome = self
            .lexicon
            .token(host, rule, &mut self.cursor, &mut self.emitted);
        if !IS_TRIAL {
            X::note_match(host, rule, &self.cursor, matches!(outcome, Ok(None)));
        }
        if self.lexicon.tables().emits && core::mem::take(&mut self.emitted.replaces) {
            return outcome.map(|_| None);
        }
        // Layout only.
        self.note_in_layout(rule);
        outcome
    }

    #[inline(always)]
    fn note_in_layout(&mut self, rule: Rule) {
        let tables = self.lexicon.tables();
        let Some(layout) = &tables.layout else { return };
        if tables.has(rule, flag::NO_BRACKET) {
            return;
        }
        match tables.token(rule) {
            Some(terminal) => self.layout.note_token(layout, terminal),
            None if tables.has(rule, flag::JOINS) || rule == UNMATCHED => {}
            None => self
                .layout
                .note_skipped(self.cursor.bytes(), self.cursor.span()),
        }
    }

    /// Leaves the detail of an error in `notes`, and gives its place. If it made the error too, every token would
    /// have to pass through memory.
    #[cold]
    #[inline(never)]
    fn note_error<Host>(
        &self,
        host: &mut Host,
        rule: Rule,
        notes: &mut Notes<X::Location>,
    ) -> X::Location
    where
        X: Actions<'input, Host, Location: Clone>,
    {
        let tables = self.lexicon.tables();
        let mut span = self.cursor.span();
        let mut cause = match rule {
            MISALIGNED => Cause::Misaligned,
            UNMATCHED
                if tables
                    .step(self.cursor.mode, self.cursor.bytes(), span.start)
                    .0
                    == 0 =>
            {
                Cause::Unmatched
            }
            UNMATCHED => Cause::Unknown,
            _ => Cause::Rejected,
        };
        if let Some(opened) = self.unclosed_at {
            span.start = opened;
            cause = Cause::Unclosed;
        }
        X::note_item(host, span.clone());
        let span = X::locate(span);
        let location = span.start.clone();
        notes.detail = Some(Detail { span, cause });
        location
    }
}

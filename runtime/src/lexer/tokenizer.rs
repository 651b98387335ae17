//! Makes tokens of a text. For each, it finds a match, puts the tokens of `%layout` before that, has the parser choose
//! among its `%split` and `%fallback`, and runs the action.

use alloc::vec::Vec;
use core::ops::Range;

use super::cursor::{Cursor, Emitted};
use super::layout::{Layout, Match, Repaired};
use super::lexicon::{Actions, Fault, Lexicon, UNDECIDED};
use super::scan::{Memo, Scan};
use super::tables::{CHANGE_OF_BLOCK, KEPT, MISALIGNED, PASSED, Rule, UNCLOSED, UNMATCHED, flag};
use crate::automaton::machine::{State, Terminal};
use crate::detail::{Cause, Detail};
use crate::errors::ParseError;
use crate::source::upcoming::Presence;

pub(crate) type Lexed<L, T, E> = Result<(L, T, L), ParseError<L, T, E>>;

/// All that decides which tokens come next. A copy goes on from the same place.
pub(crate) struct Tokenizer<'input, X: Lexicon<'input>> {
    pub lexicon: X,
    cursor: Cursor<'input, X::Text>,
    /// Matches that are yet to be made into tokens, the next one last.
    waiting: Vec<Match>,
    emitted: Emitted<X::Token>,
    layout: Layout,
    /// The rule for the end of the text runs again only with fewer modes pushed than this.
    modes_at_end: usize,
    /// Where the mode was entered that the text has ended in.
    unclosed_at: Option<usize>,
    mark: Mark,
    length: Length,
}

/// Whether the type of positions can hold the length of the text.
#[derive(Clone, Copy, PartialEq)]
enum Length {
    Fits,
    TooLong,
    /// It is too long, and the error has been given.
    Refused,
}

/// The place after the token before the last.
#[derive(Clone, Copy)]
struct Mark {
    offset: usize,
    /// A new line spoils the mark, so this is all that can have changed in the layout.
    open_brackets: usize,
    /// Whether nothing else has changed since.
    is_valid: bool,
    /// If only the action or the transition of one match has changed more: where that starts, and its mode.
    spoiled_by: Option<(usize, State)>,
}

/// What is kept beside a tokenizer, and not copied with it.
pub(crate) struct Notes<Location> {
    pub memo: Memo,
    /// About the last error.
    pub detail: Option<Detail<Location>>,
}

impl<Location> Notes<Location> {
    pub(crate) fn new() -> Self {
        Notes {
            memo: Memo::default(),
            detail: None,
        }
    }
}

impl<'input, X: Lexicon<'input>> Tokenizer<'input, X> {
    #[inline]
    pub(crate) fn new(lexicon: X, input: &'input X::Text) -> Self {
        let mut cursor = Cursor::new(input, lexicon.tables().dfa.main);
        let mut length = Length::Fits;
        if !X::fits(cursor.bytes().len()) {
            length = Length::TooLong;
            cursor.end = cursor.bytes().len();
        }
        let layout = Layout::new(cursor.bytes());
        let mark = Mark {
            offset: 0,
            open_brackets: 0,
            is_valid: false,
            spoiled_by: None,
        };
        Tokenizer {
            lexicon,
            cursor,
            waiting: Vec::new(),
            emitted: Emitted::new(),
            layout,
            modes_at_end: usize::MAX,
            unclosed_at: None,
            mark,
            length,
        }
    }

    /// A lexer that emits nothing can be copied even if its tokens cannot.
    pub(crate) fn copy(&self, copy_token: fn(&X::Token) -> X::Token) -> Self
    where
        X: Clone,
    {
        let mut emitted = Emitted::new();
        for (token, span) in &self.emitted.tokens {
            emitted.tokens.push_back((copy_token(token), span.clone()));
        }
        Tokenizer {
            lexicon: self.lexicon.clone(),
            cursor: self.cursor.clone(),
            waiting: self.waiting.clone(),
            emitted,
            layout: self.layout.clone(),
            ..*self
        }
    }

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
        self.set_mark();
        loop {
            let (token, span) = if let Some(emitted) = self.take_emitted() {
                emitted
            } else {
                let rule = self.next_match(&mut notes.memo, &mut takes)?;
                match self.run_action(host, rule) {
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
            let Range { start, end } = X::locate(host, span);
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
    ) -> Option<Terminal>
    where
        X: Actions<'input, Host>,
    {
        let tables = self.lexicon.tables();
        self.set_mark();
        loop {
            if let Some((token, _)) = self.take_emitted() {
                return Some(X::terminal(&token));
            }
            let rule = self.next_match(memo, &mut takes)?;
            let mut token = tables.token(rule);
            if tables.has(rule, flag::RUNS_IN_TRIALS) {
                match self.run_action(host, rule) {
                    Ok(Some(_)) => {}
                    Ok(None) => token = None,
                    Err(_) => token = Some(unknown),
                }
            } else if matches!(rule, UNMATCHED | UNCLOSED | MISALIGNED) {
                token = Some(unknown);
            } else {
                self.note_in_layout(rule);
                if let Some(alternatives) = tables.alternatives(rule) {
                    let mut guesses = token.iter().chain(alternatives.guesses).copied();
                    token = guesses.find(|&guess| takes(guess)).or(token);
                }
            }
            if token.is_some() {
                return token;
            }
        }
    }

    #[inline(always)]
    fn set_mark(&mut self) {
        if self.lexicon.tables().depends_on_repairs() {
            let is_valid = self.waiting.is_empty();
            self.mark = Mark {
                offset: self.cursor.end,
                open_brackets: self.layout.line.open_brackets,
                is_valid,
                spoiled_by: None,
            };
        }
    }

    /// Goes back to the end of the token before the last, unless something has happened since that cannot be undone.
    pub(crate) fn go_back(&mut self) -> bool {
        if !core::mem::take(&mut self.mark.is_valid) {
            return false;
        }
        self.cursor.end = self.mark.offset;
        self.layout.line.open_brackets = self.mark.open_brackets;
        true
    }

    /// As `go_back`, where the action of the last token cannot run again. Only the skipped text before that token is
    /// read again, which can give a line end once a bracket is closed. `next` then gives `None` once in the token's place.
    pub(crate) fn go_back_keeping_token(&mut self) -> bool {
        let Range { start, end } = self.cursor.span();
        let is_possible = self.mark.spoiled_by.take() == Some((start, self.cursor.mode))
            && self.mark.open_brackets == self.layout.line.open_brackets
            && self.waiting.is_empty()
            && self.emitted.tokens.is_empty();
        if is_possible {
            self.waiting.push(Match {
                rule: KEPT,
                start,
                end,
            });
            self.cursor.end = self.mark.offset;
        }
        is_possible
    }

    /// Has the text end here.
    pub(crate) fn cut_off(&mut self) {
        self.waiting.clear();
        self.emitted.tokens.clear();
        self.cursor.outer.clear();
        self.cursor.end = self.cursor.bytes().len();
    }

    /// Tells `%layout` of a token that a repair has put in or taken out.
    pub(crate) fn follow_repair(&mut self, terminal: Terminal, presence: Presence) {
        let tables = self.lexicon.tables();
        if let (Some(layout), Some(change)) = (&tables.layout, Repaired::of(tables, terminal)) {
            self.layout.follow_repair(layout, change, presence);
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
        if let Some(layout) = &tables.layout {
            self.layout.note_token(layout, X::terminal(&token));
        }
        Some((token, span))
    }

    /// Moves the cursor over the next match, makes its transition, and gives its rule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_match(
        &mut self,
        memo: &mut Memo,
        takes: &mut impl FnMut(Terminal) -> bool,
    ) -> Option<Rule> {
        let tables = self.lexicon.tables();
        let found = if tables.depends_on_repairs() {
            let scanned = self.pass_blanks(memo);
            let is_first = tables.layout.is_some() && self.layout.line.is_new;
            if is_first || !tables.has(scanned.rule, flag::ORDINARY) {
                self.special_match(scanned, memo, takes)?
            } else {
                if !tables.has(scanned.rule, flag::REPEATABLE) {
                    self.spoil_mark(scanned);
                }
                scanned
            }
        } else if self.cursor.end < self.cursor.bytes().len() {
            let scanned = self.scan(memo);
            self.decide(scanned, memo, takes)
        } else {
            self.at_end()?
        };
        self.cursor.start = found.start;
        self.cursor.end = found.end;
        self.lexicon.change_mode(found.rule, &mut self.cursor);
        Some(found.rule)
    }

    /// What the generated scanner makes of the text at the cursor, which may be undecided.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan(&self, memo: &Memo) -> Match {
        let start = self.cursor.end;
        let (rule, end) = if start < memo.horizon {
            UNDECIDED
        } else {
            X::scan(self.cursor.bytes(), start, self.cursor.mode)
        };
        Match { rule, start, end }
    }

    /// As `scan`, past all text that is only skipped. It is undecided if something waits, or the text ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_blanks(&mut self, memo: &Memo) -> Match {
        while self.waiting.is_empty() && self.cursor.end < self.cursor.bytes().len() {
            let scanned = self.scan(memo);
            if !self.lexicon.tables().has(scanned.rule, flag::BLANK) {
                return scanned;
            }
            self.cursor.end = scanned.end;
            if self.lexicon.tables().layout.is_some() {
                self.layout
                    .note_skipped(self.cursor.bytes(), scanned.start..scanned.end);
            }
        }
        Match {
            rule: UNMATCHED,
            start: self.cursor.end,
            end: self.cursor.end,
        }
    }

    /// Settles what `scan` has left open.
    #[inline(always)]
    fn decide(
        &self,
        mut found: Match,
        memo: &mut Memo,
        takes: &mut dyn FnMut(Terminal) -> bool,
    ) -> Match {
        if self.lexicon.tables().choice(found.rule).is_some() {
            found.rule = self.choose(found.rule, found.end, memo, takes);
        }
        if found.rule == UNMATCHED {
            (found.rule, found.end) = self.scan_by_tables(memo, takes);
        }
        found
    }

    /// The next match, where `%layout` or the parser may have a say. `scanned` is what `pass_blanks` gave.
    #[inline(always)]
    fn special_match(
        &mut self,
        scanned: Match,
        memo: &mut Memo,
        takes: &mut dyn FnMut(Terminal) -> bool,
    ) -> Option<Match> {
        let tables = self.lexicon.tables();
        let mut found = match self.waiting.pop() {
            Some(kept) if kept.rule == KEPT => self.scan_up_to(kept, memo, takes)?,
            Some(waiting) => waiting,
            None if self.cursor.end == self.cursor.bytes().len() => self.at_end()?,
            None => {
                let found = self.decide(scanned, memo, takes);
                self.lay_out(found, found.rule == scanned.rule && found.rule != UNMATCHED)
            }
        };
        if tables.layout.is_some() && found.rule == CHANGE_OF_BLOCK {
            found = self.change_block(found, takes);
        }
        if tables.asks && tables.has(found.rule, flag::ASKS) {
            found = self.resolve(found, takes);
        }
        if !tables.has(found.rule, flag::REPEATABLE) {
            self.spoil_mark(found);
        }
        Some(found)
    }

    /// Notes that a match cannot be taken back.
    #[inline(always)]
    fn spoil_mark(&mut self, found: Match) {
        if self.mark.is_valid {
            self.mark.is_valid = false;
            self.mark.spoiled_by = Some((found.start, self.cursor.mode));
        }
    }

    /// The next match before a kept token. If there is none, the cursor goes on after that token.
    #[cold]
    #[inline(never)]
    fn scan_up_to(
        &mut self,
        kept: Match,
        memo: &mut Memo,
        takes: &mut dyn FnMut(Terminal) -> bool,
    ) -> Option<Match> {
        let tables = self.lexicon.tables();
        let start = self.cursor.end;
        let rest = Match {
            rule: PASSED,
            start,
            end: kept.start,
        };
        if start < kept.start {
            self.waiting.push(kept);
            let (rule, end) = self.scan_by_tables(memo, takes);
            // No action may run that could tell that it comes after the kept token's.
            let fits = end <= kept.start && tables.has(rule, flag::REPEATABLE);
            return Some(if fits {
                self.lay_out(Match { rule, start, end }, false)
            } else {
                rest
            });
        }
        if let (Some(layout), true) = (&tables.layout, self.layout.line.is_new) {
            self.waiting.push(kept);
            self.layout
                .begin_line(layout, self.cursor.bytes(), start, &mut self.waiting);
            return Some(rest);
        }
        self.cursor.end = kept.end;
        None
    }

    #[inline(always)]
    fn new_scan<'a, Takes>(&'a self, memo: &'a mut Memo, takes: Takes) -> Scan<'a, Takes> {
        Scan {
            tables: self.lexicon.tables(),
            memo,
            bytes: self.cursor.bytes(),
            start: self.cursor.end,
            takes,
        }
    }

    #[inline(never)]
    fn choose(
        &self,
        entry: u32,
        end: usize,
        memo: &mut Memo,
        takes: &mut dyn FnMut(Terminal) -> bool,
    ) -> Rule {
        let candidates = self.lexicon.tables().choice(entry).unwrap_or_default();
        self.new_scan(memo, takes).choose(candidates, end)
    }

    #[inline(never)]
    fn scan_by_tables(
        &self,
        memo: &mut Memo,
        takes: &mut dyn FnMut(Terminal) -> bool,
    ) -> (Rule, usize) {
        self.new_scan(memo, takes)
            .longest_match_or_gap(self.cursor.mode)
    }

    /// If a match is the first token of a line, it has to wait for those of `%layout`. It `is_certain` if the parser
    /// has had no say in it.
    #[inline(always)]
    fn lay_out(&mut self, found: Match, is_certain: bool) -> Match {
        let tables = self.lexicon.tables();
        if tables.layout.is_none()
            || !self.layout.line.is_new
            || tables.has(found.rule, flag::SKIPS)
        {
            return found;
        }
        self.begin_line(found, is_certain)
    }

    #[inline(always)]
    fn begin_line(&mut self, found: Match, is_certain: bool) -> Match {
        let tables = self.lexicon.tables();
        let Some(layout) = tables.layout.as_ref().filter(|_| found.rule != PASSED) else {
            return found;
        };
        self.mark.is_valid = false;
        // The parser may want other tokens once it has taken those, so the text is then scanned again.
        if !is_certain && tables.asks && !tables.choices.is_empty() {
            self.waiting.push(Match {
                rule: PASSED,
                start: found.start,
                end: found.start,
            });
        } else {
            self.waiting.push(found);
        }
        self.layout
            .begin_line(layout, self.cursor.bytes(), found.start, &mut self.waiting);
        self.waiting.pop().unwrap_or(found)
    }

    /// Gives the next token that `change` stands for, and has that wait for more.
    #[inline(never)]
    fn change_block(&mut self, change: Match, takes: &mut dyn FnMut(Terminal) -> bool) -> Match {
        let tables = self.lexicon.tables();
        if let Some(layout) = &tables.layout {
            let takes_indent = || tables.token(layout.indent).is_some_and(takes);
            if let Some(found) = self.layout.change_block(layout, change.start, takes_indent) {
                self.waiting.push(change);
                return found;
            }
        }
        Match {
            rule: PASSED,
            ..change
        }
    }

    /// Splits a match or lets it fall back, if the parser cannot take its token.
    #[inline(never)]
    fn resolve(&mut self, mut found: Match, takes: &mut dyn FnMut(Terminal) -> bool) -> Match {
        let tables = self.lexicon.tables();
        while tables.has(found.rule, flag::ASKS)
            && !tables.token(found.rule).is_some_and(&mut *takes)
        {
            let Some(alternatives) = tables.alternatives(found.rule) else {
                break;
            };
            if alternatives
                .parts
                .first()
                .is_some_and(|&(first, _)| self.can_start_with(first, takes))
            {
                self.mark.is_valid = false;
                for &(rule, length) in alternatives.parts.iter().rev() {
                    self.waiting.push(Match {
                        rule,
                        start: found.end - length,
                        end: found.end,
                    });
                    found.end -= length;
                }
                found = self.waiting.pop().unwrap_or(found);
                continue;
            }
            found.rule = match *alternatives.fallbacks {
                [] => found.rule,
                [only] => only,
                [first, ..] => {
                    let mut fallbacks = alternatives.fallbacks.iter().copied();
                    fallbacks
                        .find(|&rule| self.can_start_with(rule, takes))
                        .unwrap_or(first)
                }
            };
            break;
        }
        found
    }

    /// Whether the parser can take the token of a rule, or something that this may be read as.
    fn can_start_with(&self, rule: Rule, takes: &mut dyn FnMut(Terminal) -> bool) -> bool {
        let tables = self.lexicon.tables();
        if tables.token(rule).is_some_and(&mut *takes) {
            return true;
        }
        let Some(alternatives) = tables.alternatives(rule) else {
            return false;
        };
        let first_part = alternatives.parts.first().map(|(part, _)| part);
        first_part
            .into_iter()
            .chain(alternatives.fallbacks)
            .any(|&other| self.can_start_with(other, takes))
    }

    /// What the end of the text gives: first for the modes that were pushed, then for `%layout`, and last for the
    /// outermost mode.
    #[cold]
    #[inline(never)]
    fn at_end(&mut self) -> Option<Match> {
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
            if mode == self.cursor.mode && pushed < self.modes_at_end {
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
                self.unclosed_at = Some(comment.left_at);
                return Some(Match {
                    rule: UNCLOSED,
                    start: length,
                    end: length,
                });
            }
        }
        if let (Some(layout), true) = (&tables.layout, self.cursor.outer.is_empty()) {
            // Nothing is left to scan after these.
            self.waiting.push(Match {
                rule: PASSED,
                start: length,
                end: length,
            });
            self.layout.finish(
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_action<Host>(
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
        if self.lexicon.tables().emits && core::mem::take(&mut self.emitted.replaces) {
            return outcome.map(|_| None);
        }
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
        let span = X::locate(host, span);
        let location = span.start.clone();
        notes.detail = Some(Detail { span, cause });
        location
    }
}

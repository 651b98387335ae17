//! Finds the next match, and puts the tokens of `%layout` before it.

use super::layout::Match;
use super::lexicon::{Lexicon, UNDECIDED};
use super::scan::{Memo, Scan};
use super::tables::{CHANGE_OF_BLOCK, KEPT, PASSED, Rule, UNMATCHED, flag};
use super::tokenizer::Tokenizer;
use crate::automaton::machine::Terminal;

impl<'input, X: Lexicon<'input>> Tokenizer<'input, X> {
    /// Moves the cursor over the next match, makes its transition, and gives its rule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn next_match(
        &mut self,
        memo: &mut Memo,
        takes: &mut impl FnMut(Terminal) -> bool,
    ) -> Option<Rule> {
        let found = self.find_match(memo, takes)?;
        self.cursor.start = found.start;
        self.cursor.end = found.end;
        self.lexicon.change_mode(found.rule, &mut self.cursor);
        Some(found.rule)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_match(
        &mut self,
        memo: &mut Memo,
        takes: &mut impl FnMut(Terminal) -> bool,
    ) -> Option<Match> {
        // Layout or asking only.
        if self.lexicon.tables().depends_on_repairs() {
            let tables = self.lexicon.tables();
            let scanned = self.pass_blanks(memo);
            let is_first = tables.layout.is_some() && self.layout.line.is_new;
            if is_first || !tables.has(scanned.rule, flag::ORDINARY) {
                return self.special_match(scanned, memo, takes);
            }
            if !tables.has(scanned.rule, flag::REPEATABLE) {
                self.spoil_mark(scanned);
            }
            return Some(scanned);
        }
        if self.cursor.end >= self.cursor.bytes().len() {
            return self.at_end(takes);
        }
        let scanned = self.scan(memo);
        Some(self.decide(scanned, memo, takes))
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
            None if self.cursor.end == self.cursor.bytes().len() => self.at_end(takes)?,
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
}

//! Finds the longest match with the tables, in linear time over the whole text.
//!
//! Backing up can take quadratic time, as with `a` and `a*b` on `aaa...`. So a scan that comes to nothing notes where
//! it has been, and later scans stop there (Reps, "Maximal-Munch Tokenization in Linear Time", 1998). Where that was
//! because the parser did not want some tokens, the note holds only while it still does not. Trailing contexts can be
//! long too, and their outcomes are noted in the same way.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::tables::{Candidate, LexerTables, PASSED, Rule, UNMATCHED};
use crate::automaton::machine::{State, Terminal};
use crate::lines::after_byte_order_mark;

/// Notes are made at the first step into each stretch of this many bytes.
const STRIDE: usize = 16;

/// Something that a rule can require of the place where its match starts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Condition {
    Takes(Terminal),
    LineStart,
}

/// What scans have found out about one text.
#[derive(Clone, Default)]
pub(crate) struct Memo {
    /// No dead end is at or beyond this offset.
    pub horizon: usize,
    /// An offset, a state from which nothing matches there, and the index of the conditions that had failed.
    dead_ends: BTreeSet<(usize, State, usize)>,
    failures: Vec<Vec<Condition>>,
    /// Whether a trailing context matches from an offset and a state.
    contexts: BTreeMap<(usize, State), bool>,
    /// The conditions that the present scan has checked.
    answers: Vec<(Condition, bool)>,
}

/// The search for one match.
pub(crate) struct Scan<'a, Takes> {
    pub tables: &'static LexerTables,
    pub memo: &'a mut Memo,
    pub bytes: &'a [u8],
    pub start: usize,
    /// Whether the parser can take a token.
    pub takes: Takes,
}

impl<Takes: FnMut(Terminal) -> bool> Scan<'_, Takes> {
    /// The first of some candidates that counts for a match which ends at `end`.
    #[inline(always)]
    pub(crate) fn choose(&mut self, candidates: &[Candidate], end: usize) -> Rule {
        self.memo.answers.clear();
        self.first_that_counts(candidates, end)
    }

    /// The rule with the longest match, and its end.
    ///
    /// If only tokens that the parser cannot take match, it is one of those, which makes for a better error. If
    /// nothing matches, it is `UNMATCHED` with the end of the run of characters at which nothing does.
    #[inline(always)]
    pub(crate) fn longest_match_or_gap(mut self, mode: State) -> (Rule, usize) {
        let start = self.start;
        let mut takes_all = false;
        while self.start < self.bytes.len() {
            let (rule, end) = self.longest_match(mode, takes_all);
            if rule != UNMATCHED {
                return if self.start == start {
                    (rule, end)
                } else {
                    (UNMATCHED, self.start)
                };
            }
            if self.tables.asks && !takes_all {
                takes_all = true;
            } else if self.start == 0 && after_byte_order_mark(self.bytes) > 0 {
                return (PASSED, after_byte_order_mark(self.bytes));
            } else if self.tables.reads_bytes || self.bytes[self.start].is_ascii() {
                self.start += 1;
            } else {
                self.start += self.bytes[self.start].leading_ones() as usize;
            }
        }
        (UNMATCHED, self.start)
    }

    #[inline(always)]
    fn longest_match(&mut self, mut state: State, takes_all: bool) -> (Rule, usize) {
        let tables = self.tables;
        self.begin(takes_all);
        let mut best_rule = UNMATCHED;
        let mut best_end = self.start;
        let mut best_state = state;
        let mut at = self.start;
        while at < self.bytes.len() {
            let (next, length) = tables.step(state, self.bytes, at);
            if next == 0 || !self.passes_gate(state, next) {
                break;
            }
            state = next;
            at += length;
            let mut rule = tables.dfa.rules.get(state);
            if let Some(candidates) = tables.choice(rule) {
                rule = self.first_that_counts(candidates, at);
            }
            if rule != UNMATCHED {
                best_rule = rule;
                best_end = at;
                best_state = state;
            } else if at < self.memo.horizon && at % STRIDE < length && self.is_dead_end(at, state)
            {
                break;
            }
        }
        if at - best_end > STRIDE {
            self.note_dead_ends(best_state, best_end, at);
        }
        (best_rule, best_end)
    }

    #[inline(always)]
    fn begin(&mut self, takes_all: bool) {
        if self.start >= self.memo.horizon && !self.memo.dead_ends.is_empty() {
            self.memo.dead_ends.clear();
        }
        if self.tables.choices.is_empty() {
            return;
        }
        self.memo.answers.clear();
        if takes_all {
            for candidate in self.tables.choices.iter().copied().flatten() {
                let Some(token) = candidate.token else {
                    continue;
                };
                let answer = (Condition::Takes(token), true);
                if !self.memo.answers.contains(&answer) {
                    self.memo.answers.push(answer);
                }
            }
        }
    }

    /// Whether a step can still lead to a rule that is wanted here.
    #[inline(always)]
    fn passes_gate(&mut self, from: State, to: State) -> bool {
        let tables = self.tables;
        if tables.choices.is_empty() {
            return true;
        }
        let gate = tables.gates.get(to);
        gate == 0
            || gate == tables.gates.get(from)
            || tables.choices[gate as usize - 1]
                .iter()
                .any(|candidate| self.is_wanted(candidate))
    }

    fn first_that_counts(&mut self, candidates: &[Candidate], end: usize) -> Rule {
        for candidate in candidates {
            if !self.is_wanted(candidate) {
                continue;
            }
            match candidate.context {
                Some((state, must_match)) if self.context_matches(state, end) != must_match => {}
                _ => return candidate.rule,
            }
        }
        UNMATCHED
    }

    #[inline]
    fn is_wanted(&mut self, candidate: &Candidate) -> bool {
        if candidate.at_line_start && !self.holds(Condition::LineStart) {
            return false;
        }
        candidate
            .token
            .is_none_or(|token| self.holds(Condition::Takes(token)))
    }

    #[inline]
    fn holds(&mut self, condition: Condition) -> bool {
        for &(asked, answer) in &self.memo.answers {
            if asked == condition {
                return answer;
            }
        }
        let answer = match condition {
            Condition::Takes(token) => (self.takes)(token),
            Condition::LineStart => is_line_start(self.bytes, self.start),
        };
        self.memo.answers.push((condition, answer));
        answer
    }

    fn is_dead_end(&mut self, at: usize, state: State) -> bool {
        for index in 0..self.memo.failures.len() {
            if self.memo.dead_ends.contains(&(at, state, index)) {
                let failures = self.memo.failures[index].clone();
                if failures.into_iter().all(|condition| !self.holds(condition)) {
                    return true;
                }
            }
        }
        false
    }

    /// Walks again over what a scan has read in vain.
    #[cold]
    fn note_dead_ends(&mut self, mut state: State, mut at: usize, end: usize) {
        let memo = &mut *self.memo;
        let mut failures = Vec::new();
        for &(condition, answer) in &memo.answers {
            if !answer {
                failures.push(condition);
            }
        }
        failures.sort_unstable();
        let index = memo
            .failures
            .iter()
            .position(|known| *known == failures)
            .unwrap_or_else(|| {
                memo.failures.push(failures);
                memo.failures.len() - 1
            });
        memo.horizon = memo.horizon.max(end);
        while at < end {
            let (next, length) = self.tables.step(state, self.bytes, at);
            state = next;
            at += length;
            if at % STRIDE < length {
                _ = memo.dead_ends.insert((at, state, index));
            }
        }
    }

    /// Whether some text from `start` on leads from `state` to a match.
    fn context_matches(&mut self, mut state: State, start: usize) -> bool {
        let mut passed = Vec::new();
        let mut at = start;
        let matches = loop {
            if self.tables.dfa.rules.get(state) != UNMATCHED {
                break true;
            }
            if state == 0 || at == self.bytes.len() {
                break false;
            }
            let (next, length) = self.tables.step(state, self.bytes, at);
            state = next;
            at += length;
            if at - start > STRIDE && at % STRIDE < length {
                if let Some(&known) = self.memo.contexts.get(&(at, state)) {
                    break known;
                }
                passed.push((at, state));
            }
        };
        for place in passed {
            _ = self.memo.contexts.insert(place, matches);
        }
        matches
    }
}

fn is_line_start(bytes: &[u8], at: usize) -> bool {
    if at <= after_byte_order_mark(bytes) {
        return true;
    }
    bytes[at - 1] == b'\n' || (bytes[at - 1] == b'\r' && bytes.get(at) != Some(&b'\n'))
}

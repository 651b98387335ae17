//! The data of a lexer. That of a generated one is a constant, so tests for what it does not use fold away.

use core::ops::Range;

use crate::automaton::machine::{State, Terminal};
use crate::automaton::tables::{Matrix, Numbers};

/// The number of a rule of the lexer, from 1.
pub type Rule = u32;

/// What stands for a rule where none matches.
pub(crate) const UNMATCHED: Rule = 0;
/// For text that gives nothing, such as a byte-order mark.
pub(crate) const PASSED: Rule = Rule::MAX;
/// For what opened a comment that the text ends in.
pub(crate) const UNCLOSED: Rule = Rule::MAX - 1;
/// For an indentation that matches no open one.
pub(crate) const MISALIGNED: Rule = Rule::MAX - 2;
/// For the `INDENT` or the `DEDENT`s that a line may need, which are found one at a time.
pub(crate) const CHANGE_OF_BLOCK: Rule = Rule::MAX - 3;
/// For a token that has been made already, while the skipped text before it is read again.
pub(crate) const KEPT: Rule = Rule::MAX - 4;

/// The number of code points in a page.
pub const PAGE_SIZE: u32 = 256;

/// The flags of a rule.
pub mod flag {
    /// It gives no token, and its action gives none.
    pub const SKIPS: u32 = 1;
    /// A line break in its text does not count for `%layout`.
    pub const JOINS: u32 = 2;
    /// It has a `%split` or a `%fallback`.
    pub const ASKS: u32 = 4;
    /// Its match can be taken back and read again, since nothing would show that.
    pub const REPEATABLE: u32 = 8;
    /// Reading ahead has to run its action or convert its value, and may.
    pub const RUNS_IN_TRIALS: u32 = 16;
    /// It is the `%at_end` of a `%contextual` token. Other rules have that condition in their `Candidate`.
    pub const CONTEXTUAL_END: u32 = 256;

    // The rest only let the common kinds of match take a short way.

    /// It is a `%skip` that does nothing else.
    pub const BLANK: u32 = 32;
    /// It gives a token, and has no `%split` or `%fallback`.
    pub const ORDINARY: u32 = 64;
    /// It gives a token that is no bracket of `%layout`.
    pub const NO_BRACKET: u32 = 128;
}

/// A DFA, where state 0 is dead. A mode is the state that it starts in.
pub struct Dfa {
    pub main: State,
    /// By byte.
    pub classes: Numbers,
    /// By state and class.
    pub transitions: Matrix,
    /// By state: the rule that wins there, or 0. From `first_choice` on, it counts through the `choices`.
    pub rules: Numbers,
}

pub struct LexerTables {
    pub dfa: Dfa,
    /// Whether the text is bytes, and not a `str`.
    pub reads_bytes: bool,
    /// The characters beyond ASCII are cut into runs that are in one class. These are the pages in which some run
    /// starts, and for each the number of runs that start in it or before it. With none, the DFA takes a byte at each
    /// step.
    pub pages: Numbers,
    pub page_ends: Numbers,
    /// By run: where it starts in its page, and its class.
    pub run_starts: Numbers,
    pub run_classes: Numbers,

    /// The rules that match in some state, best first, where not all of them always count.
    pub choices: &'static [&'static [Candidate]],
    pub first_choice: u32,
    /// By state, unless there are no choices: 0, or 1 more than the index of a choice that has all rules that can
    /// match from there on. A scan stops if none of those is wanted.
    pub gates: Numbers,

    /// By rule, from 0: 1 more than its token, or 0.
    pub tokens: Numbers,
    /// By rule, from 0: see [`flag`].
    pub flags: Numbers,
    /// In the order of their rules.
    pub alternatives: &'static [Alternatives],
    /// The rule for the end of the text in each mode that has one.
    pub at_end: &'static [(State, Rule)],
    /// The tokens that change the mode even if a repair has made them up: a mode, a token, and its rule there.
    pub transitions: &'static [(State, Terminal, Rule)],
    pub layout: Option<LayoutTables>,
    /// Whether the parser is ever asked what it can take.
    pub asks: bool,
    /// Whether some action may call `emit` or `skip`.
    pub emits: bool,
}

/// A rule with the conditions under which it counts.
pub struct Candidate {
    pub rule: Rule,
    /// The `%contextual` token that the parser must be able to take.
    pub token: Option<Terminal>,
    pub at_line_start: bool,
    /// The state of the DFA that reads the trailing context, and whether that must match or must not.
    pub context: Option<(State, bool)>,
}

/// What else the text of a rule can be.
pub struct Alternatives {
    pub rule: Rule,
    /// The rule and the length of each part of its `%split`.
    pub parts: &'static [(Rule, usize)],
    pub fallbacks: &'static [Rule],
    /// The tokens that its action names, which reading ahead chooses from if it cannot run that.
    pub guesses: &'static [Terminal],
}

pub struct LayoutTables {
    pub newline: Rule,
    pub indent: Rule,
    pub dedent: Rule,
    /// By declared token: 1 if it opens a bracket, 2 if it closes one, and else 0.
    pub brackets: Numbers,
}

impl LexerTables {
    /// The tables of a lexer that has nothing but its DFA.
    #[must_use]
    pub const fn of(dfa: Dfa) -> LexerTables {
        LexerTables {
            dfa,
            reads_bytes: false,
            pages: Numbers::NONE,
            page_ends: Numbers::NONE,
            run_starts: Numbers::NONE,
            run_classes: Numbers::NONE,
            choices: &[],
            first_choice: 0,
            gates: Numbers::NONE,
            tokens: Numbers::NONE,
            flags: Numbers::NONE,
            alternatives: &[],
            at_end: &[],
            transitions: &[],
            layout: None,
            asks: false,
            emits: false,
        }
    }

    /// Reads the character or the byte at an offset. Gives the next state, and how many bytes it has read.
    #[inline(always)]
    pub(crate) fn step(&self, state: State, bytes: &[u8], at: usize) -> (State, usize) {
        let byte = bytes[at];
        let (class, length) = if byte.is_ascii() || self.run_starts.bytes.is_empty() {
            (self.dfa.classes.get(byte.into()), 1)
        } else {
            let (code_point, length) = decode(&bytes[at..]);
            (self.class_beyond_ascii(code_point), length)
        };
        (self.dfa.transitions.get(state, class), length)
    }

    #[inline(always)]
    fn class_beyond_ascii(&self, code_point: u32) -> u32 {
        let page = code_point / PAGE_SIZE;
        // The first run starts at U+0080, so there is a page at or before this one, and a run too.
        let index = first_above(self.pages, 0..self.pages.len(), page) - 1;
        let mut end = self.page_ends.get(index);
        if self.pages.get(index) == page {
            let start = if index == 0 {
                0
            } else {
                self.page_ends.get(index - 1)
            };
            end = first_above(self.run_starts, start..end, code_point % PAGE_SIZE);
        }
        self.run_classes.get(end - 1)
    }

    /// The candidates that an entry of `dfa.rules` stands for, unless it is a rule.
    #[inline(always)]
    pub(crate) fn choice(&self, entry: u32) -> Option<&'static [Candidate]> {
        if self.choices.is_empty() || entry < self.first_choice {
            return None;
        }
        Some(self.choices[(entry - self.first_choice) as usize])
    }

    #[inline(always)]
    pub(crate) fn has(&self, rule: Rule, flag: u32) -> bool {
        rule < self.flags.len() && self.flags.get(rule) & flag != 0
    }

    #[inline(always)]
    pub(crate) fn token(&self, rule: Rule) -> Option<Terminal> {
        if rule < self.tokens.len() {
            self.tokens.get(rule).checked_sub(1)
        } else {
            None
        }
    }

    pub(crate) fn alternatives(&self, rule: Rule) -> Option<&'static Alternatives> {
        let all = self.alternatives;
        let index = all
            .binary_search_by_key(&rule, |alternatives| alternatives.rule)
            .ok()?;
        Some(&all[index])
    }

    /// The rule by which a token changes a mode.
    pub(crate) fn transition(&self, mode: State, terminal: Terminal) -> Option<Rule> {
        for &(own_mode, token, rule) in self.transitions {
            if own_mode == mode && token == terminal {
                return Some(rule);
            }
        }
        None
    }

    /// Whether the same text can give other tokens in one mode, once a repair has changed what comes before it.
    #[inline(always)]
    pub(crate) fn depends_on_repairs(&self) -> bool {
        self.asks || self.layout.is_some()
    }
}

/// The first of some indices at which sorted numbers are above `value`, or else their end. There is at least one.
#[inline(always)]
fn first_above(numbers: Numbers, indices: Range<u32>, value: u32) -> u32 {
    let mut first = indices.start;
    let mut count = indices.end - first;
    while count > 1 {
        let half = count / 2;
        if numbers.get(first + half) <= value {
            first += half;
        }
        count -= half;
    }
    first + u32::from(numbers.get(first) <= value)
}

/// The first character of some UTF-8 that does not start with ASCII, and its length.
#[inline(always)]
fn decode(bytes: &[u8]) -> (u32, usize) {
    let length = bytes[0].leading_ones() as usize;
    let mut code_point = u32::from(bytes[0] & (0x7f >> length));
    for &byte in &bytes[1..length] {
        code_point = code_point << 6 | u32::from(byte & 0x3f);
    }
    (code_point, length)
}

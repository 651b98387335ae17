//! Sums up the tokens that can come at some place in a handful of phrases.
//!
//! | After | The tokens | The summary |
//! |---|---|---|
//! | `x =` | `nil`, `NAME`, `(`, `-` and ten more | an expression |
//! | `f(a` | `)`, `,` and thirty that extend `a` | `)`, `,` or an operator |
//!
//! Each phrase *covers* some tokens. Rules go first, from the largest, then `%label`led groups, then operators, and
//! what is left stands for itself. If that makes too many phrases, the least useful give way to a count of their tokens.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use crate::automaton::machine::Terminal;
use crate::automaton::vocabulary::{Vocabulary, token_trait};

/// The most things that a message names. A count of the others is one of them.
pub(crate) const MOST_NAMED: usize = 5;

/// Where some phrases must go, so many of the first stay. After them stay those that cover `MANY_TOKENS`.
const ALWAYS_NAMED: usize = 2;
const MANY_TOKENS: usize = 8;

/// So many operators are summed up even where there is room for them.
const MANY_OPERATORS: usize = 4;

pub(crate) const END_OF_INPUT: &str = "the end of the input";
const AN_OPERATOR: &str = "an operator";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    /// The most useful is first.
    pub phrases: Vec<&'static str>,
    /// How many tokens none of them covers.
    pub others: usize,
}

/// The order of phrases.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// A rule at a place where no operator can come, and so where something is about to start.
    Start,
    Finish,
    Separator,
    Rule,
    Middle,
    Operator,
    Other,
    /// All operators as one.
    Operators,
    EndOfInput,
}

struct Entry {
    phrase: &'static str,
    rank: Rank,
    /// How many tokens it covers that no earlier entry does.
    tokens: usize,
}

struct Cover<'a> {
    vocabulary: &'a Vocabulary,
    /// As a row of `Vocabulary::members`.
    expected: Vec<u8>,
    uncovered: Vec<Terminal>,
    entries: Vec<Entry>,
}

impl Summary {
    /// `rules` are the classes of the rules that start in a state which shifts one of `tokens`.
    pub(crate) fn new(
        vocabulary: &Vocabulary,
        tokens: &[Terminal],
        mut rules: Vec<u32>,
        can_end: bool,
    ) -> Summary {
        let mut cover = Cover::new(vocabulary, tokens);
        rules.sort_by_key(|&class| Reverse(count(vocabulary.members(class))));
        for class in rules {
            cover.add_rule(class);
        }
        for class in 0..vocabulary.groups {
            cover.add_group(class);
        }
        cover.add_operators();
        cover.add_single_tokens();
        if can_end {
            cover.add(END_OF_INPUT, Rank::EndOfInput, 1);
        }
        cover.finish()
    }
}

impl<'a> Cover<'a> {
    fn new(vocabulary: &'a Vocabulary, tokens: &[Terminal]) -> Self {
        let mut expected = vec![0; vocabulary.row_length()];
        for &token in tokens {
            expected[token as usize / 8] |= 1 << (token % 8);
        }
        Cover {
            vocabulary,
            expected,
            uncovered: tokens.to_vec(),
            entries: Vec::new(),
        }
    }

    fn add(&mut self, phrase: &'static str, rank: Rank, tokens: usize) {
        match self.entries.iter_mut().find(|entry| entry.phrase == phrase) {
            Some(entry) => entry.tokens += tokens,
            None => self.entries.push(Entry {
                phrase,
                rank,
                tokens,
            }),
        }
    }

    /// Covers a class, unless all that it would add is one of several tokens, which is better named itself.
    fn add_class(&mut self, class: u32, rank: Rank) {
        let members = self.vocabulary.members(class);
        let uncovered = self.uncovered.iter();
        let new = uncovered.filter(|&&token| has(members, token)).count();
        if new >= 2 || new == count(members) {
            self.uncovered.retain(|&token| !has(members, token));
            self.add(self.vocabulary.classes[class as usize], rank, new);
        }
    }

    /// Precedence may have taken some of a rule's first tokens away, and then it is not named.
    fn add_rule(&mut self, class: u32) {
        let members = self.vocabulary.members(class);
        let mut bytes = members.iter().zip(&self.expected);
        if bytes.all(|(members, expected)| members & !expected == 0) {
            self.add_class(class, Rank::Rule);
        }
    }

    /// A group ranks as the best of its tokens.
    fn add_group(&mut self, class: u32) {
        let members = self.vocabulary.members(class);
        let mut best = Rank::Other;
        for &token in &self.uncovered {
            if has(members, token) {
                best = best.min(self.rank(token));
            }
        }
        self.add_class(class, best);
    }

    /// "An operator" would mislead where only a few of them fit, such as the `.` and the `[` after a variable.
    fn add_operators(&mut self) {
        let vocabulary = self.vocabulary;
        let is_operator = |token: &Terminal| vocabulary.has_trait(*token, token_trait::OPERATOR);
        let here = self.uncovered.iter().copied().filter(is_operator).count();
        let is_crowded = self.entries.len() + self.uncovered.len() >= MOST_NAMED;
        if here < MANY_OPERATORS && !(here >= 2 && is_crowded) {
            return;
        }
        if 3 * here >= (0..vocabulary.traits.len()).filter(is_operator).count() {
            self.uncovered.retain(|token| !is_operator(token));
            self.add(AN_OPERATOR, Rank::Operators, here);
        }
    }

    fn add_single_tokens(&mut self) {
        for token in core::mem::take(&mut self.uncovered) {
            self.add(self.vocabulary.tokens[token as usize], self.rank(token), 1);
        }
    }

    fn rank(&self, token: Terminal) -> Rank {
        let ranks = [
            (token_trait::OPERATOR, Rank::Operator),
            (token_trait::SEPARATES, Rank::Separator),
            (token_trait::FINISHES, Rank::Finish),
            (token_trait::CONTINUES, Rank::Middle),
        ];
        for (bit, rank) in ranks {
            if self.vocabulary.has_trait(token, bit) {
                return rank;
            }
        }
        Rank::Other
    }

    fn finish(mut self) -> Summary {
        if !self.entries.iter().any(|entry| entry.phrase == AN_OPERATOR) {
            for entry in &mut self.entries {
                if entry.rank == Rank::Rule {
                    entry.rank = Rank::Start;
                }
            }
        }
        self.entries.sort_by_key(|entry| entry.rank);

        let mut order: Vec<usize> = (0..self.entries.len()).collect();
        order.sort_by_key(|&index| {
            index >= ALWAYS_NAMED && self.entries[index].tokens < MANY_TOKENS
        });
        let (named, rest) = order.split_at_mut(how_many_to_name(self.entries.len()));
        named.sort_unstable();
        let entries = &self.entries;
        Summary {
            phrases: named.iter().map(|&index| entries[index].phrase).collect(),
            others: rest.iter().map(|&index| entries[index].tokens).sum(),
        }
    }
}

/// How many of some things are named. If any are left out, then at least two are.
pub(crate) fn how_many_to_name(things: usize) -> usize {
    if things <= MOST_NAMED {
        things
    } else {
        MOST_NAMED - 1
    }
}

/// As in "a, b or c", or with some others, "a, b, c or one of 7 other tokens".
pub(crate) fn alternatives(phrases: &[impl AsRef<str>], others: usize) -> String {
    let mut all: Vec<&str> = phrases.iter().map(AsRef::as_ref).collect();
    let rest = format!("one of {others} other tokens");
    if others > 0 {
        all.push(&rest);
    }
    match all.split_last() {
        Some((last, before)) if !before.is_empty() => format!("{} or {last}", before.join(", ")),
        _ => all.concat(),
    }
}

fn has(set: &[u8], token: Terminal) -> bool {
    set[token as usize / 8] & (1 << (token % 8)) != 0
}

fn count(set: &[u8]) -> usize {
    set.iter().map(|byte| byte.count_ones() as usize).sum()
}

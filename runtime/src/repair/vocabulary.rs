//! What the aliases of tokens tell about the mistakes that people make with them.

use alloc::vec::Vec;

use super::plan::Cost;
use crate::automaton::machine::{Automaton, Terminal};

/// No longer word is taken for a misspelt keyword.
const LONGEST_WORD: usize = 24;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Class {
    Opener,
    Closer,
    Separator,
    Equals,
    Sign,
    Keyword,
    /// A token with no alias, such as a name or a number.
    Varied,
    /// An error of the lexer, or the end of the input.
    Unknown,
}

struct Keyword {
    terminal: Terminal,
    length: usize,
    letters: u32,
}

pub(super) struct Vocabulary {
    classes: Vec<Class>,
    keywords: Vec<Keyword>,
}

/// The text of a token, if it has an alias.
pub(super) fn alias(automaton: &impl Automaton, terminal: Terminal) -> Option<&str> {
    if terminal >= automaton.token_count() {
        return None;
    }
    let label = automaton.token_label(terminal);
    label.strip_prefix('"')?.strip_suffix('"')
}

impl Vocabulary {
    pub(super) fn new(automaton: impl Automaton) -> Vocabulary {
        let mut classes = Vec::with_capacity(automaton.token_count() as usize);
        let mut keywords = Vec::new();
        for terminal in 0..automaton.token_count() {
            classes.push(match alias(&automaton, terminal).map(str::as_bytes) {
                None => Class::Varied,
                Some(b"(" | b"[" | b"{") => Class::Opener,
                Some(b")" | b"]" | b"}") => Class::Closer,
                Some(b"," | b";" | b":") => Class::Separator,
                Some(b"=") => Class::Equals,
                Some(word) if is_word(word) => {
                    keywords.push(Keyword {
                        terminal,
                        length: word.len(),
                        letters: letters(word),
                    });
                    Class::Keyword
                }
                Some(_) => Class::Sign,
            });
        }
        // Where no token has an alias, its absence says nothing.
        if classes.iter().all(|&class| class == Class::Varied) {
            classes.fill(Class::Sign);
        }
        Vocabulary { classes, keywords }
    }

    #[inline]
    pub(super) fn class(&self, terminal: Terminal) -> Class {
        let class = self.classes.get(terminal as usize);
        class.copied().unwrap_or(Class::Unknown)
    }

    /// That of leaving a token out. It `closes` if it would end a phrase of several parts.
    pub(super) fn cost_of_omission(&self, terminal: Terminal, closes: bool) -> Cost {
        match self.class(terminal) {
            Class::Closer => 40,
            Class::Separator => 45,
            Class::Equals => 55,
            Class::Sign | Class::Keyword if closes => 55,
            Class::Opener | Class::Sign => 80,
            Class::Varied | Class::Unknown => 85,
            Class::Keyword => 90,
        }
    }

    /// That of writing a token too many. It `is_doubled` if its neighbour is the same.
    pub(super) fn cost_of_stray(&self, terminal: Terminal, is_doubled: bool) -> Cost {
        match self.class(terminal) {
            Class::Unknown => 0,
            Class::Closer if is_doubled => 50,
            Class::Closer => 60,
            Class::Opener if !is_doubled => 110,
            Class::Varied | Class::Sign | Class::Keyword if !is_doubled => 95,
            _ if is_doubled => 65,
            _ => 80,
        }
    }

    /// That of writing one token for another, which is not a misspelling.
    pub(super) fn cost_of_confusion(
        &self,
        automaton: impl Automaton,
        written: Terminal,
        meant: Terminal,
    ) -> Cost {
        match (self.class(written), self.class(meant)) {
            (Class::Unknown, Class::Varied) => 20,
            (Class::Unknown, _) => 45,
            (Class::Closer, Class::Closer) | (Class::Opener, Class::Opener) => 80,
            (
                Class::Separator | Class::Equals | Class::Sign,
                Class::Separator | Class::Equals | Class::Sign,
            ) => cost_of_other_sign(
                alias(&automaton, written).unwrap_or_default(),
                alias(&automaton, meant).unwrap_or_default(),
            ),
            _ => 135,
        }
    }

    /// Calls `found` with each keyword that a word may be a misspelling of, and the cost of that.
    pub(super) fn find_keywords(
        &self,
        automaton: impl Automaton,
        word: &[u8],
        mut found: impl FnMut(Terminal, Cost),
    ) {
        if word.len() > LONGEST_WORD || !is_word(word) {
            return;
        }
        let own_letters = letters(word);
        for keyword in &self.keywords {
            let allowed = if keyword.length >= 6 { 2 } else { 1 };
            if keyword.length.abs_diff(word.len()) > allowed
                || (keyword.letters ^ own_letters).count_ones() > 2
            {
                continue;
            }
            let spelling = alias(&automaton, keyword.terminal).unwrap_or_default();
            let slips = slips(word, spelling.as_bytes(), allowed);
            if slips <= allowed && word != spelling.as_bytes() {
                // A name is seldom this close to a keyword by chance, unless it is short.
                let cost = match (slips, word.len()) {
                    (0, _) | (1, 4..) => -60,
                    (1, 3) => -35,
                    (1, 2) => -10,
                    _ => 15,
                };
                found(keyword.terminal, cost);
            }
        }
    }
}

/// Signs are confused most if they have the same characters, as `=` and `==` or `=>` and `>=` do, and then if they
/// share one, as `->` and `=>` do.
fn cost_of_other_sign(written: &str, meant: &str) -> Cost {
    let has_all = |whole: &str, part: &str| part.chars().all(|sign| whole.contains(sign));
    if !written.chars().any(|sign| meant.contains(sign)) {
        115
    } else if has_all(written, meant) && has_all(meant, written) {
        65
    } else {
        100
    }
}

fn is_word(text: &[u8]) -> bool {
    text.first().is_some_and(u8::is_ascii_alphabetic)
        && text
            .iter()
            .all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// A bit for each letter of a word, whatever its case.
fn letters(word: &[u8]) -> u32 {
    word.iter().fold(0, |bits, byte| bits | 1 << (byte % 32))
}

/// How many letters have to be added, dropped, changed or swapped to make one word of another, whatever their case.
/// If it is more than `allowed`, any such number may be given.
fn slips(left: &[u8], right: &[u8], allowed: usize) -> usize {
    let pairs = left.iter().zip(right);
    let same = pairs
        .take_while(|(left, right)| left.eq_ignore_ascii_case(right))
        .count();
    let (left, right) = (&left[same..], &right[same..]);
    if left.is_empty() || right.is_empty() {
        return left.len() + right.len();
    }
    if allowed == 0 {
        return 1;
    }
    let mut fewest = usize::MAX;
    for (dropped, added) in [(1, 1), (1, 0), (0, 1)] {
        fewest = fewest.min(slips(&left[dropped..], &right[added..], allowed - 1));
    }
    match (left, right) {
        ([a, b, left @ ..], [c, d, right @ ..]) if [*a, *b].eq_ignore_ascii_case(&[*d, *c]) => {
            fewest = fewest.min(slips(left, right, allowed - 1));
        }
        _ => {}
    }
    fewest + 1
}

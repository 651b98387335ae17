//! Bit sets, as slices of 64-bit words. The sets in one operation have the same number of words.
//!
//! Cargo runs a build script unoptimised, where each step of an iterator and each index into a `Vec`
//! is several calls. A `while` loop that indexes a slice makes none, so that is how these are written.

use crate::lower::flat::TerminalId;
use crate::support::ids::Id;

/// An empty set with room for the members `0..size`.
pub fn empty(size: usize) -> Vec<u64> {
    vec![0; size.div_ceil(64)]
}

#[inline(always)]
pub fn contains(set: &[u64], bit: usize) -> bool {
    set[bit / 64] >> (bit % 64) & 1 != 0
}

#[inline(always)]
pub fn insert(set: &mut [u64], bit: usize) {
    set[bit / 64] |= 1 << (bit % 64);
}

/// Adds the members of `other` to `set`, and returns whether it grew.
#[inline]
pub fn union(set: &mut [u64], other: &[u64]) -> bool {
    let length = set.len();
    assert!(other.len() == length);
    let mut added = 0;
    let mut index = 0;
    while index < length {
        added |= other[index] & !set[index];
        set[index] |= other[index];
        index += 1;
    }
    added != 0
}

#[inline]
pub fn intersect(set: &mut [u64], other: &[u64]) {
    let mut index = 0;
    while index < set.len() {
        set[index] &= other[index];
        index += 1;
    }
}

/// Takes the members of `other` out of `set`, and returns whether anything is left.
pub fn subtract(set: &mut [u64], other: &[u64]) -> bool {
    let mut left = 0;
    let mut index = 0;
    while index < set.len() {
        set[index] &= !other[index];
        left |= set[index];
        index += 1;
    }
    left != 0
}

/// Whether the sets have a member in common.
pub fn overlap(set: &[u64], other: &[u64]) -> bool {
    let mut index = 0;
    while index < set.len() && set[index] & other[index] == 0 {
        index += 1;
    }
    index < set.len()
}

/// The members of a set, in order.
pub fn ones(set: &[u64]) -> Ones<'_> {
    Ones {
        set,
        next: 0,
        word: 0,
    }
}

pub struct Ones<'a> {
    set: &'a [u64],
    /// The index of the next word to load.
    next: usize,
    /// The bits of the last word loaded that have not been given out.
    word: u64,
}

impl Iterator for Ones<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            if self.next == self.set.len() {
                return None;
            }
            self.word = self.set[self.next];
            self.next += 1;
        }
        let bit = self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some((self.next - 1) * 64 + bit)
    }
}

pub fn terminals(set: &[u64]) -> impl Iterator<Item = TerminalId> {
    ones(set).map(TerminalId::new)
}

/// Sets of one size, side by side in one allocation.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct BitMatrix {
    words: Vec<u64>,
    /// How many words a row has.
    width: usize,
}

impl BitMatrix {
    pub fn new(rows: usize, columns: usize) -> BitMatrix {
        let width = columns.div_ceil(64);
        BitMatrix {
            words: vec![0; rows * width],
            width,
        }
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[u64] {
        &self.words.as_slice()[row * self.width..(row + 1) * self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [u64] {
        &mut self.words.as_mut_slice()[row * self.width..(row + 1) * self.width]
    }

    #[inline(always)]
    pub fn contains(&self, row: usize, column: usize) -> bool {
        contains(self.words.as_slice(), row * self.width * 64 + column)
    }

    #[inline(always)]
    pub fn insert(&mut self, row: usize, column: usize) {
        insert(self.words.as_mut_slice(), row * self.width * 64 + column);
    }

    /// Adds the row `source` to the row `target`.
    #[inline]
    pub fn union_rows(&mut self, target: usize, source: usize) {
        let words = self.words.as_mut_slice();
        let mut target = target * self.width;
        let mut source = source * self.width;
        let end = target + self.width;
        while target < end {
            words[target] |= words[source];
            target += 1;
            source += 1;
        }
    }

    /// Returns whether it grew.
    pub fn union(&mut self, other: &BitMatrix) -> bool {
        union(&mut self.words, &other.words)
    }

    pub fn intersect(&mut self, other: &BitMatrix) {
        intersect(&mut self.words, &other.words);
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct TerminalSet(Box<[u64]>);

impl TerminalSet {
    pub fn empty(terminals: usize) -> TerminalSet {
        TerminalSet(empty(terminals).into())
    }

    pub fn words(&self) -> &[u64] {
        &self.0
    }

    pub fn words_mut(&mut self) -> &mut [u64] {
        &mut self.0
    }

    #[inline(always)]
    pub fn contains(&self, terminal: TerminalId) -> bool {
        contains(&self.0, terminal.index())
    }

    #[inline(always)]
    pub fn insert(&mut self, terminal: TerminalId) {
        insert(&mut self.0, terminal.index());
    }

    pub fn remove(&mut self, terminal: TerminalId) {
        self.0[terminal.index() / 64] &= !(1 << (terminal.index() % 64));
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn is_empty(&self) -> bool {
        ones(&self.0).next().is_none()
    }

    pub fn iter(&self) -> impl Iterator<Item = TerminalId> {
        terminals(&self.0)
    }
}

impl From<&[u64]> for TerminalSet {
    fn from(words: &[u64]) -> TerminalSet {
        TerminalSet(words.into())
    }
}

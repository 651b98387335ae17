//! Hash maps with a multiplicative hash, since SipHash is slow in an unoptimised build script.
//!
//! No output may depend on the order in which these are iterated.

use std::collections::hash_map::Entry;
use std::hash::{BuildHasherDefault, Hasher};

pub type Map<K, V> = std::collections::HashMap<K, V, BuildHasherDefault<Multiplier>>;
pub type Set<K> = std::collections::HashSet<K, BuildHasherDefault<Multiplier>>;

#[derive(Default)]
pub struct Multiplier(u64);

impl Hasher for Multiplier {
    fn write(&mut self, mut bytes: &[u8]) {
        while let [a, b, c, d, rest @ ..] = bytes {
            self.write_u64(*a as u64 | (*b as u64) << 8 | (*c as u64) << 16 | (*d as u64) << 24);
            bytes = rest;
        }
        while let [a, rest @ ..] = bytes {
            self.write_u64(*a as u64);
            bytes = rest;
        }
    }

    #[inline(always)]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        // 2^64 over the golden ratio. Folding the halves lets every input bit reach every output bit.
        let product = ((self.0 ^ word) as u128 + 1) * 0x9e37_79b9_7f4a_7c15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0
    }
}

/// Gathers the values that have equal keys, in the order in which the keys first come.
pub fn group<K: std::hash::Hash + Eq + Clone, V>(
    pairs: impl IntoIterator<Item = (K, V)>,
) -> Vec<(K, Vec<V>)> {
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    let mut index: Map<K, usize> = Map::default();
    for (key, value) in pairs {
        match index.entry(key) {
            Entry::Occupied(known) => {
                let (_, values) = &mut groups[*known.get()];
                values.push(value);
            }
            Entry::Vacant(new) => {
                groups.push((new.key().clone(), vec![value]));
                new.insert(groups.len() - 1);
            }
        }
    }
    groups
}

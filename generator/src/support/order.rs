//! Sorting that is cheap to compile.
//!
//! The standard library's sorts are compiled anew for each call with a key, and every user's first build pays for that.
//! Here one merge sort of indices serves them all. Only the few sorts in inner loops are left to the standard library.

/// Both sorts are stable.
pub trait Order<T> {
    fn order(&mut self)
    where
        T: Ord;

    /// Each key is made once, in the order of the items.
    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Order<T> for [T] {
    fn order(&mut self)
    where
        T: Ord,
    {
        for (one, other) in swaps(self.len(), &|one, other| self[one] < self[other]) {
            self.swap(one, other);
        }
    }

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        let mut keys = Vec::with_capacity(self.len());
        for item in &*self {
            keys.push(key(item));
        }
        for (one, other) in swaps(keys.len(), &|one, other| keys[one] < keys[other]) {
            self.swap(one, other);
        }
    }
}

/// The swaps that sort some items, which are compared by their indices.
fn swaps(length: usize, is_less: &dyn Fn(usize, usize) -> bool) -> Vec<(usize, usize)> {
    let mut swaps = Vec::new();
    if (1..length).all(|index| !is_less(index, index - 1)) {
        return swaps;
    }
    let mut sources = sorted_indices(length, is_less);
    // Each cycle of the permutation is followed from its first place.
    for first in 0..length {
        let mut place = first;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == first {
                break;
            }
            swaps.push((place, source));
            place = source;
        }
    }
    swaps
}

fn sorted_indices(length: usize, is_less: &dyn Fn(usize, usize) -> bool) -> Vec<usize> {
    let mut runs: Vec<usize> = (0..length).collect();
    let mut merged = runs.clone();
    let mut width = 1;
    while width < length {
        let (from, to) = (runs.as_slice(), merged.as_mut_slice());
        let mut place = 0;
        while place < length {
            let middle = length.min(place + width);
            let end = length.min(middle + width);
            let mut left = place;
            let mut right = middle;
            while place < end {
                let takes_right =
                    left == middle || (right < end && is_less(from[right], from[left]));
                let taken = if takes_right { &mut right } else { &mut left };
                to[place] = from[*taken];
                *taken += 1;
                place += 1;
            }
        }
        std::mem::swap(&mut runs, &mut merged);
        width *= 2;
    }
    runs
}

#[cfg(test)]
mod tests {
    use super::Order;

    #[test]
    fn the_order_is_that_of_a_stable_sort() {
        for length in 0..70_usize {
            for step in [1, 5, 13, 22] {
                let items: Vec<(usize, usize)> = (0..length)
                    .map(|index| (index * step % 23, index))
                    .collect();
                let mut expected = items.clone();
                expected.sort_unstable();
                let mut whole = items.clone();
                whole.order();
                let mut by_key = items;
                by_key.order_by_key(|item| item.0);
                assert_eq!([whole, by_key], [expected.clone(), expected]);
            }
        }
    }
}

//! What usually stands where in this input: counts of its tokens in pairs and triples, and of the gaps between them.
//!
//! A row of tokens is scored by how much likelier each is after the two before it than it is anywhere, and likewise for
//! each gap. With nothing counted every score is 0, so a short input leaves the choice to the other evidence. Each
//! estimate leans on the next shorter context where its own has been seen seldom.
//!
//! Only the four operations of arithmetic are used, so the scores are the same on every machine.

use alloc::vec;
use alloc::vec::Vec;

use super::plan::Cost;
use crate::automaton::machine::Terminal;
use crate::source::upcoming::Gap;

/// Stands for a token before the first one that is known.
pub(super) const NO_TOKEN: Terminal = 0xfffff;

/// No count can overflow before this many tokens, and more would add little.
const MOST_TOKENS: u32 = 60_000;

/// About what the odds of any token that fits the grammar are worth, once much has been counted.
const GAIN_OF_A_TOKEN: Cost = 50;

/// Much that is right has not been seen yet, so no token is taken to be less likely than this, or to cost more than this
/// for being rare.
const LEAST_ODDS: f32 = 0.06;
const MOST_RARITY: Cost = 15;

/// Keys of the counts of gaps lie above those of tokens.
const GAPS: Terminal = 0xffff0;

/// A token after a gap.
pub(super) type Spaced = (Gap, Terminal);

/// How many slots are tried for a key.
const PROBES: usize = 4;

#[derive(Clone, Copy)]
struct Count {
    /// Other bits of the hash. Without them, one chance count would decide between the repairs of a short text.
    check: u16,
    /// It is 0 in a free slot.
    times: u16,
}

pub(super) struct Habits {
    /// A hash table with up to three numbers as a key. A key that finds no room near its place is not counted.
    counts: Vec<Count>,
    tokens: u32,
    kinds: u32,
}

impl Habits {
    /// `size` is about how many tokens will be counted, and `kinds` how many the grammar has.
    pub(super) fn new(size: usize, kinds: u32) -> Habits {
        Habits {
            counts: vec![Count { check: 0, times: 0 }; (8 * size).next_power_of_two().min(1 << 16)],
            tokens: 0,
            kinds: kinds + 1,
        }
    }

    /// The slot that a key has or would get, and its check.
    #[inline(always)]
    #[allow(clippy::cast_possible_truncation)]
    fn slot(&self, [first, second, third]: [Terminal; 3]) -> Option<(usize, u16)> {
        let key = u64::from(first) << 40 ^ u64::from(second) << 20 ^ u64::from(third);
        let hash = (key ^ key >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let check = (hash >> 32) as u16;
        for probe in 0..PROBES {
            let slot = ((hash >> 48) as usize + probe) & (self.counts.len() - 1);
            if self.counts[slot].times == 0 || self.counts[slot].check == check {
                return Some((slot, check));
            }
        }
        None
    }

    #[inline(always)]
    fn times(&self, key: [Terminal; 3]) -> u16 {
        self.slot(key)
            .map_or(0, |(slot, _)| self.counts[slot].times)
    }

    /// Counts a token after the two `recent` ones.
    #[inline]
    pub(super) fn count(&mut self, recent: [Terminal; 2], (gap, token): Spaced) {
        if self.tokens == MOST_TOKENS {
            return;
        }
        self.tokens += 1;
        let gap = GAPS + gap as Terminal;
        for key in [
            [GAPS, GAPS, token],
            [GAPS + 8, recent[1], token],
            [recent[0], recent[1], token],
            [gap + 4, recent[1], token],
            [gap, NO_TOKEN - 1, token],
            [gap, recent[1], NO_TOKEN - 1],
        ] {
            if let Some((slot, check)) = self.slot(key) {
                let times = self.counts[slot].times.saturating_add(1);
                self.counts[slot] = Count { check, times };
            }
        }
    }

    /// How much likelier a row of tokens is than chance. If it `was_counted` itself, that once does not count.
    pub(super) fn odds(
        &self,
        mut recent: [Terminal; 2],
        row: impl Iterator<Item = Spaced>,
        was_counted: bool,
    ) -> f32 {
        let get = |key| f32::from(self.times(key).saturating_sub(was_counted.into()));
        let lean = |count: f32, total: f32, weight: f32, prior: f32| {
            (count.min(total) + weight * prior) / (total + weight)
        };
        let mut odds = 1.0;
        for (gap, token) in row {
            let own = get([GAPS, GAPS, token]);
            let of_last = get([GAPS, GAPS, recent[1]]);
            let pair = get([GAPS + 8, recent[1], token]);
            let anywhere = self.share(own);
            let after_one = lean(pair, of_last, 6.0, anywhere);
            let triple = get([recent[0], recent[1], token]);
            let after_two = lean(
                triple,
                get([GAPS + 8, recent[0], recent[1]]),
                4.0,
                after_one,
            );
            odds *= (after_two / anywhere).max(LEAST_ODDS);

            let gap = GAPS + gap as Terminal;
            let before = lean(get([gap, NO_TOKEN - 1, token]), own, 2.0, 1.0 / 3.0);
            let after = lean(get([gap, recent[1], NO_TOKEN - 1]), of_last, 2.0, 1.0 / 3.0);
            let between = get([gap + 4, recent[1], token]);
            if gap != GAPS + Gap::Unknown as Terminal {
                odds *= 3.0 * lean(between, pair, 2.0, f32::midpoint(before, after));
            }
            recent = [recent[1], token];
        }
        odds
    }

    #[allow(clippy::cast_precision_loss)]
    fn share(&self, count: f32) -> f32 {
        (count + 1.0) / (self.tokens + self.kinds) as f32
    }

    /// The cost of there being one more token, of this kind. `odds` overrates a longer row by as much.
    #[allow(clippy::cast_precision_loss, clippy::cast_possible_wrap)]
    pub(super) fn cost_of_token(&self, token: Terminal) -> Cost {
        let maturity = self.tokens as Cost;
        self.rarity(token) + GAIN_OF_A_TOKEN * maturity / (maturity + 100)
    }

    /// The cost of a token being of this kind, and not of an average one.
    #[allow(clippy::cast_precision_loss)]
    pub(super) fn rarity(&self, token: Terminal) -> Cost {
        let count = self.times([GAPS, GAPS, token]);
        cost_of(self.share(count.into()) * self.kinds as f32).min(MOST_RARITY)
    }
}

/// The cost of some odds. The bits of a float are its logarithm, to within a tenth.
#[allow(clippy::cast_possible_wrap)]
pub(super) fn cost_of(odds: f32) -> Cost {
    let sixteenths = (1.0_f32.to_bits() >> 19) as Cost - (odds.to_bits() >> 19) as Cost;
    sixteenths * 10 / 16
}

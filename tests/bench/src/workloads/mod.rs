//! The inputs, and a hand-written parser for each.

pub mod expr;
pub mod json;
mod lexicons;
pub mod lexing;

pub fn mix(left: i64, right: i64) -> i64 {
    left.wrapping_mul(31).wrapping_add(right)
}

/// Seeded random tokens with positions.
pub struct Stream<T> {
    tokens: Vec<(usize, T, usize)>,
    seed: u64,
}

impl<T> Stream<T> {
    fn new() -> Self {
        Stream { tokens: Vec::new(), seed: 1 }
    }

    fn push(&mut self, token: T) {
        let start = 2 * self.tokens.len();
        self.tokens.push((start, token, start + 1));
    }

    /// A number below `bound`, from the high bits of a linear congruential generator.
    fn below(&mut self, bound: u64) -> u64 {
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.seed >> 33) % bound
    }
}

/// One token of lookahead over the same iterator that the generated parsers get.
struct Cursor<I, T> {
    tokens: I,
    current: Option<T>,
}

impl<T, I: Iterator<Item = (usize, T, usize)>> Cursor<I, T> {
    fn new(mut tokens: I) -> Self {
        Cursor { current: tokens.next().map(|(_, token, _)| token), tokens }
    }

    #[inline(always)]
    fn advance(&mut self) -> Option<T> {
        std::mem::replace(&mut self.current, self.tokens.next().map(|(_, token, _)| token))
    }
}

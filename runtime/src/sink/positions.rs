//! What the position keywords of actions stand for.

use core::ops::Range;

/// `$startpos` and `$endpos`.
#[inline(always)]
pub fn at<L: Clone>(position: &L) -> L {
    position.clone()
}

/// `$startofs` and `$endofs`. A position that is no offset, such as a negative one, gives the largest.
#[inline(always)]
pub fn offset<L: Clone + TryInto<usize>>(position: &L) -> usize {
    position.clone().try_into().unwrap_or(usize::MAX)
}

/// `$loc` and `$sloc`.
#[inline(always)]
pub fn span<L: Clone>(start: &L, end: &L) -> Range<L> {
    start.clone()..end.clone()
}

/// One step of `$symbolstartpos`: the start of a symbol, or `next` if the symbol matched nothing.
#[inline(always)]
pub fn symbol_start<'a, L: PartialEq>(start: &'a L, end: &L, next: &'a L) -> &'a L {
    if start == end { next } else { start }
}

/// Where the real tokens under a symbol lie, for `$span`. A token that the parser has made up is not real.
///
/// A flag says whether there are any, since positions need not be comparable, and a real token can be empty.
#[derive(Clone, Copy)]
pub struct TokenSpan<L> {
    start: L,
    end: L,
    content: Content,
}

/// It fills a word, since a processor stalls when a span is copied just after one byte of it was written.
#[derive(Clone, Copy)]
#[repr(usize)]
enum Content {
    /// Both positions are then the end of the last token before the symbol.
    Nothing,
    Tokens,
}

impl<L: Clone> TokenSpan<L> {
    /// That of a production with no symbols.
    #[inline(always)]
    pub fn empty(position: &L) -> Self {
        TokenSpan {
            start: position.clone(),
            end: position.clone(),
            content: Content::Nothing,
        }
    }

    #[inline(always)]
    pub(crate) fn new(start: &L, end: &L, has_token: bool) -> Self {
        TokenSpan {
            start: start.clone(),
            end: end.clone(),
            content: if has_token {
                Content::Tokens
            } else {
                Content::Nothing
            },
        }
    }

    /// That of a row of symbols, of which there is at least one.
    #[inline(always)]
    pub fn join<const N: usize>(parts: [&Self; N]) -> Self {
        let (first, last) = (parts[0], parts[N - 1]);
        // With this test, the spans in between are seldom read. Choosing among references would keep them all in memory.
        if first.has_token() && last.has_token() {
            return TokenSpan::new(&first.start, &last.end, true);
        }
        let mut joined = last.clone();
        for &part in parts.iter().rev() {
            if part.has_token() {
                if !joined.has_token() {
                    joined = part.clone();
                }
                joined.start.clone_from(&part.start);
            }
        }
        joined
    }

    #[inline(always)]
    fn has_token(&self) -> bool {
        matches!(self.content, Content::Tokens)
    }

    /// `$span`.
    #[inline(always)]
    pub fn range(self) -> Range<L> {
        self.start..self.end
    }
}

//! What the position keywords of actions stand for.

use core::ops::Range;

/// `$startpos` and `$endpos`.
#[inline(always)]
pub fn at<L: Clone>(position: &L) -> L {
    position.clone()
}

/// `$startofs` and `$endofs`.
#[inline(always)]
pub fn offset<L: Clone + Into<usize>>(position: &L) -> usize {
    position.clone().into()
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

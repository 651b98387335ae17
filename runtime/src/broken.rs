//! What happens where the tables and the code of a parser disagree.

/// Marks a place that no input leads to.
#[cold]
#[inline(never)]
pub fn broken() -> ! {
    unreachable!("the tables and the code of this parser disagree: generate it again")
}

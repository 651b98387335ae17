//! Turns offsets and indices into positions of the grammar's `%location` type, which may be too small for them.

use core::any::type_name;

use crate::errors::ParseError;

/// A token between two offsets, or the error of an input that is too long.
#[inline(always)]
pub(crate) fn spanned<L: TryFrom<usize> + Default, T, E>(
    start: usize,
    token: T,
    end: usize,
) -> Result<(L, T, L), ParseError<L, T, E>> {
    match (L::try_from(start), L::try_from(end)) {
        (Ok(start), Ok(end)) => Ok((start, token, end)),
        _ => Err(invalid_at(start.max(end))),
    }
}

/// The error for no token at an offset. If `L` cannot hold that, it is at the last position that there is.
#[cold]
pub(crate) fn invalid_at<L: TryFrom<usize> + Default, T, E>(offset: usize) -> ParseError<L, T, E> {
    ParseError::InvalidToken {
        location: position(offset),
    }
}

/// The position of an offset, or else the last one that there is.
#[inline(always)]
pub(crate) fn position<L: TryFrom<usize> + Default>(offset: usize) -> L {
    match L::try_from(offset) {
        Ok(position) => position,
        Err(_) => last_position(offset),
    }
}

/// Whether a text of this length has a position for each offset.
#[inline(always)]
#[must_use]
pub fn fits<L: TryFrom<usize>>(length: usize) -> bool {
    L::try_from(length).is_ok()
}

/// Finds the largest position by bisection, given an offset that is too large.
#[cold]
fn last_position<L: TryFrom<usize> + Default>(mut too_large: usize) -> L {
    let mut fits = 0;
    while too_large - fits > 1 {
        let middle = fits + (too_large - fits) / 2;
        if L::try_from(middle).is_ok() {
            fits = middle;
        } else {
            too_large = middle;
        }
    }
    L::try_from(fits).unwrap_or_default()
}

/// The name of `L`, if it is an integer type and `offset` is its largest value. Only the wording of an error depends on
/// this, and the types that can be rendered promise no better way to tell.
pub(crate) fn exhausted_type<L>(offset: usize) -> Option<&'static str> {
    let name = type_name::<L>();
    let largest = match name {
        "i8" => 0x7f,
        "u8" => 0xff,
        "i16" => 0x7fff,
        "u16" => 0xffff,
        "i32" => 0x7fff_ffff,
        "u32" => 0xffff_ffff,
        _ => return None,
    };
    (u64::try_from(offset) == Ok(largest)).then_some(name)
}

//! The arrays of numbers that all tables are made of.

/// An array of little-endian numbers, each 1, 2 or 4 bytes wide.
#[derive(Clone, Copy, Debug)]
pub struct Numbers {
    pub width: u8,
    pub bytes: &'static [u8],
}

impl Numbers {
    pub(crate) const NONE: Numbers = Numbers {
        width: 1,
        bytes: &[],
    };

    #[inline(always)]
    #[allow(clippy::cast_possible_truncation)]
    pub(crate) fn len(&self) -> u32 {
        (self.bytes.len() / usize::from(self.width)) as u32
    }

    #[inline(always)]
    pub(crate) fn get(&self, index: u32) -> u32 {
        let index = index as usize;
        match self.width {
            1 => self.bytes[index].into(),
            2 => u16::from_le_bytes(self.bytes.as_chunks().0[index]).into(),
            _ => u32::from_le_bytes(self.bytes.as_chunks().0[index]),
        }
    }

    /// Reads the array as pairs, with one load for both numbers.
    #[inline(always)]
    #[allow(clippy::cast_possible_truncation)]
    pub(crate) fn pair(&self, index: u32) -> (u32, u32) {
        if self.width == 4 {
            let both = u64::from_le_bytes(self.bytes.as_chunks().0[index as usize]);
            return (both as u32, (both >> 32) as u32);
        }
        let pairs = Numbers {
            width: 2 * self.width,
            bytes: self.bytes,
        };
        let both = pairs.get(index);
        let bits = 8 * self.width;
        (both & ((1 << bits) - 1), both >> bits)
    }
}

//! Packs a sparse matrix by row displacement (Tarjan and Yao, "Storing a Sparse Table", 1979): the
//! rows are laid over each other, the fullest first, each at the first place where it hits no other.

use crate::grammar::bits;
use crate::support::hash::Map;
use crate::support::order::Order;

/// A row with this many cells seldom fits where longer ones did not. It is tried no further back than `LOOK_BACK` cells
/// before the last of those.
const LONG_ROW: usize = 24;
const LOOK_BACK: usize = 8 << 10;

pub struct Row {
    pub default: u32,
    /// The column and the value of each exception, in order. A row with `None` starts at 0, and no
    /// other does.
    pub cells: Option<Vec<(u32, u32)>>,
}

pub struct Packed {
    /// The start and the default of each row.
    pub rows: Vec<[u32; 2]>,
    /// A column and a value, unless no row has it. Every row has all of its columns in range.
    pub cells: Vec<Option<[u32; 2]>>,
}

pub fn pack(rows: Vec<Row>, columns: usize) -> Packed {
    let mut packed = Packed {
        rows: Vec::new(),
        cells: Vec::new(),
    };
    let mut users: Map<Vec<(u32, u32)>, Vec<usize>> = Map::default();
    for (index, row) in rows.into_iter().enumerate() {
        packed.rows.push([0, row.default]);
        if let Some(cells) = row.cells {
            users.entry(cells).or_default().push(index);
        }
    }
    let mut distinct: Vec<_> = users.into_iter().collect();
    distinct.order_by_key(|(cells, users)| (std::cmp::Reverse(cells.len()), users[0]));

    packed.cells.resize(columns, None);
    let mut space = Space {
        filled: Vec::new(),
        starts: vec![1],
        first_free: 0,
    };
    // A row cannot fit any earlier than the last one with the same columns did.
    let mut resume: Map<Vec<u32>, usize> = Map::default();
    let mut last_start: usize = 0;
    for (cells, users) in distinct {
        let shape: Vec<u32> = cells.iter().map(|&(column, _)| column).collect();
        space.reserve(packed.cells.len() + columns);
        let mut from = resume.get(&shape).copied().unwrap_or(0);
        if shape.len() >= LONG_ROW {
            from = from.max(last_start.saturating_sub(LOOK_BACK));
        }
        let start = space.claim(&shape, from);
        last_start = start;
        resume.insert(shape, start);
        packed
            .cells
            .resize(packed.cells.len().max(start + columns), None);
        let slots = &mut packed.cells[start..];
        for (column, value) in cells {
            slots[column as usize] = Some([column, value]);
        }
        for user in users {
            packed.rows[user][0] = start as u32;
        }
    }
    packed
}

struct Space {
    /// Bit sets of the cells that are taken, and of the places where a row starts.
    filled: Vec<u64>,
    starts: Vec<u64>,
    /// No word of `filled` before this one has room.
    first_free: usize,
}

impl Space {
    fn reserve(&mut self, cells: usize) {
        self.filled.resize(cells / 64 + 3, 0);
        self.starts.resize(cells / 64 + 3, 0);
    }

    /// Finds a start, no earlier than `from`, by trying 64 at a time.
    fn claim(&mut self, columns: &[u32], from: usize) -> usize {
        let filled = self.filled.as_mut_slice();
        let starts = self.starts.as_mut_slice();
        while filled[self.first_free] == u64::MAX {
            self.first_free += 1;
        }
        let first_column = if columns.is_empty() {
            0
        } else {
            columns[0] as usize
        };
        let mut word = (from / 64).max(self.first_free.saturating_sub(first_column / 64 + 1));
        let start = loop {
            // A bit of `blocked` is set if the row cannot start at that place in this word.
            let mut blocked = starts[word];
            let mut index = 0;
            while blocked != u64::MAX && index < columns.len() {
                let at = word + columns[index] as usize / 64;
                let shift = columns[index] % 64;
                blocked |= ((filled[at] as u128 | (filled[at + 1] as u128) << 64) >> shift) as u64;
                index += 1;
            }
            if blocked != u64::MAX {
                break word * 64 + blocked.trailing_ones() as usize;
            }
            word += 1;
        };
        bits::insert(starts, start);
        for &column in columns {
            bits::insert(filled, start + column as usize);
        }
        start
    }
}

//! The compressed automaton, read straight from the byte strings of a generated parser.
//!
//! A parser's [`Tables`] is a constant, so the widths and flags here fold away once inlined.

use super::{Nonterminal, Production, State, Terminal};

/// An array of little-endian numbers, each 1, 2 or 4 bytes wide.
#[derive(Clone, Copy)]
pub struct Numbers {
    pub width: u8,
    pub bytes: &'static [u8],
}

impl Numbers {
    #[inline(always)]
    pub(super) fn get(&self, index: u32) -> u32 {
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
    fn pair(&self, index: u32) -> (u32, u32) {
        if self.width == 4 {
            let both = u64::from_le_bytes(self.bytes.as_chunks().0[index as usize]);
            return (both as u32, (both >> 32) as u32);
        }
        let (both, bits) = (
            Numbers {
                width: 2 * self.width,
                bytes: self.bytes,
            }
            .get(index),
            8 * self.width,
        );
        (both & ((1 << bits) - 1), both >> bits)
    }
}

/// A matrix in which a row can be marked as *uniform*: the same in every column.
#[derive(Clone, Copy)]
pub enum Matrix {
    /// Each row takes `stride` cells. The last holds the row's value if it is uniform, and else 0.
    Dense { stride: u32, cells: Numbers },
    /// Packed by row displacement (Tarjan and Yao, 1979).
    Sparse {
        /// A pair for each row: where it starts in `cells`, and its value in the columns that it leaves
        /// out. Only equal rows start at the same place, and only uniform ones at 0.
        rows: Numbers,
        /// Pairs of a column and the value there.
        cells: Numbers,
    },
}

impl Matrix {
    #[inline(always)]
    pub(super) fn get(&self, row: u32, column: u32) -> u32 {
        match self {
            Matrix::Dense { stride, cells } => cells.get(row * stride + column),
            Matrix::Sparse { rows, cells } => {
                let (start, default) = rows.pair(row);
                let (owner, value) = cells.pair(start + column);
                if owner == column {
                    // This keeps the `if` a branch. A processor that guesses it need not wait for the cell to take the default.
                    core::hint::black_box(());
                    value
                } else {
                    default
                }
            }
        }
    }

    #[inline(always)]
    fn uniform(&self, row: u32) -> Option<u32> {
        match self {
            Matrix::Dense { stride, cells } => {
                Some(cells.get(row * stride + stride - 1)).filter(|&value| value != 0)
            }
            Matrix::Sparse { rows, .. } => match rows.pair(row) {
                (0, default) => Some(default),
                _ => None,
            },
        }
    }
}

/// What a state does on a token, as [`Tables::actions`] encodes it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Action(u32);

/// An LR automaton.
///
/// The terminals are the declared tokens in order, then `error`, the end of input, and one for
/// whatever the grammar does not know.
pub struct Tables {
    /// How `expected` lists spell each declared token.
    pub tokens: &'static [&'static str],
    /// The `%eof` token.
    pub eof: Option<Terminal>,
    pub states: u32,
    /// By state and terminal: a state's number to shift to it, `states` to fail, `states + 1` to accept,
    /// and `states + 2 + p` to reduce `p`. A uniform row is that of a state that needs no token.
    pub actions: Matrix,
    /// By nonterminal and state.
    pub gotos: Matrix,
    /// A pair for each production: its left-hand side and its length.
    pub productions: Numbers,
    /// Whether some production is empty.
    pub has_empty: bool,
}

impl Tables {
    #[inline(always)]
    pub(super) fn error_terminal(&self) -> Terminal {
        Terminal::try_from(self.tokens.len()).unwrap_or(Terminal::MAX)
    }

    #[inline(always)]
    pub(super) fn end_terminal(&self) -> Terminal {
        self.error_terminal() + 1
    }

    #[inline(always)]
    pub(super) fn unknown_terminal(&self) -> Terminal {
        self.error_terminal() + 2
    }

    /// The action of a state that needs no token to choose.
    #[inline(always)]
    pub(super) fn only_action(&self, state: State) -> Option<Action> {
        self.actions.uniform(state).map(Action)
    }

    #[inline(always)]
    pub(super) fn action(&self, state: State, terminal: Terminal) -> Action {
        Action(self.actions.get(state, terminal))
    }

    #[inline(always)]
    pub(super) fn goto(&self, state: State, symbol: Nonterminal) -> State {
        self.gotos.get(symbol, state)
    }

    /// The left-hand side and the length of a production.
    #[inline(always)]
    pub(super) fn production(&self, production: Production) -> (Nonterminal, u32) {
        self.productions.pair(production)
    }

    #[inline(always)]
    pub(super) fn shift(&self, action: Action) -> Option<State> {
        if action.0 < self.states {
            Some(action.0)
        } else {
            None
        }
    }

    #[inline(always)]
    pub(super) fn reduction(&self, action: Action) -> Option<Production> {
        action.0.checked_sub(self.states + 2)
    }

    #[inline(always)]
    pub(super) fn fails(&self, action: Action) -> bool {
        action.0 == self.states
    }
}

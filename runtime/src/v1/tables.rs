//! The compressed automaton, read straight from the byte strings of a generated parser.
//!
//! A parser's [`Tables`] is a constant, so the widths and flags here fold away once inlined.

use super::{Nonterminal, Production, State, Terminal};

/// An array of pairs of little-endian numbers, each 1, 2 or 4 bytes wide.
#[derive(Clone, Copy)]
pub struct Pairs {
    pub width: u8,
    pub bytes: &'static [u8],
}

impl Pairs {
    #[inline(always)]
    fn get(&self, index: u32) -> (u32, u32) {
        let index = index as usize;
        match self.width {
            1 => {
                let [a, b] = self.bytes.as_chunks().0[index];
                (a.into(), b.into())
            }
            2 => {
                let [a, b, c, d] = self.bytes.as_chunks().0[index];
                (u16::from_le_bytes([a, b]).into(), u16::from_le_bytes([c, d]).into())
            }
            _ => {
                let [a, b, c, d, e, f, g, h] = self.bytes.as_chunks().0[index];
                (u32::from_le_bytes([a, b, c, d]), u32::from_le_bytes([e, f, g, h]))
            }
        }
    }
}

/// A sparse matrix, packed by row displacement (Tarjan and Yao, 1979).
#[derive(Clone, Copy)]
pub struct Sparse {
    /// For each row, where it starts in `cells` and its value in the columns that it leaves out.
    /// Only equal rows start at the same place.
    pub rows: Pairs,
    /// A column and the value there.
    pub cells: Pairs,
}

impl Sparse {
    #[inline(always)]
    fn get(&self, row: u32, column: u32) -> u32 {
        let (start, default) = self.rows.get(row);
        let (owner, value) = self.cells.get(start + column);
        if owner == column { value } else { default }
    }
}

/// What a state does on a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Shift(State),
    Reduce(Production),
    Accept,
    Fail,
}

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
    /// By state and terminal: 0 fails, 1 accepts, `2 + s` shifts to `s`, and `2 + states + p` reduces
    /// `p`. A row starts at 0 if and only if the state acts without a look at the next token.
    pub actions: Sparse,
    /// By nonterminal and state.
    pub gotos: Sparse,
    /// The left-hand side and the length of each production.
    pub productions: Pairs,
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
        let (start, default) = self.actions.rows.get(state);
        if start == 0 { Some(self.decode(default)) } else { None }
    }

    #[inline(always)]
    pub(super) fn action(&self, state: State, terminal: Terminal) -> Action {
        self.decode(self.actions.get(state, terminal))
    }

    #[inline(always)]
    pub(super) fn goto(&self, state: State, symbol: Nonterminal) -> State {
        self.gotos.get(symbol, state)
    }

    /// The left-hand side and the length of a production.
    #[inline(always)]
    pub(super) fn production(&self, production: Production) -> (Nonterminal, usize) {
        let (symbol, length) = self.productions.get(production);
        (symbol, length as usize)
    }

    #[inline(always)]
    fn decode(&self, code: u32) -> Action {
        if code >= 2 + self.states {
            Action::Reduce(code - 2 - self.states)
        } else if code >= 2 {
            Action::Shift(code - 2)
        } else if code == 1 {
            Action::Accept
        } else {
            Action::Fail
        }
    }
}

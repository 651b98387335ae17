//! The compressed automaton, read straight from the byte strings of a generated parser.
//!
//! A parser's [`Tables`] is a constant, so the widths and flags here fold away once inlined.

use core::marker::PhantomData;

use super::machine::{
    Action, Automaton, Branch, Nonterminal, Production, State, Symbol, Terminal, Wording,
};
pub use super::numbers::Numbers;
use super::vocabulary::Vocabulary;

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
    pub(crate) fn get(&self, row: u32, column: u32) -> u32 {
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

    /// The value of a row that is marked as uniform.
    #[inline(always)]
    fn uniform(&self, row: u32) -> Option<u32> {
        match self {
            Matrix::Dense { stride, cells } => match cells.get(row * stride + stride - 1) {
                0 => None,
                value => Some(value),
            },
            Matrix::Sparse { rows, .. } => match rows.pair(row) {
                (0, default) => Some(default),
                _ => None,
            },
        }
    }
}

/// What every parse needs of an automaton.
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

/// What only messages, the push parser and recovery need. A program that uses none of them leaves it out.
pub struct Details {
    /// By state: the symbol that leads to it.
    pub symbols: Numbers,
    pub nonterminals: &'static [&'static str],
    /// By state: see [`Automaton::distance`].
    pub distances: Numbers,
    /// By token: whether a repair may make it up.
    pub insertable: Numbers,
    /// In the order of their states.
    pub messages: &'static [(State, &'static str)],
}

/// The automaton as the stacks of a fork need it: see [`Automaton::branch`].
pub struct Forks {
    /// As in [`Tables`], but from `first_fork` on a number is that of a fork: its place in `branches`, counted from there.
    pub actions: Matrix,
    pub gotos: Matrix,
    pub first_fork: u32,
    /// The actions of all forks in a row. Each is paired with 1 if it is the last of its fork.
    pub branches: Numbers,
    /// By production: its `%dprec`. It is empty if none has any.
    pub ranks: Numbers,
    /// By nonterminal: whether it has a `%merge`. It is empty if none has.
    pub merged: Numbers,
}

impl Forks {
    const NO_MATRIX: Matrix = Matrix::Dense {
        stride: 0,
        cells: Numbers::NONE,
    };
    const NONE: Forks = Forks {
        actions: Forks::NO_MATRIX,
        gotos: Forks::NO_MATRIX,
        first_fork: 0,
        branches: Numbers::NONE,
        ranks: Numbers::NONE,
        merged: Numbers::NONE,
    };
}

/// What `%lalrpop_recovery` needs: see [`Automaton::is_lookahead`].
pub struct Lookaheads {
    /// By start state and then by state: the number of a row of `sets`.
    pub indices: Numbers,
    /// Rows of whole bytes, with a bit for each terminal.
    pub sets: &'static [u8],
}

/// The constants of a generated parser.
pub trait Tabulated {
    const TABLES: Tables;
    const DETAILS: Details = Details {
        symbols: Numbers::NONE,
        nonterminals: &[],
        distances: Numbers::NONE,
        insertable: Numbers::NONE,
        messages: &[],
    };
    /// See [`Automaton::eof_is_marker`].
    const EOF_IS_MARKER: bool = true;
    /// A row of whole bytes for each state, with a bit for each terminal: see [`Automaton::always_takes`]. Only
    /// state functions gain by it, so it is empty without them.
    const ALWAYS_TAKEN: &'static [u8] = &[];
    /// A byte for each production: see [`Automaton::is_rename`]. It is empty beside state functions, unless
    /// there are forks.
    const RENAMES: &'static [u8] = &[];
    /// See [`Automaton::is_leap`]. Leaps come after the grammar's productions.
    const FIRST_LEAP: Production = Production::MAX;
    const FORKS: Forks = Forks::NONE;
    const LOOKAHEADS: Lookaheads = Lookaheads {
        indices: Numbers::NONE,
        sets: &[],
    };
    const VOCABULARY: Vocabulary = Vocabulary::NONE;
}

/// The automaton of the generated parser `G`. It takes no room, as all that it knows is constant.
pub struct Compiled<G>(PhantomData<fn() -> G>);

impl<G> Default for Compiled<G> {
    #[inline(always)]
    fn default() -> Self {
        Compiled(PhantomData)
    }
}

impl<G> Clone for Compiled<G> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<G> Copy for Compiled<G> {}

impl<G: Tabulated> Compiled<G> {
    /// Looks into rows of whole bytes that have a bit for each terminal.
    #[inline(always)]
    fn has_bit(self, rows: &[u8], row: u32, terminal: Terminal) -> bool {
        let row_length = self.unknown_terminal() / 8 + 1;
        match rows.get((row * row_length + terminal / 8) as usize) {
            Some(byte) => byte & (1 << (terminal % 8)) != 0,
            None => false,
        }
    }

    #[inline(always)]
    fn decode(code: u32) -> Action {
        let states = const { G::TABLES.states };
        if code < states {
            Action::Shift(code)
        } else if code >= states + 2 {
            Action::Reduce(code - (states + 2))
        } else if code == states {
            Action::Fail
        } else {
            Action::Accept
        }
    }
}

impl<G: Tabulated> Wording for Compiled<G> {
    fn symbol_label(&self, symbol: Symbol) -> &'static str {
        if symbol < self.token_count() {
            G::TABLES.tokens[symbol as usize]
        } else if symbol <= self.end_terminal() {
            "error"
        } else {
            G::DETAILS.nonterminals[(symbol - self.end_terminal() - 1) as usize]
        }
    }

    fn deleted_label(&self, terminal: Terminal) -> &'static str {
        if terminal == self.unknown_terminal() {
            "token"
        } else {
            self.symbol_label(terminal)
        }
    }

    fn message(&self, state: State) -> Option<&'static str> {
        let messages = G::DETAILS.messages;
        let index = messages
            .binary_search_by_key(&state, |&(state, _)| state)
            .ok()?;
        Some(messages[index].1)
    }

    fn phrases(&self) -> &'static Vocabulary {
        self.vocabulary()
    }
}

impl<G: Tabulated> Automaton for Compiled<G> {
    const MAY_FORK: bool = G::FORKS.first_fork > 0;

    #[inline(always)]
    #[allow(clippy::cast_possible_truncation)]
    fn token_count(self) -> u32 {
        const { G::TABLES.tokens.len() as u32 }
    }

    fn token_label(&self, terminal: Terminal) -> &str {
        G::TABLES.tokens[terminal as usize]
    }

    #[inline(always)]
    fn eof(self) -> Option<Terminal> {
        const { G::TABLES.eof }
    }

    fn eof_is_marker(self) -> bool {
        G::EOF_IS_MARKER
    }

    #[inline(always)]
    fn action(self, state: State, terminal: Terminal) -> Action {
        Self::decode(const { &G::TABLES }.actions.get(state, terminal))
    }

    #[inline(always)]
    fn branch(self, state: State, terminal: Terminal, index: u32) -> Branch {
        let forks = const { &G::FORKS };
        let mut code = const { G::TABLES.states };
        let mut is_last = 1;
        if Self::MAY_FORK {
            code = forks.actions.get(state, terminal);
            if code >= forks.first_fork {
                (code, is_last) = forks.branches.pair(code - forks.first_fork + index);
            }
        }
        Branch {
            action: Self::decode(code),
            is_last: is_last != 0,
        }
    }

    #[inline(always)]
    fn exact_goto(self, state: State, symbol: Nonterminal) -> State {
        const { &G::FORKS }.gotos.get(symbol, state)
    }

    #[inline(always)]
    fn dynamic_precedence(self, production: Production) -> u32 {
        if !self.has_dynamic_precedence() {
            return 0;
        }
        const { &G::FORKS }.ranks.get(production)
    }

    #[inline(always)]
    fn has_dynamic_precedence(self) -> bool {
        const { !G::FORKS.ranks.bytes.is_empty() }
    }

    #[inline(always)]
    fn merges(self, symbol: Nonterminal) -> bool {
        let merged = &const { &G::FORKS }.merged;
        symbol < merged.len() && merged.get(symbol) != 0
    }

    #[inline(always)]
    fn forced_reduction(self, state: State) -> Option<Production> {
        let tables = const { &G::TABLES };
        let code = tables.actions.uniform(state)?;
        Some(code - (tables.states + 2))
    }

    #[inline(always)]
    fn goto(self, state: State, symbol: Nonterminal) -> State {
        const { &G::TABLES }.gotos.get(symbol, state)
    }

    #[inline(always)]
    fn production(self, production: Production) -> (Nonterminal, u32) {
        const { &G::TABLES }.productions.pair(production)
    }

    #[inline(always)]
    fn has_empty_production(self) -> bool {
        const { G::TABLES.has_empty }
    }

    fn accessing_symbol(self, state: State) -> Symbol {
        const { &G::DETAILS }.symbols.get(state)
    }

    fn can_insert(self, terminal: Terminal) -> bool {
        const { &G::DETAILS }.insertable.get(terminal) != 0
    }

    fn distance(self, state: State) -> u32 {
        const { &G::DETAILS }.distances.get(state)
    }

    fn vocabulary(self) -> &'static Vocabulary {
        const { &G::VOCABULARY }
    }

    #[inline(always)]
    fn is_rename(self, production: Production) -> bool {
        G::RENAMES
            .get(production as usize)
            .is_some_and(|&byte| byte != 0)
    }

    #[inline(always)]
    fn is_leap(self, production: Production) -> bool {
        G::FIRST_LEAP != Production::MAX && production >= G::FIRST_LEAP
    }

    #[inline(always)]
    fn always_takes(self, state: State, terminal: Terminal) -> bool {
        self.has_bit(G::ALWAYS_TAKEN, state, terminal)
    }

    #[inline(always)]
    fn recovers_as_lalrpop(self) -> bool {
        const { !G::LOOKAHEADS.sets.is_empty() }
    }

    fn is_lookahead(self, start: State, state: State, terminal: Terminal) -> bool {
        let Lookaheads { indices, sets } = const { &G::LOOKAHEADS };
        self.has_bit(
            sets,
            indices.get(start * G::TABLES.states + state),
            terminal,
        )
    }
}

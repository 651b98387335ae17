//! Bounds that turn a grammar which would exhaust time, memory or the stack into a quick error.

use super::diagnostic::Diagnostic;
use super::source::Span;

/// A bound on the size of a grammar. The defaults are far above what real grammars need.
///
/// ```
/// let mut options = trilith::Options::default();
/// options.set_limit(trilith::Limit::States, 2_000_000);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes in one file.
    FileSize,
    /// Levels of arguments within arguments, and of `%inline` rules within `%inline` rules.
    Nesting,
    /// Symbols in one call, such as `list(pair(A, B))`, once its parameters are filled in.
    CallSize,
    /// Nonterminals that are made from rules with parameters, and those in one derivation of the empty word.
    Expansion,
    /// Symbols that inlining adds to the grammar.
    Inlining,
    /// States of the automaton.
    States,
    /// Bytes of the transitions and the lookahead sets of the automaton.
    Automaton,
    /// Bytes of the lexer's DFA, and of the work of building it.
    Lexer,
    /// Symbols and cells in one dump, table or list of sentences.
    Output,
    /// Rules within rules in the input of a parser made by [`Backend::Ll1`](crate::Backend::Ll1).
    Depth,
}

/// Each limit with its name on the command line, its unit, its default, and the most that it can be.
pub const TABLE: [(Limit, &str, &str, usize, usize); 10] = [
    (Limit::FileSize, "file-size", "bytes", 8 << 20, 1 << 30),
    // The reader of `.mly` files stops at 2,000 levels, which the stack has room for.
    (Limit::Nesting, "nesting", "levels", 200, 1_900),
    (Limit::CallSize, "call-size", "symbols", 1_000, 1 << 30),
    (
        Limit::Expansion,
        "expansion",
        "nonterminals",
        100_000,
        1 << 30,
    ),
    (
        Limit::Inlining,
        "inlining",
        "added symbols",
        1_000_000,
        1 << 30,
    ),
    (Limit::States, "states", "states", 250_000, 1 << 30),
    (
        Limit::Automaton,
        "automaton",
        "bytes",
        384 << 20,
        usize::MAX,
    ),
    (Limit::Lexer, "lexer", "bytes", 8 << 20, 1 << 30),
    (
        Limit::Output,
        "output",
        "symbols and cells",
        64_000_000,
        usize::MAX,
    ),
    (Limit::Depth, "depth", "levels", 2_000, 1 << 30),
];

#[derive(Clone, Copy, Debug)]
pub struct Limits([usize; TABLE.len()]);

impl Default for Limits {
    fn default() -> Limits {
        Limits(TABLE.map(|(_, _, _, default, _)| default))
    }
}

impl Limits {
    #[inline(always)]
    pub fn get(&self, limit: Limit) -> usize {
        self.0[limit as usize]
    }

    pub fn set(&mut self, limit: Limit, value: usize) {
        self.0[limit as usize] = value.min(TABLE[limit as usize].4);
    }

    /// Names a limit and says how to raise it.
    pub fn describe(&self, limit: Limit) -> String {
        let ((_, name, unit, _, most), value) = (TABLE[limit as usize], self.get(limit));
        if value == most {
            return format!("the limit is {value} {unit}, and cannot be raised further");
        }
        format!(
            "the limit is {value} {unit}; `--limit {name}=N` raises it, as does `Config::limit(Limit::{limit:?}, N)`"
        )
    }

    pub fn exceeded(&self, limit: Limit, span: Span, message: &str) -> Diagnostic {
        Diagnostic::error(span, message).note(self.describe(limit))
    }
}

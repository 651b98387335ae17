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

#[derive(Clone, Copy)]
pub struct Description {
    pub limit: Limit,
    /// Its name on the command line.
    pub name: &'static str,
    unit: &'static str,
    pub default: usize,
    /// The most that it can be raised to.
    most: usize,
}

/// Every limit, in the order of the enum.
pub const TABLE: [Description; 10] = [
    Description {
        limit: Limit::FileSize,
        name: "file-size",
        unit: "bytes",
        default: 8 << 20,
        most: 1 << 30,
    },
    Description {
        limit: Limit::Nesting,
        name: "nesting",
        unit: "levels",
        default: 200,
        // The reader of `.mly` files stops at 2,000 levels, which the stack has room for.
        most: 1_900,
    },
    Description {
        limit: Limit::CallSize,
        name: "call-size",
        unit: "symbols",
        default: 1_000,
        most: 1 << 30,
    },
    Description {
        limit: Limit::Expansion,
        name: "expansion",
        unit: "nonterminals",
        default: 100_000,
        most: 1 << 30,
    },
    Description {
        limit: Limit::Inlining,
        name: "inlining",
        unit: "added symbols",
        default: 1_000_000,
        most: 1 << 30,
    },
    Description {
        limit: Limit::States,
        name: "states",
        unit: "states",
        default: 250_000,
        most: 1 << 30,
    },
    Description {
        limit: Limit::Automaton,
        name: "automaton",
        unit: "bytes",
        default: 384 << 20,
        most: usize::MAX,
    },
    Description {
        limit: Limit::Lexer,
        name: "lexer",
        unit: "bytes",
        default: 8 << 20,
        most: 1 << 30,
    },
    Description {
        limit: Limit::Output,
        name: "output",
        unit: "symbols and cells",
        default: 64_000_000,
        most: usize::MAX,
    },
    Description {
        limit: Limit::Depth,
        name: "depth",
        unit: "levels",
        default: 2_000,
        most: 1 << 30,
    },
];

/// The value of each limit.
#[derive(Clone, Copy, Debug)]
pub struct Limits([usize; TABLE.len()]);

impl Default for Limits {
    fn default() -> Limits {
        Limits(TABLE.map(|description| description.default))
    }
}

impl Limits {
    #[inline(always)]
    pub fn get(&self, limit: Limit) -> usize {
        self.0[limit as usize]
    }

    pub fn set(&mut self, limit: Limit, value: usize) {
        self.0[limit as usize] = value.min(TABLE[limit as usize].most);
    }

    /// Names a limit and says how to raise it.
    pub fn describe(&self, limit: Limit) -> String {
        let Description {
            name, unit, most, ..
        } = TABLE[limit as usize];
        let value = self.get(limit);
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

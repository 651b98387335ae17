//! Bounds that turn a grammar which would exhaust time, memory or the stack into a quick error.
//! `docs/grammar.md` lists them.

/// Bytes in one grammar file.
pub const FILE_SIZE: usize = 64 << 20;
/// Levels of arguments within arguments, and of `%inline` rules within `%inline` rules.
pub const NESTING: usize = 100;
/// Symbols in one application, such as `list(pair(A, B))`, once its parameters are filled in.
pub const APPLICATION_SIZE: usize = 1_000;
/// Nonterminals that expansion may make from rules with parameters.
pub const INSTANCES: usize = 100_000;
/// Productions that inlining may make from one production.
pub const INLINED_PRODUCTIONS: usize = 20_000;
/// Symbols that inlining may add to the whole grammar.
pub const INLINED_SYMBOLS: usize = 5_000_000;
/// States of an automaton.
pub const STATES: usize = 500_000;

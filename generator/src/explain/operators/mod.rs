//! What is an operator in a grammar, and how tightly it binds by convention.
//!
//! `families` finds operands through wrappers and chains of rules, so that all of these have the same two operators:
//!
//! ```text
//! expr: expr "+" expr | "-" expr | ID
//! expr: spanned(kind)             kind: expr "+" expr | "-" expr | ID
//! expr: binary | unary | ID       binary: expr "+" expr       unary: "-" expr
//! ```
//!
//! `spelling` tells what a token stands for, `convention` has the order that languages give to those, and `ranking`
//! applies that to the tokens and the productions of one grammar.

mod convention;
mod families;
mod ranking;
mod spelling;

pub use convention::Rank;
pub use families::Families;
pub use ranking::Ranking;

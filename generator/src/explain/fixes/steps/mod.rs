//! The kinds of edit that a fix is made of. Each looks at a grammar and proposes a step, which has yet to be tried.
//!
//! A step keeps the type and the value of every symbol that an action can see, or has a caveat that says what changes.

pub mod anonymous;
pub mod equal;
pub mod forking;
pub mod inlining;
pub mod library;
pub mod lists;
pub mod operands;
pub mod precedence;
pub mod recursion;
pub mod table;
pub mod tokens;

//! The source gives the parser its tokens: from an iterator, from `feed`, or from the built-in lexer.

pub mod lexer;
pub mod streams;

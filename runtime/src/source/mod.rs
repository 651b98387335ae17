//! The source gives the parser its tokens: from an iterator or from `feed`. The built-in lexer is one too.

pub mod buffered;
pub mod mendable;
pub mod streams;
pub mod upcoming;

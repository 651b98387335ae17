//! What people work out on paper about a grammar. Precedence plays no part here.

pub mod classes;
pub mod lookahead;
pub mod rounds;
pub mod structure;

//! The error of a `%glr` parser for text that it can read in more than one way.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display};
use core::ops::Range;

use crate::automaton::machine::Production;

/// Some text has two parses, and neither `%dprec` nor `%merge` settles which counts.
///
/// It is the error type of a `%glr` grammar that has no `%error`. Any other must convert from it, as `String`,
/// `&'static str` and `Box<dyn Error>` do:
///
/// ```
/// use trilith_runtime::Ambiguity;
///
/// struct MyError(String);
///
/// impl From<Ambiguity> for MyError {
///     fn from(ambiguity: Ambiguity) -> Self {
///         MyError(ambiguity.to_string())
///     }
/// }
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
// In a standalone parser within a private module, only its conversions are in reach.
#[allow(unnameable_types)]
pub struct Ambiguity<L = usize> {
    /// From the first token of the phrase to the last.
    pub span: Range<L>,
    /// The top productions of two parses, as in `expr -> expr "+" expr`. They are the same if the parses divide the text
    /// differently. There are none if the parser has given up at its limit on the work of a fork.
    pub productions: Vec<&'static str>,
}

/// `names` has the name of each production of the grammar.
pub fn new_ambiguity<L>(
    span: Range<L>,
    productions: Option<[Production; 2]>,
    names: &[&'static str],
) -> Ambiguity<L> {
    let productions = productions.iter().flatten();
    Ambiguity {
        span,
        productions: productions.map(|&number| names[number as usize]).collect(),
    }
}

impl<L: Debug> Display for Ambiguity<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "the input at {:?} ", self.span)?;
        match self.productions[..] {
            [first, second] if first == second => {
                write!(formatter, "is ambiguous: it is `{first}` in two ways")
            }
            [first, second] => write!(
                formatter,
                "is ambiguous: it is `{first}` and also `{second}`"
            ),
            _ => write!(
                formatter,
                "can be read in too many ways: it passes the limit on the work of one fork"
            ),
        }
    }
}

impl<L: Debug> core::error::Error for Ambiguity<L> {}

impl<L: Debug> From<Ambiguity<L>> for String {
    fn from(ambiguity: Ambiguity<L>) -> String {
        ambiguity.to_string()
    }
}

impl<L> From<Ambiguity<L>> for &'static str {
    fn from(_: Ambiguity<L>) -> &'static str {
        "the input is ambiguous"
    }
}

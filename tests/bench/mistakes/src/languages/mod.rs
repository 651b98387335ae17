//! What the measurement needs to know of a language and its parser.

mod java;
mod lua;
mod python;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

pub use python::PYTHON;

pub const ALL: [&Language; 3] = [&java::JAVA, &lua::LUA, &PYTHON];

pub struct Language {
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    pub blocks: Option<Blocks>,
    /// Whether a statement must end with `;`.
    pub has_semicolons: bool,
    /// Gives the tokens of a text, if it is valid.
    pub tokens: fn(&str) -> Option<Vec<Token>>,
    /// Parses a text and does no more. This is what is timed.
    pub parse: fn(&str),
    pub diagnose: fn(&str) -> Diagnosis,
}

/// The tokens around a block, in a language that has such tokens.
pub struct Blocks {
    pub starts: &'static [&'static str],
    pub end: &'static str,
}

pub struct Token {
    pub kind: Kind,
    pub role: Role,
    pub span: Range<usize>,
}

/// The kind of a token, in any language.
#[derive(Clone, Copy, PartialEq)]
pub struct Kind(u64);

impl Kind {
    fn of(kind: impl Hash) -> Kind {
        let mut hasher = DefaultHasher::new();
        kind.hash(&mut hasher);
        Kind(hasher.finish())
    }
}

/// What decides the mistakes that can be made at a token.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Name,
    Keyword,
    String,
    Other,
    /// No mistake is seeded here: it is a token of the layout, or part of an f-string.
    Untouched,
}

impl Role {
    /// The role of a token that is not a name.
    fn of(text: &str) -> Role {
        if text.ends_with(['"', '\'']) {
            Role::String
        } else if text.bytes().all(|byte| byte.is_ascii_alphabetic()) {
            Role::Keyword
        } else {
            Role::Other
        }
    }
}

/// What a parser makes of a broken text.
pub struct Diagnosis {
    pub errors: usize,
    /// All errors as a user sees them, in a file that is called [`FILE_NAME`].
    pub rendered: String,
    /// The tokens after all repairs, if they can be told.
    pub repaired: Option<Vec<Kind>>,
}

const FILE_NAME: &str = "input";

impl Diagnosis {
    /// The line that the first error names in its ` --> file:line:column`.
    pub fn first_line(&self) -> Option<usize> {
        let (_, place) = self.rendered.split_once(&format!("--> {FILE_NAME}:"))?;
        place.split(':').next()?.parse().ok()
    }
}

fn kinds(tokens: Vec<Token>) -> Vec<Kind> {
    tokens.iter().map(|token| token.kind).collect()
}

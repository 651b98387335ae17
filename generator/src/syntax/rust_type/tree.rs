//! The data of a parsed type, and the way back from it to tokens.

use std::rc::Rc;

use super::tokens::{Kind, Opaque, Token};

/// A Rust type. Two are equal if they are written alike, apart from white space, comments and
/// optional punctuation. A clone shares its parts with the original.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum RustType {
    /// As in `&'a mut T`.
    Reference(Rc<Reference>),
    /// As in `std::vec::Vec<T>`.
    Path(Rc<Path>),
    /// As in `(A, B)`, `(A,)` and `()`.
    Tuple(Rc<[RustType]>),
    /// A generic argument such as `'a`, with its quote.
    Lifetime(Rc<str>),
    /// The type of the `error` token: an `ErrorRecovery` whose arguments only code generation knows.
    Recovery,
    /// Anything else, such as `dyn Trait`, `fn(A)`, `[T; 4]`, `m!()` or `<T as Trait>::Item`.
    Opaque(Rc<Opaque>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reference {
    /// With its quote. It is `None` for both `&T` and `&'_ T`.
    pub lifetime: Option<Rc<str>>,
    pub mutable: bool,
    pub target: RustType,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Path {
    /// Whether it starts with `::`.
    pub global: bool,
    /// There is at least one.
    pub segments: Vec<Segment>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Segment {
    pub name: Rc<str>,
    pub arguments: Vec<RustType>,
}

impl RustType {
    pub(super) fn tokens(&self) -> Vec<Token<'_>> {
        let mut tokens = Vec::new();
        self.push_tokens(&mut tokens);
        tokens
    }

    pub(super) fn push_tokens<'a>(&'a self, tokens: &mut Vec<Token<'a>>) {
        match self {
            RustType::Reference(reference) => {
                tokens.push(Token::mark("&"));
                if let Some(lifetime) = &reference.lifetime {
                    tokens.push(Token::new(Kind::Lifetime, lifetime));
                }
                if reference.mutable {
                    tokens.push(Token::new(Kind::Word, "mut"));
                }
                reference.target.push_tokens(tokens);
            }
            RustType::Path(path) => {
                for (index, segment) in path.segments.iter().enumerate() {
                    if index > 0 || path.global {
                        tokens.push(Token::mark("::"));
                    }
                    tokens.push(Token::new(Kind::Word, &segment.name));
                    if !segment.arguments.is_empty() {
                        tokens.push(Token::mark("<"));
                        push_list(&segment.arguments, tokens);
                        tokens.push(Token::mark(">"));
                    }
                }
            }
            RustType::Tuple(parts) => {
                tokens.push(Token::mark("("));
                push_list(parts, tokens);
                if parts.len() == 1 {
                    tokens.push(Token::mark(","));
                }
                tokens.push(Token::mark(")"));
            }
            RustType::Lifetime(name) => tokens.push(Token::new(Kind::Lifetime, name)),
            RustType::Recovery => tokens.push(Token::RECOVERY),
            RustType::Opaque(opaque) => opaque.push_tokens(tokens),
        }
    }

    /// A bound on the levels that a parser of its tokens would descend.
    pub(super) fn depth_bound(&self) -> usize {
        match self {
            RustType::Reference(reference) => 1 + reference.target.depth_bound(),
            RustType::Path(path) => {
                let mut depth = 0;
                for segment in &path.segments {
                    depth = depth.max(deepest(&segment.arguments));
                }
                1 + depth
            }
            RustType::Tuple(parts) => 1 + deepest(parts),
            RustType::Lifetime(_) | RustType::Recovery => 1,
            RustType::Opaque(opaque) => 1 + opaque.token_count(),
        }
    }
}

fn push_list<'a>(types: &'a [RustType], tokens: &mut Vec<Token<'a>>) {
    for (index, ty) in types.iter().enumerate() {
        if index > 0 {
            tokens.push(Token::mark(","));
        }
        ty.push_tokens(tokens);
    }
}

fn deepest(types: &[RustType]) -> usize {
    let mut depth = 0;
    for ty in types {
        depth = depth.max(ty.depth_bound());
    }
    depth
}

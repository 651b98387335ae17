//! Rust types as structure.
//!
//! A type is parsed as far as the generator needs: references, paths with their arguments, tuples and
//! lifetimes. The rest is kept as opaque tokens. Nothing is checked, since rustc does that when it
//! compiles the parser.
//!
//! Each type has one form, whether it was parsed or put together from others, so `==` compares types.
//! That form has at most `parser::DEEPEST` levels, so a function may recurse over it.

mod lifetimes;
mod parser;
#[cfg(test)]
mod tests;
mod tokens;
mod tree;

use std::rc::Rc;

use tokens::{Kind, Token};
pub use tree::RustType;
use tree::{Path, Reference, Segment};

impl RustType {
    /// Parses any text. What is not a known form of type is opaque.
    pub fn parse(code: &str) -> RustType {
        parser::parse(&tokens::read(code))
    }

    pub fn unit() -> RustType {
        RustType::Tuple(Rc::new([]))
    }

    pub fn tuple(parts: Vec<RustType>) -> RustType {
        RustType::Tuple(parts.into()).with_bounded_depth()
    }

    /// The path through `modules` to `name`, with these generic arguments.
    pub fn path(modules: &[&str], name: &str, arguments: Vec<RustType>) -> RustType {
        let mut segments = Vec::new();
        for &module in modules {
            segments.push(Segment {
                name: module.into(),
                arguments: Vec::new(),
            });
        }
        segments.push(Segment {
            name: name.into(),
            arguments,
        });
        let path = Path {
            global: false,
            segments,
        };
        RustType::Path(Rc::new(path)).with_bounded_depth()
    }

    /// Writes it as Rust on one line, with `recovery` for the type of the `error` token.
    pub fn to_rust(&self, recovery: &str) -> String {
        tokens::write(&self.tokens(), recovery)
    }

    pub fn is_unit(&self) -> bool {
        matches!(self, RustType::Tuple(parts) if parts.is_empty())
    }

    /// Whether it uses the generic parameter `name`, which may be a type, a constant or a lifetime.
    pub fn mentions(&self, name: &str) -> bool {
        let tokens = self.tokens();
        (0..tokens.len())
            .any(|index| tokens[index].text == name && tokens::stands_alone(&tokens, index))
    }

    /// Whether it has a path that starts at the generic parameter `name`, as `T::Item` does.
    pub fn projects_from(&self, name: &str) -> bool {
        let tokens = self.tokens();
        (1..tokens.len()).any(|index| {
            tokens[index].text == "::"
                && tokens[index - 1].text == name
                && tokens::stands_alone(&tokens, index - 1)
        })
    }

    /// Whether the type of the `error` token is a part of it.
    pub fn has_recovery(&self) -> bool {
        self.tokens()
            .iter()
            .any(|token| token.kind == Kind::Recovery)
    }

    pub fn token_count(&self) -> usize {
        self.tokens().len()
    }

    /// Its keywords, its literals, and the first segment of each of its paths.
    pub fn first_words(&self) -> Vec<&str> {
        let tokens = self.tokens();
        let mut words = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            let continues_path = index >= 2
                && tokens[index - 1].text == "::"
                && (tokens[index - 2].kind == Kind::Word || tokens[index - 2].text == ">")
                && !matches!(tokens[index - 2].text, "mut" | "as");
            if token.kind == Kind::Word && !continues_path {
                words.push(token.text);
            }
        }
        words
    }

    /// Replaces the largest parts, up to the whole, for which `lookup` gives a type. Opaque types have no parts.
    pub fn replace_parts(&self, lookup: &dyn Fn(&RustType) -> Option<RustType>) -> RustType {
        if let Some(replacement) = lookup(self) {
            return replacement;
        }
        match self {
            RustType::Reference(reference) => {
                let mut reference = Reference::clone(reference);
                reference.target = reference.target.replace_parts(lookup);
                RustType::Reference(Rc::new(reference))
            }
            RustType::Path(path) => {
                let mut path = Path::clone(path);
                for segment in &mut path.segments {
                    for argument in &mut segment.arguments {
                        *argument = argument.replace_parts(lookup);
                    }
                }
                RustType::Path(Rc::new(path))
            }
            RustType::Tuple(parts) => RustType::Tuple(
                parts
                    .iter()
                    .map(|part| part.replace_parts(lookup))
                    .collect(),
            ),
            RustType::Lifetime(_) | RustType::Recovery | RustType::Opaque(_) => self.clone(),
        }
    }

    /// For a path, its text without any generic arguments: `a::B` for `a::B<T>`.
    pub fn path_without_arguments(&self) -> Option<String> {
        let RustType::Path(path) = self else {
            return None;
        };
        let mut text = String::new();
        for segment in &path.segments {
            if path.global || !text.is_empty() {
                text.push_str("::");
            }
            text.push_str(&segment.name);
        }
        Some(text)
    }

    /// The part of a tuple at `index`.
    pub fn field(&self, index: usize) -> Option<RustType> {
        match self {
            RustType::Tuple(parts) => parts.get(index).cloned(),
            RustType::Opaque(_) => parser::tuple_field(&self.tokens(), index),
            _ => None,
        }
    }

    /// Replaces each generic name for which `lookup` gives a type. `lookup` is asked from left to
    /// right, and its first error is returned.
    pub fn substitute<E>(
        &self,
        lookup: &mut impl FnMut(&str) -> Result<Option<RustType>, E>,
    ) -> Result<RustType, E> {
        Ok(self.replace_names(lookup)?.with_bounded_depth())
    }

    /// As `substitute`, but the result may be up to twice as deep as a type should be.
    fn replace_names<E>(
        &self,
        lookup: &mut impl FnMut(&str) -> Result<Option<RustType>, E>,
    ) -> Result<RustType, E> {
        match self {
            RustType::Reference(reference) => {
                let mut reference = Reference::clone(reference);
                reference.target = reference.target.replace_names(lookup)?;
                Ok(RustType::Reference(Rc::new(reference)))
            }
            RustType::Path(path) => {
                let first = &path.segments[0];
                if !path.global
                    && let Some(replacement) = lookup(&first.name)?
                {
                    if path.segments.len() == 1 && first.arguments.is_empty() {
                        return Ok(replacement);
                    }
                    return self.replace_tokens(lookup);
                }
                let mut path = Path::clone(path);
                for segment in &mut path.segments {
                    for argument in &mut segment.arguments {
                        *argument = argument.replace_names(lookup)?;
                    }
                }
                Ok(RustType::Path(Rc::new(path)))
            }
            RustType::Tuple(parts) => {
                let mut replaced = Vec::new();
                for part in parts.iter() {
                    replaced.push(part.replace_names(lookup)?);
                }
                Ok(RustType::Tuple(replaced.into()))
            }
            RustType::Lifetime(_) | RustType::Recovery => Ok(self.clone()),
            RustType::Opaque(_) => self.replace_tokens(lookup),
        }
    }

    /// Substitutes where the structure does not help. `X::Item` becomes `<Vec<u8>>::Item`.
    fn replace_tokens<E>(
        &self,
        lookup: &mut impl FnMut(&str) -> Result<Option<RustType>, E>,
    ) -> Result<RustType, E> {
        let tokens = self.tokens();
        let mut replacements = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            let is_name = token.kind == Kind::Word && tokens::stands_alone(&tokens, index);
            replacements.push(if is_name { lookup(token.text)? } else { None });
        }
        let mut replaced = Vec::new();
        for (index, replacement) in replacements.iter().enumerate() {
            let starts_path = tokens.get(index + 1).is_some_and(|next| next.text == "::");
            match replacement {
                Some(ty) if starts_path => {
                    replaced.push(Token::mark("<"));
                    ty.push_tokens(&mut replaced);
                    replaced.push(Token::mark(">"));
                }
                Some(ty) => ty.push_tokens(&mut replaced),
                None => replaced.push(tokens[index]),
            }
        }
        Ok(parser::parse(&replaced))
    }

    /// Gives a type that was put together the form that parsing it would give.
    fn with_bounded_depth(self) -> RustType {
        if self.depth_bound() <= parser::DEEPEST {
            return self;
        }
        parser::parse(&self.tokens())
    }
}

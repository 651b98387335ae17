//! Tokens in, a `RustType` out, by recursive descent.
//!
//! The parser never fails. Where it meets a form that it does not know, it goes back to the start of
//! the innermost type, and keeps that type's tokens as they are. So `Vec<[u8; 4]>` is a path with one
//! opaque argument.

use std::rc::Rc;

use super::tokens::{Kind, Opaque, Token};
use super::tree::{Path, Reference, RustType, Segment};

/// A type with more levels is opaque as a whole. That bounds every recursion over a type.
pub const DEEPEST: usize = 64;

/// The keywords that start a type which is not a path.
const KEYWORDS: [&str; 6] = ["dyn", "impl", "fn", "for", "unsafe", "extern"];

pub fn parse(tokens: &[Token<'_>]) -> RustType {
    let mut parser = Parser::new(tokens);
    let ty = parser.ty(1);
    if parser.too_deep || parser.position < tokens.len() {
        return opaque(tokens);
    }
    ty
}

/// The part at `index` of a tuple, even of one that is too deep to be parsed as a whole.
pub fn tuple_field(tokens: &[Token<'_>], index: usize) -> Option<RustType> {
    let mut parser = Parser::new(tokens);
    parser.expect("(")?;
    for _ in 0..index {
        parser.skip_type();
        parser.expect(",")?;
    }
    let field = parser.skip_type();
    if field.is_empty() {
        return None;
    }
    Some(parse(field))
}

fn opaque(tokens: &[Token<'_>]) -> RustType {
    RustType::Opaque(Rc::new(Opaque::new(tokens)))
}

/// A method that returns `None` has met a form that it does not know.
struct Parser<'a> {
    tokens: &'a [Token<'a>],
    position: usize,
    too_deep: bool,
}

impl<'a> Parser<'a> {
    fn new(tokens: &'a [Token<'a>]) -> Parser<'a> {
        Parser {
            tokens,
            position: 0,
            too_deep: false,
        }
    }

    fn peek(&self) -> Option<Token<'a>> {
        self.tokens.get(self.position).copied()
    }

    fn at(&self, text: &str) -> bool {
        self.peek().is_some_and(|token| token.text == text)
    }

    /// Moves past the next token if it is `text`.
    fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        if found {
            self.position += 1;
        }
        found
    }

    fn expect(&mut self, text: &str) -> Option<()> {
        self.eat(text).then_some(())
    }

    /// Moves past the next token if it is of this kind, and returns its text.
    fn take(&mut self, kind: Kind) -> Option<&'a str> {
        let token = self.peek().filter(|token| token.kind == kind)?;
        self.position += 1;
        Some(token.text)
    }

    fn at_end_of_type(&self) -> bool {
        self.peek()
            .is_none_or(|token| matches!(token.text, "," | ")" | ">"))
    }

    fn ty(&mut self, depth: usize) -> RustType {
        if depth > DEEPEST {
            // Nothing is left to read, so every caller returns at once.
            self.too_deep = true;
            self.position = self.tokens.len();
        }
        let start = self.position;
        match self.known_form(depth) {
            Some(ty) if self.at_end_of_type() => ty,
            _ if self.too_deep => opaque(&[]),
            _ => {
                self.position = start;
                opaque(self.skip_type())
            }
        }
    }

    fn known_form(&mut self, depth: usize) -> Option<RustType> {
        if let Some(name) = self.take(Kind::Lifetime) {
            Some(RustType::Lifetime(name.into()))
        } else if self.take(Kind::Recovery).is_some() {
            Some(RustType::Recovery)
        } else if self.eat("&") {
            Some(self.reference(depth))
        } else if self.eat("(") {
            self.tuple(depth)
        } else {
            self.path(depth)
        }
    }

    fn reference(&mut self, depth: usize) -> RustType {
        let lifetime = self.take(Kind::Lifetime).filter(|&name| name != "'_");
        let mutable = self.eat("mut");
        RustType::Reference(Rc::new(Reference {
            lifetime: lifetime.map(Rc::from),
            mutable,
            target: self.ty(depth + 1),
        }))
    }

    fn tuple(&mut self, depth: usize) -> Option<RustType> {
        let parts = self.list(")", depth)?;
        let ends_in_comma = self.tokens[self.position - 2].text == ",";
        if parts.len() == 1 && !ends_in_comma {
            // These parentheses only group, as in `&(dyn A + B)`.
            return None;
        }
        Some(RustType::Tuple(parts.into()))
    }

    fn path(&mut self, depth: usize) -> Option<RustType> {
        let global = self.eat("::");
        let mut segments = Vec::new();
        loop {
            let name = self.take(Kind::Word)?;
            let is_literal = name.starts_with(|first: char| first.is_ascii_digit())
                || name.ends_with(['"', '\'']);
            if is_literal || KEYWORDS.contains(&name) {
                return None;
            }
            let mut continues = self.eat("::");
            let mut arguments = Vec::new();
            if self.eat("<") {
                arguments = self.list(">", depth)?;
                continues = self.eat("::");
            }
            segments.push(Segment {
                name: name.into(),
                arguments,
            });
            if !continues {
                return Some(RustType::Path(Rc::new(Path { global, segments })));
            }
        }
    }

    /// Reads types with commas between them, and the `closing` bracket after them.
    fn list(&mut self, closing: &str, depth: usize) -> Option<Vec<RustType>> {
        let mut types = Vec::new();
        while !self.eat(closing) {
            if self.at_end_of_type() {
                return None;
            }
            types.push(self.ty(depth + 1));
            if !self.at(closing) {
                self.expect(",")?;
            }
        }
        Some(types)
    }

    /// Moves to the comma or bracket that ends this type, and returns the tokens before it.
    fn skip_type(&mut self) -> &'a [Token<'a>] {
        let start = self.position;
        let mut brackets = 0;
        let mut angles = 0;
        while let Some(token) = self.peek() {
            if brackets == 0 && angles == 0 && self.at_end_of_type() {
                break;
            }
            // Inside other brackets, `<` and `>` may be operators.
            match token.text {
                "(" | "[" | "{" => brackets += 1,
                ")" | "]" | "}" => brackets -= 1,
                "<" if brackets == 0 => angles += 1,
                ">" if brackets == 0 => angles -= 1,
                _ => {}
            }
            self.position += 1;
        }
        &self.tokens[start..self.position]
    }
}

//! A type as a flat list of tokens, which is how the parts with no structure are kept and written.

use std::hash::{Hash, Hasher};

use crate::syntax::rust;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// An identifier, a keyword or a literal.
    Word,
    Lifetime,
    Mark,
    /// The whole type of the `error` token. It has no text.
    Recovery,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// Within an expression or the arguments of a macro, whether the user left a space before it. There, a space
    /// can tell two operators from one.
    pub spaced: Option<bool>,
}

impl<'a> Token<'a> {
    pub const RECOVERY: Token<'static> = Token::new(Kind::Recovery, "");

    pub const fn new(kind: Kind, text: &'a str) -> Token<'a> {
        Token {
            kind,
            text,
            spaced: None,
        }
    }

    pub const fn mark(text: &'a str) -> Token<'a> {
        Token::new(Kind::Mark, text)
    }
}

/// Splits Rust code into tokens, and leaves out its comments.
pub fn read(code: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut depth = 0;
    // The depth of the brackets around an expression that has begun.
    let mut expression_depth = None;
    let mut end = 0;
    for token in rust::tokens(code) {
        let kind = match token.kind {
            rust::Kind::Word | rust::Kind::Literal => Kind::Word,
            rust::Kind::Lifetime => Kind::Lifetime,
            rust::Kind::Mark | rust::Kind::Comment => Kind::Mark,
        };
        let follows_bang = tokens
            .last()
            .is_some_and(|last: &Token<'_>| last.text == "!");
        tokens.push(Token {
            kind,
            text: token.text,
            spaced: expression_depth.map(|_| token.start > end),
        });
        end = token.end();
        depth += token.nesting();
        if expression_depth.is_some_and(|start| depth < start) {
            expression_depth = None;
        }
        if matches!(token.text, ";" | "{") || follows_bang && token.nesting() > 0 {
            expression_depth.get_or_insert(depth);
        }
    }
    tokens
}

/// Writes tokens on one line, with `recovery` for the type of the `error` token.
pub fn write(tokens: &[Token<'_>], recovery: &str) -> String {
    let mut text = String::new();
    for (index, &token) in tokens.iter().enumerate() {
        if index > 0 && needs_space(tokens[index - 1], token) {
            text.push(' ');
        }
        match token.kind {
            Kind::Recovery => text.push_str(recovery),
            _ => text.push_str(token.text),
        }
    }
    text
}

/// Spaces go where rustfmt would put them in a type. In an expression they stay where they were.
fn needs_space(left: Token<'_>, right: Token<'_>) -> bool {
    if left.kind != Kind::Mark && right.kind != Kind::Mark {
        return true;
    }
    if let Some(spaced) = right.spaced {
        return spaced;
    }
    match (left.text, right.text) {
        (_, "," | ";" | ":" | ")" | "]" | ">") => false,
        ("," | ";" | ":" | "->" | "+" | "=", _) | (_, "->" | "+" | "=") => true,
        ("mut" | "const" | "dyn" | "impl" | "as", _) => true,
        // Joined, these would be a comment, another operator or a reserved prefix.
        ("/", "*" | "/") | ("<", "-") | (_, "#") => true,
        (">" | ")" | "]", _) => right.kind != Kind::Mark,
        _ => left.kind == Kind::Lifetime,
    }
}

/// Whether the token at `index` could name a generic parameter. The `T` of `module::T` could not.
pub fn stands_alone(tokens: &[Token<'_>], index: usize) -> bool {
    index == 0 || tokens[index - 1].text != "::"
}

/// The tokens of a type whose structure is not needed. White space and comments never
/// make two types differ.
#[derive(Debug)]
pub struct Opaque {
    /// The texts of the tokens, with nothing between them.
    joined: String,
    /// The kind of each token, and the length of its text.
    layout: Vec<(Kind, u32)>,
    /// The `spaced` of each token.
    spacing: Vec<Option<bool>>,
}

impl PartialEq for Opaque {
    fn eq(&self, other: &Opaque) -> bool {
        self.joined == other.joined && self.layout == other.layout
    }
}

impl Eq for Opaque {}

impl Hash for Opaque {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.joined.hash(hasher);
    }
}

impl Opaque {
    pub fn new(tokens: &[Token<'_>]) -> Opaque {
        let mut joined = String::new();
        let mut layout = Vec::with_capacity(tokens.len());
        for token in tokens {
            joined.push_str(token.text);
            // The limit on the size of a file keeps a token far below 4 GB.
            layout.push((token.kind, token.text.len() as u32));
        }
        let spacing = tokens.iter().map(|token| token.spaced).collect();
        Opaque {
            joined,
            layout,
            spacing,
        }
    }

    pub fn token_count(&self) -> usize {
        self.layout.len()
    }

    pub fn push_tokens<'a>(&'a self, tokens: &mut Vec<Token<'a>>) {
        let mut rest = self.joined.as_str();
        for (&(kind, length), &spaced) in self.layout.iter().zip(&self.spacing) {
            let (text, after) = rest.split_at(length as usize);
            tokens.push(Token { kind, text, spaced });
            rest = after;
        }
    }
}

//! Splits the Rust code of a grammar into tokens, so that nothing in a string or a comment is taken
//! for code. It also knows how Rust writes names.

use std::ops::Range;

use pest::Parser as _;

use super::menhir::reader::{Reader, Rule};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An identifier, a keyword or a number.
    Word,
    Lifetime,
    /// A string or a character.
    Literal,
    Comment,
    /// `->`, `::` or a single character.
    Mark,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn range(&self) -> Range<usize> {
        self.start..self.end()
    }

    /// How it changes the depth of round, square and curly brackets.
    pub fn nesting(&self) -> isize {
        match self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }
}

pub fn tokens_and_comments(code: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    // The rule matches any text, and does not recurse.
    let Ok(pairs) = Reader::parse(Rule::rust_tokens, code) else {
        return tokens;
    };
    for pair in pairs.flat_map(|whole| whole.into_inner()) {
        let kind = match pair.as_rule() {
            Rule::rust_word => Kind::Word,
            Rule::rust_lifetime => Kind::Lifetime,
            Rule::rust_literal => Kind::Literal,
            Rule::rust_comment => Kind::Comment,
            _ => Kind::Mark,
        };
        tokens.push(Token {
            kind,
            text: pair.as_str(),
            start: pair.as_span().start(),
        });
    }
    tokens
}

pub fn tokens(code: &str) -> Vec<Token<'_>> {
    let mut tokens = tokens_and_comments(code);
    tokens.retain(|token| token.kind != Kind::Comment);
    tokens
}

/// Code on one line: without its comments, and with one space wherever it had any.
pub fn one_line(code: &str) -> String {
    let mut line = String::new();
    let mut end = 0;
    for token in tokens(code) {
        if token.start > end && !line.is_empty() {
            line.push(' ');
        }
        line.push_str(token.text);
        end = token.end();
    }
    line
}

/// Copies `code` with some ranges, given in order, replaced.
pub fn splice(code: &str, edits: impl IntoIterator<Item = (Range<usize>, String)>) -> String {
    let mut result = String::with_capacity(code.len());
    let mut copied = 0;
    for (range, replacement) in edits {
        result.push_str(&code[copied..range.start]);
        result.push_str(&replacement);
        copied = range.end;
    }
    result + &code[copied..]
}

/// Splits a list of types or generic parameters at its own commas.
pub fn split_commas(code: &str) -> Vec<&str> {
    split_outside_brackets(code, ",")
}

/// Splits a predicate of a `where` clause into its subject and its bounds.
pub fn split_bounds(predicate: &str) -> Option<(&str, &str)> {
    match split_outside_brackets(predicate, ":")[..] {
        [subject, bounds] => Some((subject, bounds)),
        _ => None,
    }
}

fn split_outside_brackets<'a>(code: &'a str, separator: &str) -> Vec<&'a str> {
    let mut brackets = 0;
    let mut angles = 0;
    let mut start = 0;
    let mut parts = Vec::new();
    for token in tokens(code) {
        brackets += token.nesting();
        match token.text {
            "<" if brackets == 0 => angles += 1,
            ">" if brackets == 0 => angles -= 1,
            text if text == separator && brackets == 0 && angles == 0 => {
                parts.push(code[start..token.start].trim());
                start = token.end();
            }
            _ => {}
        }
    }
    parts.push(code[start..].trim());
    parts.retain(|part| !part.is_empty());
    parts
}

/// How a name of the grammar is written in Rust, unless it is one that not even `r#` can rescue.
pub fn identifier(name: &str) -> Option<String> {
    const KEYWORDS: [&str; 48] = [
        "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do",
        "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in",
        "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref",
        "return", "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe",
        "unsized", "use", "virtual", "where", "while", "yield",
    ];
    match name {
        "self" | "Self" | "super" | "crate" | "_" => None,
        _ if KEYWORDS.contains(&name) => Some(format!("r#{name}")),
        _ => Some(name.to_string()),
    }
}

/// Whether a character is no part of a name.
pub fn ends_word(character: char) -> bool {
    !character.is_alphanumeric() && character != '_'
}

/// Whether some code has a word. This looks into strings as well, since a format string can name a variable.
pub fn has_word(code: &str, word: &str) -> bool {
    code.match_indices(word).any(|(start, _)| {
        let before = code[..start].chars().next_back();
        let after = code[start + word.len()..].chars().next();
        before.is_none_or(ends_word) && after.is_none_or(ends_word)
    })
}

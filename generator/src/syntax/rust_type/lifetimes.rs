//! Finds, names and erases the lifetimes of a type.
//!
//! This works on tokens, because a lifetime may be anywhere, and so inside an opaque part too.

use super::parser;
use super::tokens::{Kind, Token};
use super::tree::RustType;

impl RustType {
    /// The lifetimes that it mentions, each once and in order, without `'static`, `'_` and those that
    /// `for<..>` binds.
    pub fn free_lifetimes(&self) -> Vec<&str> {
        let mut free = Vec::new();
        let mut bound = vec!["'static", "'_"];
        let mut in_binder = false;
        for token in self.tokens() {
            match token.text {
                "for" => in_binder = true,
                ">" => in_binder = false,
                _ if token.kind != Kind::Lifetime => {}
                name if in_binder => bound.push(name),
                name if !bound.contains(&name) && !free.contains(&name) => free.push(name),
                _ => {}
            }
        }
        free
    }

    /// Gives each elided lifetime, from left to right, the name that `fresh` returns, with its quote.
    /// Those within `fn(..)` and `Fn(..)` mean something else, and stay.
    pub fn name_elided(&self, mut fresh: impl FnMut() -> String) -> RustType {
        let tokens = self.tokens();
        let places = elided_places(&tokens);
        if places.is_empty() {
            return self.clone();
        }
        let names: Vec<String> = places.iter().map(|_| fresh()).collect();
        let mut named = Vec::new();
        let mut copied = 0;
        for (&place, name) in places.iter().zip(&names) {
            named.extend_from_slice(&tokens[copied..place]);
            if tokens[place].text == "&" {
                named.push(tokens[place]);
            }
            named.push(Token::new(Kind::Lifetime, name));
            copied = place + 1;
        }
        named.extend_from_slice(&tokens[copied..]);
        parser::parse(&named)
    }

    /// The type with every lifetime elided, `'static` too. Two types that differ only in their
    /// lifetimes are equal after this.
    pub fn erase_lifetimes(&self) -> RustType {
        let mut erased: Vec<Token<'_>> = Vec::new();
        for token in self.tokens() {
            if token.kind != Kind::Lifetime {
                erased.push(token);
            } else if erased.last().is_none_or(|before| before.text != "&") {
                erased.push(Token::new(Kind::Lifetime, "'_"));
            }
        }
        parser::parse(&erased)
    }
}

/// The index of each `'_`, and of each `&` with no lifetime, outside function types.
fn elided_places(tokens: &[Token<'_>]) -> Vec<usize> {
    let mut places = Vec::new();
    let mut depth = 0;
    // A function type runs to the next comma, `+` or closing bracket at the depth where it began.
    let mut function_depth = None;
    // How many brackets are open in an array's length or a constant in braces, where `&` is an operator.
    let mut in_expression = 0;
    for (index, token) in tokens.iter().enumerate() {
        if in_expression > 0 {
            match token.text {
                "(" | "[" | "{" => in_expression += 1,
                ")" | "]" | "}" => in_expression -= 1,
                _ => {}
            }
            if in_expression > 0 {
                continue;
            }
        } else if token.text == ";"
            || token.text == "{" && (index == 0 || tokens[index - 1].text != "!")
        {
            in_expression = 1;
        }
        match token.text {
            "(" | "[" | "{" | "<" => depth += 1,
            ")" | "]" | "}" | ">" => depth -= 1,
            _ => {}
        }
        if let Some(start) = function_depth {
            if depth < start || (depth == start && matches!(token.text, "," | "+")) {
                function_depth = None;
            }
            continue;
        }
        let next = tokens.get(index + 1);
        match token.text {
            "fn" | "Fn" | "FnMut" | "FnOnce" if next.is_some_and(|next| next.text == "(") => {
                function_depth = Some(depth);
            }
            "&" if next.is_some_and(|next| next.kind != Kind::Lifetime) => places.push(index),
            "'_" => places.push(index),
            _ => {}
        }
    }
    places
}

//! Sees through the actions that only pass values on, such as `{ x }` and `{ Some((a, $2)) }`.
//!
//! The type of such an action follows from those of its symbols, so its rule need not state one.

use super::action::Shape;
use super::bindings::Variable;
use crate::syntax::rust::Token;

/// What lies within more parentheses than this is opaque.
const DEEPEST: usize = 8;

pub fn of_action(tokens: &[Token<'_>], variables: &[Variable], producers: usize) -> Shape {
    let ends_in_semicolon = tokens.last().is_some_and(|last| last.text == ";");
    if ends_in_semicolon && tokens.iter().all(|token| token.text != "return") {
        return Shape::Statements;
    }
    Reader {
        variables,
        producers,
    }
    .expression(tokens, 0)
}

struct Reader<'a> {
    variables: &'a [Variable],
    producers: usize,
}

impl Reader<'_> {
    fn expression(&self, tokens: &[Token<'_>], depth: usize) -> Shape {
        if depth > DEEPEST {
            return Shape::Opaque;
        }
        let start: Vec<&str> = tokens.iter().take(3).map(|token| token.text).collect();
        match start[..] {
            [] => Shape::Tuple(Vec::new()),
            ["true" | "false"] => Shape::Bool,
            ["$", number] => self.positional(number),
            [name] => self.variable(name),
            ["Some", "(", _] => Shape::Some(Box::new(self.parenthesised(&tokens[1..], depth))),
            ["(", ..] => self.parenthesised(tokens, depth),
            _ => Shape::Opaque,
        }
    }

    fn positional(&self, number: &str) -> Shape {
        match number.parse::<usize>() {
            Ok(number) if (1..=self.producers).contains(&number) => Shape::Value {
                producer: number - 1,
                fields: Vec::new(),
            },
            _ => Shape::Opaque,
        }
    }

    fn variable(&self, name: &str) -> Shape {
        match self.variables.iter().find(|variable| variable.rust == name) {
            Some(variable) => Shape::Value {
                producer: variable.producer,
                fields: variable.fields.clone(),
            },
            None => Shape::Opaque,
        }
    }

    /// A tuple, or one expression in parentheses. The first token is the opening one.
    fn parenthesised(&self, tokens: &[Token<'_>], depth: usize) -> Shape {
        let [_, inside @ .., Token { text: ")", .. }] = tokens else {
            return Shape::Opaque;
        };
        let mut parts = Vec::new();
        let mut nesting = 0;
        let mut start = 0;
        for (index, token) in inside.iter().enumerate() {
            nesting += token.nesting();
            if nesting < 0 {
                // The first parenthesis closes early, as in `(a) + (b)`.
                return Shape::Opaque;
            }
            if nesting == 0 && token.text == "," {
                parts.push(self.expression(&inside[start..index], depth + 1));
                start = index + 1;
            }
        }
        if parts.is_empty() {
            return self.expression(inside, depth + 1);
        }
        if start < inside.len() {
            parts.push(self.expression(&inside[start..], depth + 1));
        }
        Shape::Tuple(parts)
    }
}

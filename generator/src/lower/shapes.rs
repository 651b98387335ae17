//! Sees through the actions that only pass values on, such as `{ x }` and `{ Some((a, $2, $span)) }`.
//!
//! The type of such an action follows from those of its symbols, so its rule need not state one.

use super::action::Shape;
use super::bindings::Variable;
use crate::syntax::rust::{Kind, Token};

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
            ["$", number] if number.starts_with(|c: char| c.is_ascii_digit()) => {
                self.positional(number)
            }
            ["$", ..] => positions(tokens),
            ["if", ..] => choice_of_positions(tokens),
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

/// An `if` whose first branch is a position. The other branches must then be positions too.
fn choice_of_positions(tokens: &[Token<'_>]) -> Shape {
    let is_brace = |token: &Token<'_>| matches!(token.text, "{" | "}");
    let mut parts = tokens.split(is_brace).skip(1);
    match (parts.next(), parts.next(), tokens.last()) {
        (Some(branch), Some([next, ..]), Some(last))
            if next.text == "else" && last.text == "}" && positions(branch) == Shape::Position =>
        {
            Shape::Position
        }
        _ => Shape::Opaque,
    }
}

/// A position keyword, one end of a range such as `$span.start`, or `$startpos(a)..$endpos(b)`.
fn positions(tokens: &[Token<'_>]) -> Shape {
    let texts: Vec<&str> = tokens.iter().map(|token| token.text).collect();
    match position_keyword(&texts) {
        (shape, []) => shape,
        (Shape::Range, [".", "start" | "end"]) => Shape::Position,
        (Shape::Position, [".", ".", end @ ..]) => match position_keyword(end) {
            (Shape::Position, []) => Shape::Range,
            _ => Shape::Opaque,
        },
        _ => Shape::Opaque,
    }
}

/// The shape of the keyword at the start of some tokens, and the tokens after it and its argument.
fn position_keyword<'a>(texts: &'a [&'a str]) -> (Shape, &'a [&'a str]) {
    let ["$", word, rest @ ..] = texts else {
        return (Shape::Opaque, texts);
    };
    let shape = match *word {
        "startpos" | "endpos" | "symbolstartpos" | "leftpos" | "rightpos" => Shape::Position,
        "startofs" | "endofs" | "symbolstartofs" => Shape::Offset,
        "span" | "loc" | "sloc" => Shape::Range,
        _ => Shape::Opaque,
    };
    match rest {
        ["(", "$", _, ")", rest @ ..] | ["(", _, ")", rest @ ..] => (shape, rest),
        _ => (shape, rest),
    }
}

/// A guess at the type of an action from the form of its last expression, for the help of an error.
/// It cannot be inferred from that, since a name such as `push` could be anything.
pub fn likely_type(tokens: &[Token<'_>]) -> Option<&'static str> {
    // The last statement, with only the brackets left of all that is in brackets.
    let mut outline = Vec::new();
    let mut kind = Kind::Mark;
    let mut depth = 0;
    for token in tokens {
        let is_outermost = depth == 0 || depth + token.nesting() == 0;
        depth += token.nesting();
        if token.text == "return" {
            return None;
        } else if is_outermost && token.text == ";" {
            outline.clear();
        } else if is_outermost {
            outline.push(token.text);
            kind = token.kind;
        }
    }
    let is_one_block =
        outline.iter().position(|&text| text == "}") == Some(outline.len().max(1) - 1);
    match outline[..] {
        [] => Some("()"),
        ["for" | "while" | "if", ..] if is_one_block => Some("()"),
        [name, "!", _, _] if UNIT_MACROS.contains(&name) => Some("()"),
        [.., ".", name, "(", ")"] if UNIT_METHODS.contains(&name) => Some("()"),
        ["drop", "(", ")"] => Some("()"),
        _ if is_assignment(&outline) => Some("()"),
        ["format", "!", _, _] | [.., ".", "to_string", "(", ")"] => Some("String"),
        [text] if kind == Kind::Literal && text.starts_with(['"', 'r']) => Some("&'static str"),
        [text] if kind == Kind::Literal && text.starts_with('\'') => Some("char"),
        _ => None,
    }
}

const UNIT_MACROS: [&str; 8] = [
    "print",
    "println",
    "eprint",
    "eprintln",
    "assert",
    "assert_eq",
    "assert_ne",
    "debug_assert",
];

const UNIT_METHODS: [&str; 6] = [
    "push",
    "push_str",
    "push_back",
    "extend",
    "clear",
    "truncate",
];

/// Whether some tokens start as `*a.b = ` or `a[] += ` do.
fn is_assignment(outline: &[&str]) -> bool {
    let Some(equals) = outline.iter().position(|&text| text == "=") else {
        return false;
    };
    let is_of_place = |text: &&str| {
        let is_word = text.starts_with(|c: char| c.is_alphanumeric() || c == '_');
        let is_keyword = matches!(*text, "if" | "let" | "match" | "while");
        is_word && !is_keyword || matches!(*text, "*" | "." | "[" | "]" | "(" | ")")
    };
    let place = match &outline[..equals] {
        [place @ .., "+" | "-" | "/" | "%" | "|" | "&" | "^"] => place,
        place => place,
    };
    outline.get(equals + 1) != Some(&"=") && place.iter().all(is_of_place)
}

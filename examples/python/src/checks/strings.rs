//! The escapes in strings, and what sets bytes apart.

use super::Checked;
use crate::error::Finding;
use crate::parser::views::Concatenation;
use crate::parser::{Kind, Node};

pub fn string(literal: Node) -> Checked {
    escapes(literal, &['x', 'u', 'U', 'N'])
}

pub fn bytes(literal: Node) -> Checked {
    for (index, character) in literal.text().char_indices() {
        if !character.is_ascii() {
            let start = literal.span().start + index;
            let span = start..start + character.len_utf8();
            return Err(Finding::new(
                span,
                "a bytes literal can have only ASCII characters",
            ));
        }
    }
    escapes(literal, &['x'])
}

/// An escape in an f-string, where it is a token of its own.
pub fn escape(token: Node) -> Checked {
    match token.text().strip_prefix('\\').and_then(fault) {
        Some(message) => Err(Finding::at(token, message)),
        None => Ok(()),
    }
}

pub fn concatenation(concatenation: Concatenation) -> Checked {
    let mut first_is_bytes = None;
    for part in concatenation.parts() {
        let is_bytes = part.kind() == Kind::BYTES;
        if is_bytes != *first_is_bytes.get_or_insert(is_bytes) {
            return Err(Finding::at(part, "bytes and strings cannot be joined"));
        }
    }
    Ok(())
}

/// Checks the escapes of a literal that start with one of `letters`.
fn escapes(literal: Node, letters: &[char]) -> Checked {
    let text = literal.text();
    let mut prefix = text.bytes().take_while(u8::is_ascii_alphabetic);
    if prefix.any(|letter| letter.eq_ignore_ascii_case(&b'r')) {
        return Ok(());
    }
    let mut rest = text;
    while let Some((_, escape)) = rest.split_once('\\') {
        if escape.starts_with(letters)
            && let Some(message) = fault(escape)
        {
            let letter = literal.span().end - escape.len();
            return Err(Finding::new(letter - 1..letter + 1, message));
        }
        rest = escape.strip_prefix('\\').unwrap_or(escape);
    }
    Ok(())
}

/// What is wrong with the escape that a text starts with. The text starts after the backslash.
fn fault(escape: &str) -> Option<&'static str> {
    let (letter, rest) = escape.split_at_checked(1)?;
    match letter {
        "x" if hexadecimal(rest, 2).is_none() => Some("`\\x` needs two hexadecimal digits"),
        "u" if hexadecimal(rest, 4).is_none() => Some("`\\u` needs four hexadecimal digits"),
        "U" => match hexadecimal(rest, 8) {
            None => Some("`\\U` needs eight hexadecimal digits"),
            Some(code) if code > u32::from(char::MAX) => Some("Unicode has no such character"),
            Some(_) => None,
        },
        "N" => match in_braces(rest) {
            None | Some("") => Some("`\\N` needs the name of a character in braces"),
            Some(name) if unicode_names2::character(name).is_none() => {
                Some("Unicode has no such character")
            }
            Some(_) => None,
        },
        _ => None,
    }
}

/// The number in the first `length` characters of a text.
fn hexadecimal(text: &str, length: usize) -> Option<u32> {
    let mut number = 0;
    for digit in text.get(..length)?.chars() {
        number = number * 16 + digit.to_digit(16)?;
    }
    Some(number)
}

/// What is between the braces that a text starts with.
fn in_braces(text: &str) -> Option<&str> {
    let (inside, _) = text.strip_prefix('{')?.split_once('}')?;
    Some(inside)
}

//! Reads the literals of other tools, whose escapes are C's or OCaml's, so that they can be written with Rust's.

use crate::syntax::tree::Dialect;

/// The text of a literal with quotes in a Bison file, or in a Menhir file with OCaml's code.
pub fn unquote(literal: &str, dialect: Dialect) -> String {
    let mut rest = &literal[1..literal.len() - 1];
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        text += before;
        let (meaning, length) = escape(after, dialect == Dialect::Bison).unwrap_or(('\\', 0));
        text.push(meaning);
        rest = &after[length..];
    }
    text + rest
}

/// What the text after a backslash means, and how many of its bytes say so.
fn escape(after: &str, is_c: bool) -> Option<(char, usize)> {
    let meaning = match after.chars().next()? {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        'b' => '\x08',
        'a' if is_c => '\x07',
        'f' if is_c => '\x0c',
        'v' if is_c => '\x0b',
        itself @ ('\\' | '"' | '\'' | '?' | ' ') => itself,
        '0'..='9' => return number(after, 0, 3, if is_c { 8 } else { 10 }),
        'o' if !is_c => return number(after, 1, 3, 8),
        'x' => return number(after, 1, if is_c { 8 } else { 2 }, 16),
        'u' if after.starts_with("u{") => {
            let (meaning, length) = number(after, 2, 6, 16)?;
            return after[length..]
                .starts_with('}')
                .then_some((meaning, length + 1));
        }
        'u' => return number(after, 1, 4, 16),
        'U' => return number(after, 1, 8, 16),
        _ => return None,
    };
    Some((meaning, 1))
}

/// The character whose number starts at `start` and has at most `most` digits, and where that number ends.
fn number(text: &str, start: usize, most: usize, radix: u32) -> Option<(char, usize)> {
    let digits = text[start..]
        .chars()
        .take(most)
        .take_while(|c| c.is_digit(radix));
    let end = start + digits.count();
    let code = u32::from_str_radix(&text[start..end], radix).ok()?;
    Some((char::from_u32(code)?, end))
}

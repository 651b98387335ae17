//! Reads the literals of a grammar: its aliases, and the strings of `%match` and `%skip`.
//!
//! They have Rust's escapes. A backslash that starts none stands for itself, and is warned of in `lower`. Each function
//! takes a literal with its quotes.

use std::borrow::Cow;
use std::ops::Range;

use super::rust;

/// A backslash and what belongs to it.
struct Escape {
    range: Range<usize>,
    /// There is none if Rust has no such escape.
    meaning: Option<char>,
}

/// The text that a literal stands for.
pub fn unquote(literal: &str) -> String {
    let text = replace_escapes(literal, |meaning, _| meaning.to_string());
    text[1..text.len() - 1].to_string()
}

/// Where a literal has a backslash that is no escape.
pub fn unknown_escapes(literal: &str) -> Vec<Range<usize>> {
    let mut unknown = Vec::new();
    for escape in escapes(literal) {
        if escape.meaning.is_none() {
            unknown.push(escape.range);
        }
    }
    unknown
}

/// What all spellings of one string have in common, to look it up by. A name is its own key, and so is a literal
/// with an unknown escape.
pub fn key(symbol: &str) -> Cow<'_, str> {
    let is_literal = symbol.starts_with('"') && symbol.ends_with('"');
    if !is_literal || !symbol.contains('\\') || !unknown_escapes(symbol).is_empty() {
        return Cow::Borrowed(symbol);
    }
    Cow::Owned(replace_escapes(symbol, |meaning, _| match meaning {
        '\\' => r"\\".to_string(),
        _ => meaning.to_string(),
    }))
}

/// The same literal for people to read: a character that can be seen is shown, and not its number.
pub fn readable(literal: &str) -> String {
    replace_escapes(literal, |meaning, written| match meaning {
        _ if written.len() == 2 || meaning == ' ' => written.to_string(),
        '\'' => meaning.to_string(),
        _ => meaning.escape_debug().to_string(),
    })
}

/// `replace` is given the meaning and the spelling of each escape.
fn replace_escapes(literal: &str, replace: fn(char, &str) -> String) -> String {
    let mut edits = Vec::new();
    for Escape { range, meaning } in escapes(literal) {
        if let Some(meaning) = meaning {
            edits.push((range.clone(), replace(meaning, &literal[range])));
        }
    }
    rust::splice(literal, edits)
}

fn escapes(literal: &str) -> Vec<Escape> {
    let before_last_quote = &literal[..literal.len() - 1];
    let mut escapes = Vec::new();
    let mut offset = 0;
    while let Some(distance) = before_last_quote[offset..].find('\\') {
        let start = offset + distance;
        let after = &before_last_quote[start + 1..];
        let known = read_escape(after);
        let length = match known {
            Some((_, length)) => length,
            None => after.chars().next().map_or(0, char::len_utf8),
        };
        offset = start + 1 + length;
        escapes.push(Escape {
            range: start..offset,
            meaning: known.map(|(meaning, _)| meaning),
        });
    }
    escapes
}

/// What the text after a backslash means, and how many of its bytes say so.
fn read_escape(after: &str) -> Option<(char, usize)> {
    let meaning = match after.chars().next()? {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        '0' => '\0',
        itself @ ('\\' | '"' | '\'') => itself,
        'x' => {
            let meaning = from_hexadecimal(after.get(1..3)?)?;
            return meaning.is_ascii().then_some((meaning, 3));
        }
        'u' => {
            let rest = after.strip_prefix("u{")?;
            let length = rest.find(|c: char| !c.is_ascii_hexdigit() && c != '_')?;
            let digits = rest[..length].replace('_', "");
            if rest.starts_with('_') || digits.len() > 6 || !rest[length..].starts_with('}') {
                return None;
            }
            return Some((from_hexadecimal(&digits)?, "u{}".len() + length));
        }
        _ => return None,
    };
    Some((meaning, 1))
}

fn from_hexadecimal(digits: &str) -> Option<char> {
    if digits.starts_with('+') {
        return None;
    }
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

#[cfg(test)]
mod tests {
    use super::{key, readable, unknown_escapes, unquote};

    #[test]
    fn escapes_are_rusts() {
        assert_eq!(
            unquote(r#""\u{2192}\x41\u{1_F600}\n\\n\'\"\0""#),
            "→A😀\n\\n'\"\0"
        );
        assert_eq!(key(r#""\x5c\u{22}""#), key(r#""\\\"""#));
        assert_ne!(key(r#""\\n""#), key(r#""\n""#));
        assert_eq!(
            readable(r#""\u{2192}\x0a\x22\u{202e}\'""#),
            r#""→\n\"\u{202e}\'""#
        );
    }

    #[test]
    fn what_rust_refuses_stands_for_itself() {
        let texts = r"\q \é \x80 \x4 \x+1 \u2192 \u{} \u{_1} \u{d800} \u{110000} \u{0000041} \u{41";
        for text in texts.split(' ') {
            let literal = format!("\"{text}\"");
            assert_eq!(unknown_escapes(&literal).len(), 1, "{text}");
            assert_eq!(unquote(&literal), text);
        }
    }
}

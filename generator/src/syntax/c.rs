//! How C writes characters and strings, which is how a `.y` file writes its tokens.

use std::ops::Range;

/// The escapes that are one character after the backslash, each with the byte that it means.
const SHORT_ESCAPES: [(char, u8); 11] = [
    ('a', 0x07),
    ('b', 0x08),
    ('t', b'\t'),
    ('n', b'\n'),
    ('v', 0x0b),
    ('f', 0x0c),
    ('r', b'\r'),
    ('\\', b'\\'),
    ('\'', b'\''),
    ('"', b'"'),
    ('?', b'?'),
];

/// What a literal holds.
pub struct Contents {
    pub bytes: Vec<u8>,
    /// The escapes that Bison refuses, as ranges of the literal. They stand for their own text.
    pub bad_escapes: Vec<Range<usize>>,
}

/// Reads a literal that has its quotes.
pub fn read(literal: &str) -> Contents {
    let mut contents = Contents {
        bytes: Vec::new(),
        bad_escapes: Vec::new(),
    };
    let end = literal.len() - 1;
    let mut offset = 1;
    while let Some(distance) = literal[offset..end].find('\\') {
        let backslash = offset + distance;
        contents.bytes.extend(literal[offset..backslash].bytes());
        let (length, byte) = escape(&literal[backslash + 1..end]);
        offset = backslash + 1 + length;
        if let Some(byte) = byte {
            contents.bytes.push(byte);
        } else {
            contents.bytes.extend(literal[backslash..offset].bytes());
            contents.bad_escapes.push(backslash..offset);
        }
    }
    contents.bytes.extend(literal[offset..end].bytes());
    contents
}

/// The length of the escape that `text` starts with after a backslash, and its byte if it is one
/// from 1 to 255.
fn escape(text: &str) -> (usize, Option<u8>) {
    let Some(first) = text.chars().next() else {
        return (0, None);
    };
    let (start, radix, lengths) = match first {
        '0'..='7' => (0, 8, 1..=3),
        'x' => (1, 16, 1..=usize::MAX),
        'u' => (1, 16, 4..=4),
        'U' => (1, 16, 8..=8),
        _ => {
            let known = SHORT_ESCAPES.iter().find(|(sign, _)| *sign == first);
            return (first.len_utf8(), known.map(|&(_, byte)| byte));
        }
    };
    let digits = text[start..].chars().take(*lengths.end());
    let length = digits.take_while(|digit| digit.is_digit(radix)).count();
    let end = start + length;
    match u8::from_str_radix(&text[start..end], radix) {
        Ok(byte @ 1..) if lengths.contains(&length) => (end, Some(byte)),
        _ => (end, None),
    }
}

/// The text that a literal stands for. Bytes that are not UTF-8 are taken for Latin-1.
pub fn unquote(literal: &str) -> String {
    let mut text = String::new();
    for chunk in read(literal).bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    text
}

/// The one way in which Bison writes the literal of a byte.
#[cfg(feature = "cli")]
pub fn character(byte: u8) -> String {
    if matches!(byte, b' '..=b'~') && !matches!(byte, b'\\' | b'\'') {
        return format!("'{}'", char::from(byte));
    }
    match SHORT_ESCAPES.iter().find(|&&(_, meant)| meant == byte) {
        Some((sign, _)) => format!("'\\{sign}'"),
        None => format!("'\\{byte:03o}'"),
    }
}

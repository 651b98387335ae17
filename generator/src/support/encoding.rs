//! Turns the bytes of a file into characters.
//!
//! A file may be UTF-8 or UTF-16. A byte that is not UTF-8 is read as Latin-1, with the signs that Windows
//! adds to it, so decoding never fails.

use std::ops::Range;

pub const BYTE_ORDER_MARK: char = '\u{feff}';

/// The characters of a file, with its line ends and any byte-order mark as they are.
pub fn characters(bytes: &[u8]) -> String {
    if let Some(unit) = utf16_unit(bytes) {
        return decode_utf16(bytes, unit);
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        for &byte in chunk.invalid() {
            text.push(latin_1(byte));
        }
    }
    text
}

/// The characters of a file without its byte-order mark, and with `\n` for each line end.
pub fn decode(bytes: &[u8]) -> String {
    normalise(&characters(bytes))
}

/// A text without its byte-order mark, and with `\n` for each line end.
pub fn normalise(text: &str) -> String {
    let text = text.trim_start_matches(BYTE_ORDER_MARK);
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_string()
    }
}

/// How the first line of a text ends.
#[cfg(feature = "cli")]
pub fn line_end(text: &str) -> &'static str {
    match text.find(['\r', '\n']).map(|index| &text[index..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    }
}

pub fn is_utf16(bytes: &[u8]) -> bool {
    utf16_unit(bytes).is_some()
}

/// Whether some of the bytes are read as Latin-1, which may be the wrong guess.
pub fn is_guessed(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_err() && !is_utf16(bytes)
}

/// The first part of a text that seems to be in another script, but has been read as Latin-1. Such text
/// comes out as long runs of accented letters, or as short ones with odd signs in them.
pub fn garbled(text: &str) -> Option<Range<usize>> {
    let is_odd = |c: char| c == 'ƒ' || c < 'À' && !"«»¡¿".contains(c);
    for run in text.split(|c: char| c.is_ascii() || c == '\u{a0}') {
        let unlikely_length = if run.contains(is_odd) { 2 } else { 4 };
        if run.chars().count() >= unlikely_length {
            let start = text.find(run)?;
            return Some(start..start + run.len());
        }
    }
    None
}

/// The character for a byte of 0x80 or more.
fn latin_1(byte: u8) -> char {
    /// What Windows has for the bytes from 0x80 on, where Latin-1 has control characters.
    const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    let sign = WINDOWS.chars().nth(usize::from(byte) - 0x80);
    sign.unwrap_or(char::from(byte))
}

/// If the bytes are UTF-16, the function that makes a unit from two of them.
fn utf16_unit(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    match bytes {
        // A grammar starts with ASCII, so a zero in the first two bytes can only be half a UTF-16 unit.
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, _odd_byte) = bytes.as_chunks();
    let units = pairs.iter().map(|&pair| unit(pair));
    char::decode_utf16(units)
        .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
        .collect()
}

/// How a file is written, so that what is added to it can be written alike.
#[cfg(feature = "cli")]
#[derive(Clone, Copy)]
pub enum Encoding {
    Utf8,
    /// It has bytes that are not UTF-8, and no character of several bytes.
    Latin1,
    Utf16(fn([u8; 2]) -> u16),
}

#[cfg(feature = "cli")]
impl Encoding {
    pub fn of(bytes: &[u8]) -> Encoding {
        match utf16_unit(bytes) {
            Some(unit) => Encoding::Utf16(unit),
            None if is_guessed(bytes)
                && bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii()) =>
            {
                Encoding::Latin1
            }
            None => Encoding::Utf8,
        }
    }

    /// A character that Latin-1 lacks is written in UTF-8, which is read back as that character.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let mut bytes = Vec::new();
        for character in text.chars() {
            let single = (0x80..=0xff)
                .find(|&byte| matches!(self, Encoding::Latin1) && latin_1(byte) == character);
            match (self, single) {
                // Reading a unit's big-endian bytes in the file's order swaps them just if writing must.
                (Encoding::Utf16(unit), _) => {
                    for value in character.encode_utf16(&mut [0; 2]) {
                        bytes.extend(unit(value.to_be_bytes()).to_be_bytes());
                    }
                }
                (_, Some(byte)) => bytes.push(byte),
                (_, None) => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            }
        }
        bytes
    }

    /// What `characters` gives, each with the number of its bytes.
    pub fn characters_with_lengths(self, bytes: &[u8]) -> Vec<(char, usize)> {
        if let Encoding::Utf16(unit) = self {
            let text = decode_utf16(bytes, unit);
            return text
                .chars()
                .map(|each| (each, 2 * each.len_utf16()))
                .collect();
        }
        let mut characters = Vec::new();
        for chunk in bytes.utf8_chunks() {
            characters.extend(chunk.valid().chars().map(|each| (each, each.len_utf8())));
            characters.extend(chunk.invalid().iter().map(|&byte| (latin_1(byte), 1)));
        }
        characters
    }
}

//! How characters look on a terminal, and which of them are quotes.

use alloc::format;
use alloc::string::String;

/// A character for a message: itself, its code point if it cannot be seen, and both if it may be taken for another.
#[must_use]
pub fn name(c: char) -> String {
    let code_point = format!("U+{:04X}", u32::from(c));
    if is_invisible(c) {
        code_point
    } else if c == '`' {
        "\"`\"".into()
    } else if c.is_ascii() {
        format!("`{c}`")
    } else {
        format!("`{c}` ({code_point})")
    }
}

/// Whether a character or a byte is one that opens a string in most languages.
pub(crate) fn is_quote(sign: impl Into<char>) -> bool {
    matches!(sign.into(), '"' | '\'' | '`')
}

/// Rust escapes what is unassigned, private, a mark, or only there to format text. The rest here are blank letters.
pub(crate) fn is_invisible(c: char) -> bool {
    let is_escaped = !c.is_ascii() && c.escape_debug().len() > 1;
    let is_blank = matches!(c, '\u{115f}' | '\u{2800}' | '\u{3164}' | '\u{ffa0}');
    c.is_control() || c.is_whitespace() || width(c) == 0 || is_escaped || is_blank
}

/// How many columns a terminal gives a character: none for the common combining marks, and two for East
/// Asian scripts and emoji. Whole blocks stand in for Unicode's tables, which are large.
pub(crate) fn width(c: char) -> usize {
    match u32::from(c) {
        0x300..=0x36f
        | 0x483..=0x489
        | 0x591..=0x5bd
        | 0x610..=0x61a
        | 0x64b..=0x65f
        | 0x1160..=0x11ff
        | 0x1ab0..=0x1aff
        | 0x1dc0..=0x1dff
        | 0x200b..=0x200f
        | 0x20d0..=0x20ff
        | 0x3099..=0x309a
        | 0xfe00..=0xfe0f
        | 0xfe20..=0xfe2f
        | 0xfeff => 0,
        0x1100..=0x115f
        | 0x231a..=0x231b
        | 0x23e9..=0x23ec
        | 0x2614..=0x2615
        | 0x26a1
        | 0x2705
        | 0x2728
        | 0x274c
        | 0x2753..=0x2755
        | 0x2b50
        | 0x2e80..=0x303e
        | 0x3041..=0x4dbf
        | 0x4e00..=0xa4cf
        | 0xa960..=0xa97f
        | 0xac00..=0xd7a3
        | 0xf900..=0xfaff
        | 0xfe30..=0xfe6f
        | 0xff01..=0xff60
        | 0xffe0..=0xffe6
        | 0x1f300..=0x1f64f
        | 0x1f680..=0x1f6ff
        | 0x1f7e0..=0x1f7eb
        | 0x1f900..=0x1f9ff
        | 0x1fa70..=0x1faff
        | 0x20000..=0x3fffd => 2,
        _ => 1,
    }
}

//! A parser for Lua 5.4. It checks syntax only, and not such things as the targets of `goto`.

pub mod ast;
mod literals;

trilith_runtime::parser_mod!(pub parser);

/// Makes the bytes of a file ready for the lexer. As in Lua, a byte-order mark and a first line that starts
/// with `#` are ignored. Lua's strings may hold any bytes, and those that are not UTF-8 become U+FFFD.
pub fn source(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes);
    let text = text.strip_prefix('\u{feff}').unwrap_or(&text);
    if text.starts_with('#') {
        &text[text.find('\n').unwrap_or(text.len())..]
    } else {
        text
    }
    .to_string()
}

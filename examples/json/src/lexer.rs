//! The tokens of JSON (RFC 8259).

use logos::Logos;

#[derive(Logos, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[token("{")]
    LeftBrace,
    #[token("}")]
    RightBrace,
    #[token("[")]
    LeftBracket,
    #[token("]")]
    RightBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", |lexer| lexer.slice().parse().ok())]
    Number(f64),
    #[token("\"", string)]
    String(String),
}

/// Reads the rest of a string by hand. Half a surrogate pair becomes U+FFFD.
fn string(lexer: &mut logos::Lexer<'_, Token>) -> Option<String> {
    let mut chars = lexer.remainder().chars();
    let mut units = Vec::new();
    loop {
        let c = match chars.next()? {
            '"' => break,
            '\0'..='\u{1f}' => return None,
            '\\' => match chars.next()? {
                'u' => {
                    units.push((0..4).try_fold(0, |unit, _| {
                        Some(unit * 16 + chars.next()?.to_digit(16)? as u16)
                    })?);
                    continue;
                }
                'b' => '\u{8}',
                'f' => '\u{c}',
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                c @ ('"' | '\\' | '/') => c,
                _ => return None,
            },
            c => c,
        };
        units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
    }
    lexer.bump(lexer.remainder().len() - chars.as_str().len());
    Some(String::from_utf16_lossy(&units))
}

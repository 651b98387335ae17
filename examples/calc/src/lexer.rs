//! A lexer is any iterator of tokens. This one gives each its start and end, and can fail.

use crate::Mistake;
use crate::parser::Token;

pub fn lex(text: &str) -> impl Iterator<Item = Result<(usize, Token, usize), Mistake>> {
    let mut chars = text.char_indices().peekable();
    std::iter::from_fn(move || {
        let (start, first) = chars.find(|(_, c)| !c.is_whitespace())?;
        let mut end = start + first.len_utf8();
        let token = match first {
            '+' => Ok(Token::PLUS),
            '-' => Ok(Token::MINUS),
            '*' => Ok(Token::TIMES),
            '/' => Ok(Token::DIVIDE),
            '^' => Ok(Token::POWER),
            '(' => Ok(Token::LEFT),
            ')' => Ok(Token::RIGHT),
            '0'..='9' => {
                while chars.next_if(|(_, c)| c.is_ascii_digit()).is_some() {
                    end += 1;
                }
                text[start..end]
                    .parse()
                    .map(Token::NUMBER)
                    .map_err(|_| Mistake::overflow(start..end))
            }
            _ => Err(Mistake::new("unknown character", start..end)),
        };
        Some(token.map(|token| (start, token, end)))
    })
}

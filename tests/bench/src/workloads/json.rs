//! A long array of random JSON values.

use super::{Cursor, Stream, mix};
use crate::race::{BY_HAND, LALRPOP, race};

trilith_runtime::parser_mod!(json_code);
trilith_runtime::parser_mod!(json_table);
lalrpop_util::lalrpop_mod!(peer, "/json.rs");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Number(i64),
    Text(i64),
    True,
    False,
    Null,
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    Colon,
    Comma,
}

pub fn run(length: usize) {
    let mut stream = Stream::new();
    stream.push(Token::OpenBracket);
    while stream.tokens.len() < length {
        collection(&mut stream, true, 0);
        stream.push(Token::Comma);
    }
    stream.push(Token::Null);
    stream.push(Token::CloseBracket);
    let tokens = || stream.tokens.iter().copied();
    race(
        "JSON",
        stream.tokens.len(),
        &[
            (BY_HAND, &|| by_hand(tokens())),
            ("Trilith, code", &|| json_code::value(tokens()).ok()),
            ("Trilith, table", &|| json_table::value(tokens()).ok()),
            (LALRPOP, &|| peer::ValueParser::new().parse(tokens()).ok()),
        ],
    );
}

fn collection(stream: &mut Stream<Token>, object: bool, depth: usize) {
    stream.push(if object { Token::OpenBrace } else { Token::OpenBracket });
    for index in 0..stream.below(8) {
        if index > 0 {
            stream.push(Token::Comma);
        }
        let payload = stream.below(1000) as i64;
        if object {
            stream.push(Token::Text(payload));
            stream.push(Token::Colon);
        }
        match stream.below(20) {
            kind @ 0..=3 if depth < 6 => collection(stream, kind < 2, depth + 1),
            4 => stream.push(Token::True),
            5 => stream.push(Token::False),
            6 => stream.push(Token::Null),
            7..=12 => stream.push(Token::Number(payload)),
            _ => stream.push(Token::Text(payload)),
        }
    }
    stream.push(if object { Token::CloseBrace } else { Token::CloseBracket });
}

fn by_hand(tokens: impl Iterator<Item = (usize, Token, usize)>) -> Option<i64> {
    let mut cursor = Cursor::new(tokens);
    cursor.value().filter(|_| cursor.current.is_none())
}

impl<I: Iterator<Item = (usize, Token, usize)>> Cursor<I, Token> {
    fn value(&mut self) -> Option<i64> {
        match self.advance()? {
            Token::Null => Some(1),
            Token::True => Some(2),
            Token::False => Some(3),
            Token::Number(payload) | Token::Text(payload) => Some(payload),
            Token::OpenBracket if matches!(self.current, Some(Token::CloseBracket)) => self.advance().map(|_| 4),
            Token::OpenBrace if matches!(self.current, Some(Token::CloseBrace)) => self.advance().map(|_| 6),
            Token::OpenBracket => {
                let mut all = self.value()?;
                loop {
                    match self.advance()? {
                        Token::Comma => all = mix(all, self.value()?),
                        Token::CloseBracket => return Some(mix(all, 5)),
                        _ => return None,
                    }
                }
            }
            Token::OpenBrace => {
                let mut all = self.member()?;
                loop {
                    match self.advance()? {
                        Token::Comma => all = mix(all, self.member()?),
                        Token::CloseBrace => return Some(mix(all, 7)),
                        _ => return None,
                    }
                }
            }
            _ => None,
        }
    }

    fn member(&mut self) -> Option<i64> {
        let Token::Text(key) = self.advance()? else { return None };
        let Token::Colon = self.advance()? else { return None };
        Some(mix(key, self.value()?))
    }
}

//! Random arithmetic.

use super::{Cursor, Stream};
use crate::race::{BY_HAND, LALRPOP, race};

trilith_runtime::parser_mod!(expr_code);
trilith_runtime::parser_mod!(expr_table);
lalrpop_util::lalrpop_mod!(peer, "/expr.rs");

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token {
    Number(i64),
    Plus,
    Minus,
    Times,
    Slash,
    Open,
    Close,
}

pub fn run(length: usize) {
    let mut stream = Stream::new();
    atom(&mut stream, 0);
    while stream.tokens.len() < length {
        operation(&mut stream, 0);
    }
    let tokens = || stream.tokens.iter().copied();
    race(
        "Expressions",
        stream.tokens.len(),
        &[
            (BY_HAND, &|| by_hand(tokens())),
            ("Trilith, code", &|| expr_code::sum(tokens()).ok()),
            ("Trilith, table", &|| expr_table::sum(tokens()).ok()),
            (LALRPOP, &|| peer::SumParser::new().parse(tokens()).ok()),
        ],
    );
}

fn operation(stream: &mut Stream<Token>, depth: usize) {
    let operator = [Token::Plus, Token::Minus, Token::Times, Token::Slash][stream.below(4) as usize];
    stream.push(operator);
    atom(stream, depth);
}

fn atom(stream: &mut Stream<Token>, depth: usize) {
    match stream.below(20) {
        0 => {
            stream.push(Token::Minus);
            atom(stream, depth);
        }
        1..=4 if depth < 12 => {
            stream.push(Token::Open);
            atom(stream, depth + 1);
            (0..=stream.below(3)).for_each(|_| operation(stream, depth + 1));
            stream.push(Token::Close);
        }
        _ => {
            let number = stream.below(1000) as i64;
            stream.push(Token::Number(number));
        }
    }
}

fn by_hand(tokens: impl Iterator<Item = (usize, Token, usize)>) -> Option<i64> {
    let mut cursor = Cursor::new(tokens);
    cursor.sum().filter(|_| cursor.current.is_none())
}

impl<I: Iterator<Item = (usize, Token, usize)>> Cursor<I, Token> {
    fn sum(&mut self) -> Option<i64> {
        let mut value = self.product()?;
        loop {
            match self.current {
                Some(Token::Plus) => {
                    self.advance();
                    value = value.wrapping_add(self.product()?);
                }
                Some(Token::Minus) => {
                    self.advance();
                    value = value.wrapping_sub(self.product()?);
                }
                _ => return Some(value),
            }
        }
    }

    fn product(&mut self) -> Option<i64> {
        let mut value = self.atom()?;
        loop {
            match self.current {
                Some(Token::Times) => {
                    self.advance();
                    value = value.wrapping_mul(self.atom()?);
                }
                Some(Token::Slash) => {
                    self.advance();
                    value ^= self.atom()?;
                }
                _ => return Some(value),
            }
        }
    }

    fn atom(&mut self) -> Option<i64> {
        match self.advance()? {
            Token::Number(number) => Some(number),
            Token::Minus => Some(self.atom()?.wrapping_neg()),
            Token::Open => self.sum().filter(|_| matches!(self.advance(), Some(Token::Close))),
            _ => None,
        }
    }
}

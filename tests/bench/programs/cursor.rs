// What the hand-written parsers share: one token of lookahead, over the iterator that generated parsers get.

use Token::*;

struct Cursor<I> {
    tokens: I,
    current: Option<Token>,
}

fn parse(mut tokens: impl Iterator<Item = Spanned<Token>>) -> Option<i64> {
    let mut cursor = Cursor { current: tokens.next().map(|(_, token, _)| token), tokens };
    cursor.start().filter(|_| cursor.current.is_none())
}

impl<I: Iterator<Item = Spanned<Token>>> Cursor<I> {
    #[inline(always)]
    fn advance(&mut self) -> Option<Token> {
        std::mem::replace(&mut self.current, self.tokens.next().map(|(_, token, _)| token))
    }

    #[inline(always)]
    fn eat(&mut self, token: Token) -> bool {
        let found = self.current.is_some_and(|current| std::mem::discriminant(&current) == std::mem::discriminant(&token));
        if found {
            self.advance();
        }
        found
    }

    #[inline(always)]
    fn expect(&mut self, token: Token) -> Option<()> {
        self.eat(token).then_some(())
    }
}

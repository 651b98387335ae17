// `grammars/expr.grammar` by hand.

impl<I: Iterator<Item = Spanned<Token>>> Cursor<I> {
    fn start(&mut self) -> Option<i64> {
        let mut value = self.product()?;
        loop {
            match self.current {
                Some(Plus) => {
                    self.advance();
                    value = mix(mix(value, self.product()?), 1);
                }
                Some(Minus) => {
                    self.advance();
                    value = mix(mix(value, self.product()?), 2);
                }
                _ => return Some(value),
            }
        }
    }

    fn product(&mut self) -> Option<i64> {
        let mut value = self.atom()?;
        loop {
            match self.current {
                Some(Times) => {
                    self.advance();
                    value = mix(mix(value, self.atom()?), 3);
                }
                Some(Slash) => {
                    self.advance();
                    value = mix(mix(value, self.atom()?), 4);
                }
                _ => return Some(value),
            }
        }
    }

    fn atom(&mut self) -> Option<i64> {
        match self.advance()? {
            Number(number) => Some(number),
            Minus => Some(mix(self.atom()?, 5)),
            Open => self.start().filter(|_| matches!(self.advance(), Some(Close))),
            _ => None,
        }
    }
}

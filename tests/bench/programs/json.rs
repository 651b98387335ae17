// `grammars/json.grammar` by hand.

impl<I: Iterator<Item = Spanned<Token>>> Cursor<I> {
    fn start(&mut self) -> Option<i64> {
        match self.advance()? {
            Null => Some(1),
            True => Some(2),
            False => Some(3),
            Number(payload) | Text(payload) => Some(payload),
            OpenBracket if matches!(self.current, Some(CloseBracket)) => self.advance().map(|_| 4),
            OpenBrace if matches!(self.current, Some(CloseBrace)) => self.advance().map(|_| 6),
            OpenBracket => {
                let mut all = self.start()?;
                loop {
                    match self.advance()? {
                        Comma => all = mix(all, self.start()?),
                        CloseBracket => return Some(mix(all, 5)),
                        _ => return None,
                    }
                }
            }
            OpenBrace => {
                let mut all = self.member()?;
                loop {
                    match self.advance()? {
                        Comma => all = mix(all, self.member()?),
                        CloseBrace => return Some(mix(all, 7)),
                        _ => return None,
                    }
                }
            }
            _ => None,
        }
    }

    fn member(&mut self) -> Option<i64> {
        let Text(key) = self.advance()? else { return None };
        let Colon = self.advance()? else { return None };
        Some(mix(key, self.start()?))
    }
}

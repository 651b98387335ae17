impl<'a, I: Tokens> Parser<'a, I> {
    fn whole(&mut self) -> Option<Value<'a>> {
        let token = self.next?;
        let span = self.advance();
        Some(match token {
            Token::Null => Value::Null(span),
            Token::True => Value::Bool(span, true),
            Token::False => Value::Bool(span, false),
            Token::Number => Value::Number(span.clone(), &self.text[span]),
            Token::Text => Value::Text(span.clone(), &self.text[span]),
            Token::OpenBracket => {
                let items = if self.next == Some(Token::CloseBracket) { Vec::new() } else { self.commas(Self::whole)? };
                Value::Array(span.start..self.expect(Token::CloseBracket)?.end, items)
            }
            Token::OpenBrace => {
                let members = if self.next == Some(Token::CloseBrace) { Vec::new() } else { self.commas(Self::member)? };
                Value::Object(span.start..self.expect(Token::CloseBrace)?.end, members)
            }
            _ => return None,
        })
    }

    fn member(&mut self) -> Option<Member<'a>> {
        let span = self.expect(Token::Text)?;
        let key = Key { text: &self.text[span.clone()], span };
        self.expect(Token::Colon)?;
        let value = self.whole()?;
        Some(Member { span: key.span.start..self.end, key, value })
    }
}

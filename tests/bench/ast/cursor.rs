// What the hand-written parsers share. They stop at the first error, and say nothing about it.

struct Parser<'a, I> {
    text: &'a str,
    tokens: I,
    /// The next token, unless the input has ended or has an error there.
    next: Option<Token>,
    next_span: Span,
    has_error: bool,
    /// The end of the last token that was taken.
    end: usize,
}

trait Tokens: Iterator<Item = Result<(usize, Token, usize), ()>> {}
impl<I: Iterator<Item = Result<(usize, Token, usize), ()>>> Tokens for I {}

fn parse(text: &str) -> Option<Tree<'_>> {
    let mut parser = Parser { text, tokens: lex(text), next: None, next_span: 0..0, has_error: false, end: 0 };
    parser.advance();
    let tree = parser.whole()?;
    (parser.next.is_none() && !parser.has_error).then_some(tree)
}

impl<'a, I: Tokens> Parser<'a, I> {
    /// Takes the next token, and gives its span.
    fn advance(&mut self) -> Span {
        let taken = self.next_span.clone();
        self.end = taken.end;
        self.next = None;
        match self.tokens.next() {
            Some(Ok((start, token, end))) => (self.next, self.next_span) = (Some(token), start..end),
            Some(Err(())) => self.has_error = true,
            None => {}
        }
        taken
    }

    fn eat(&mut self, token: Token) -> bool {
        let is_next = self.next == Some(token);
        if is_next {
            self.advance();
        }
        is_next
    }

    fn expect(&mut self, token: Token) -> Option<Span> {
        (self.next == Some(token)).then(|| self.advance())
    }

    /// One item or more, with commas between them.
    fn commas<T>(&mut self, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(Token::Comma) {
            items.push(item(self)?);
        }
        Some(items)
    }
}

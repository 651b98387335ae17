/// How tightly an operator binds to its left and to its right.
fn strength(token: Token) -> Option<(u8, u8)> {
    use Token::*;
    Some(match token {
        Or => (1, 1),
        And => (2, 2),
        Less | Greater | AtMost | AtLeast | Equal | NotEqual => (3, 3),
        Bar => (4, 4),
        Tilde => (5, 5),
        Ampersand => (6, 6),
        ShiftLeft | ShiftRight => (7, 7),
        Concat => (9, 8),
        Plus | Minus => (10, 10),
        Star | Slash | FloorDivide | Percent => (11, 11),
        Caret => (14, 13),
        _ => return None,
    })
}

const PREFIX_STRENGTH: u8 = 12;

impl<'a, I: Tokens> Parser<'a, I> {
    fn whole(&mut self) -> Option<Block<'a>> {
        let mut block = Vec::new();
        while !self.ends_block() {
            if self.next == Some(Token::Return) {
                let start = self.advance().start;
                let is_bare = self.ends_block() || self.next == Some(Token::Semicolon);
                let values = if is_bare { Vec::new() } else { self.commas(Self::expr)? };
                block.push(Statement::Return(start..self.end, values));
                self.eat(Token::Semicolon);
                break;
            }
            if !self.eat(Token::Semicolon) {
                block.push(self.statement()?);
            }
        }
        Some(block)
    }

    fn ends_block(&self) -> bool {
        matches!(self.next, None | Some(Token::End | Token::Else | Token::Elseif | Token::Until))
    }

    fn block_and_end(&mut self) -> Option<Block<'a>> {
        let block = self.whole()?;
        self.expect(Token::End)?;
        Some(block)
    }

    fn do_block(&mut self) -> Option<Block<'a>> {
        self.expect(Token::Do)?;
        self.block_and_end()
    }

    fn name(&mut self) -> Option<Name<'a>> {
        let span = self.expect(Token::Name)?;
        Some(Name { text: &self.text[span.clone()], span })
    }

    fn statement(&mut self) -> Option<Statement<'a>> {
        let token = self.next?;
        if token == Token::Name {
            return self.assignment_or_call();
        }
        let start = self.advance().start;
        Some(match token {
            Token::Label => {
                let name = self.name()?;
                Statement::Label(start..self.expect(Token::Label)?.end, name)
            }
            Token::Break => Statement::Break(start..self.end),
            Token::Goto => {
                let name = self.name()?;
                Statement::Goto(start..self.end, name)
            }
            Token::Do => {
                let block = self.block_and_end()?;
                Statement::Do(start..self.end, block)
            }
            Token::While => {
                let (condition, block) = (self.expr()?, self.do_block()?);
                Statement::While(start..self.end, condition, block)
            }
            Token::Repeat => {
                let (block, _, condition) = (self.whole()?, self.expect(Token::Until)?, self.expr()?);
                Statement::Repeat(start..self.end, block, condition)
            }
            Token::If => {
                let mut branches = vec![self.branch()?];
                while self.eat(Token::Elseif) {
                    branches.push(self.branch()?);
                }
                let otherwise = if self.eat(Token::Else) { Some(self.whole()?) } else { None };
                Statement::If(start..self.expect(Token::End)?.end, branches, otherwise)
            }
            Token::For => {
                let first = self.name()?;
                if self.eat(Token::Assign) {
                    let (range, block) = (self.commas(Self::expr)?, self.do_block()?);
                    return Some(Statement::Count(start..self.end, first, range, block));
                }
                let mut names = vec![first];
                while self.eat(Token::Comma) {
                    names.push(self.name()?);
                }
                self.expect(Token::In)?;
                let (values, block) = (self.commas(Self::expr)?, self.do_block()?);
                Statement::ForIn(start..self.end, names, values, block)
            }
            Token::Function => {
                let mut path = vec![self.name()?];
                while self.eat(Token::Dot) {
                    path.push(self.name()?);
                }
                let method = if self.eat(Token::Colon) { Some(self.name()?) } else { None };
                let body = self.body()?;
                Statement::Function(start..self.end, path, method, body)
            }
            Token::Local if self.eat(Token::Function) => {
                let (name, body) = (self.name()?, self.body()?);
                Statement::LocalFunction(start..self.end, name, body)
            }
            Token::Local => {
                let names = self.commas(Self::local)?;
                let values = if self.eat(Token::Assign) { self.commas(Self::expr)? } else { Vec::new() };
                Statement::Local(start..self.end, names, values)
            }
            _ => return None,
        })
    }

    fn assignment_or_call(&mut self) -> Option<Statement<'a>> {
        let start = self.next_span.start;
        let first = self.suffixed()?;
        if matches!(first, Expr::Call(..)) {
            return Some(Statement::Call(start..self.end, first));
        }
        let mut targets = vec![first];
        while self.eat(Token::Comma) {
            targets.push(self.suffixed()?);
        }
        self.expect(Token::Assign)?;
        let values = self.commas(Self::expr)?;
        Some(Statement::Assign(start..self.end, targets, values))
    }

    fn branch(&mut self) -> Option<(Expr<'a>, Block<'a>)> {
        let condition = self.expr()?;
        self.expect(Token::Then)?;
        Some((condition, self.whole()?))
    }

    fn local(&mut self) -> Option<(Name<'a>, Option<Name<'a>>)> {
        let name = self.name()?;
        if !self.eat(Token::Less) {
            return Some((name, None));
        }
        let kind = self.name()?;
        self.expect(Token::Greater)?;
        Some((name, Some(kind)))
    }

    fn body(&mut self) -> Option<Body<'a>> {
        self.expect(Token::OpenParen)?;
        let mut names = Vec::new();
        while self.next == Some(Token::Name) {
            names.push(self.name()?);
            if !self.eat(Token::Comma) {
                break;
            }
        }
        let is_variadic = self.eat(Token::Ellipsis);
        self.expect(Token::CloseParen)?;
        Some(Body { parameters: (names, is_variadic), block: self.block_and_end()? })
    }

    fn expr(&mut self) -> Option<Expr<'a>> {
        self.operation(0)
    }

    /// An expression whose operators all bind tighter than `limit`.
    fn operation(&mut self, limit: u8) -> Option<Expr<'a>> {
        let start = self.next_span.start;
        let mut left = match self.next? {
            operator @ (Token::Not | Token::Minus | Token::Hash | Token::Tilde) => {
                self.advance();
                let operand = self.operation(PREFIX_STRENGTH)?;
                unary(start..self.end, operator, operand)
            }
            Token::Nil => Expr::Nil(self.advance()),
            Token::False => Expr::Bool(self.advance(), false),
            Token::True => Expr::Bool(self.advance(), true),
            Token::Ellipsis => Expr::Varargs(self.advance()),
            Token::Number => Expr::Number(self.advance(), &self.text[start..self.end]),
            Token::Function => {
                let (_, body) = (self.advance(), self.body()?);
                Expr::Function(start..self.end, body)
            }
            Token::Text | Token::LongText | Token::OpenBrace => self.literal()?,
            _ => self.suffixed()?,
        };
        while let Some(operator) = self.next
            && let Some((to_left, to_right)) = strength(operator)
            && to_left > limit
        {
            self.advance();
            let right = self.operation(to_right)?;
            left = binary(start..self.end, operator, left, right);
        }
        Some(left)
    }

    fn suffixed(&mut self) -> Option<Expr<'a>> {
        let start = self.next_span.start;
        let mut expr = if self.eat(Token::OpenParen) {
            let inner = self.expr()?;
            Expr::Bracketed(start..self.expect(Token::CloseParen)?.end, Box::new(inner))
        } else {
            Expr::Name(self.name()?)
        };
        loop {
            expr = match self.next {
                Some(Token::Dot) => {
                    let (_, name) = (self.advance(), self.name()?);
                    Expr::Member(start..self.end, Box::new(expr), name)
                }
                Some(Token::OpenBracket) => {
                    let (_, key) = (self.advance(), self.expr()?);
                    Expr::Index(start..self.expect(Token::CloseBracket)?.end, Box::new(expr), Box::new(key))
                }
                Some(Token::Colon | Token::OpenParen | Token::Text | Token::LongText | Token::OpenBrace) => {
                    let method = if self.eat(Token::Colon) { Some(self.name()?) } else { None };
                    let arguments = self.arguments()?;
                    Expr::Call(start..self.end, Box::new(expr), method, arguments)
                }
                _ => return Some(expr),
            };
        }
    }

    fn arguments(&mut self) -> Option<Vec<Expr<'a>>> {
        if !self.eat(Token::OpenParen) {
            return Some(vec![self.literal()?]);
        }
        let all = if self.next == Some(Token::CloseParen) { Vec::new() } else { self.commas(Self::expr)? };
        self.expect(Token::CloseParen)?;
        Some(all)
    }

    fn literal(&mut self) -> Option<Expr<'a>> {
        if let Some(Token::Text | Token::LongText) = self.next {
            let span = self.advance();
            return Some(Expr::Text(span.clone(), &self.text[span]));
        }
        let start = self.expect(Token::OpenBrace)?.start;
        let mut fields = Vec::new();
        while self.next != Some(Token::CloseBrace) {
            fields.push(self.field()?);
            if !self.eat(Token::Comma) && !self.eat(Token::Semicolon) {
                break;
            }
        }
        Some(Expr::Table(start..self.expect(Token::CloseBrace)?.end, fields))
    }

    fn field(&mut self) -> Option<Field<'a>> {
        let start = self.next_span.start;
        if self.eat(Token::OpenBracket) {
            let (key, _, _) = (self.expr()?, self.expect(Token::CloseBracket)?, self.expect(Token::Assign)?);
            let value = self.expr()?;
            return Some(Field::Keyed(start..self.end, key, value));
        }
        Some(match self.expr()? {
            Expr::Name(name) if self.eat(Token::Assign) => {
                let value = self.expr()?;
                Field::Named(start..self.end, name, value)
            }
            value => Field::Positional(value),
        })
    }
}

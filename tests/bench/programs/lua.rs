// `grammars/lua.grammar` by hand, with precedence climbing in the place of its layers.

const UNARY: u8 = 11;

#[derive(PartialEq)]
enum Suffixed {
    Variable,
    Call,
}

impl<I: Iterator<Item = Spanned<Token>>> Cursor<I> {
    fn start(&mut self) -> Option<i64> {
        let mut all = 1;
        loop {
            match self.current {
                None | Some(End | Else | Elseif | Until) => return Some(all),
                Some(Semicolon) => _ = self.advance(),
                Some(Return) => {
                    self.advance();
                    let values = match self.current {
                        None | Some(End | Else | Elseif | Until | Semicolon) => 2,
                        _ => mix(self.exprs()?, 2),
                    };
                    self.eat(Semicolon);
                    return Some(mix(all, values));
                }
                _ => all = mix(all, self.statement()?),
            }
        }
    }

    #[inline(always)]
    fn name(&mut self) -> Option<i64> {
        let Name(name) = self.advance()? else { return None };
        Some(name)
    }

    #[inline(always)]
    fn block_to(&mut self, end: Token) -> Option<i64> {
        self.start().filter(|_| self.eat(end))
    }

    #[inline(always)]
    fn expr_to(&mut self, end: Token) -> Option<i64> {
        self.expr(0).filter(|_| self.eat(end))
    }

    fn statement(&mut self) -> Option<i64> {
        Some(match self.advance()? {
            Name(name) => {
                let (mut all, kind) = self.suffixes(name)?;
                if kind == Suffixed::Call {
                    return Some(all);
                }
                while self.eat(Comma) {
                    let name = self.name()?;
                    all = mix(all, self.suffixes(name).filter(|(_, kind)| *kind == Suffixed::Variable)?.0);
                }
                self.expect(Assign)?;
                mix(all, self.exprs()?)
            }
            Label => mix(self.name().filter(|_| self.eat(Label))?, 3),
            Break => 4,
            Goto => mix(self.name()?, 5),
            Do => mix(self.block_to(End)?, 6),
            While => mix(self.expr_to(Do)?, self.block_to(End)?),
            Repeat => mix(self.block_to(Until)?, self.expr(0)?),
            If => {
                let mut all = mix(self.expr_to(Then)?, self.start()?);
                loop {
                    match self.advance()? {
                        Elseif => all = mix(mix(all, self.expr_to(Then)?), self.start()?),
                        Else => break mix(all, self.block_to(End)?),
                        End => break mix(all, 7),
                        _ => return None,
                    }
                }
            }
            For => {
                let mut all = self.name()?;
                if self.eat(Assign) {
                    all = mix(mix(all, self.expr_to(Comma)?), self.expr(0)?);
                    if self.eat(Comma) {
                        all = mix(all, self.expr(0)?);
                    }
                } else {
                    while self.eat(Comma) {
                        all = mix(all, self.name()?);
                    }
                    self.expect(In)?;
                    all = mix(all, self.exprs()?);
                }
                self.expect(Do)?;
                mix(all, self.block_to(End)?)
            }
            Function => {
                let mut path = self.name()?;
                while self.eat(Dot) {
                    path = mix(path, self.name()?);
                }
                if self.eat(Colon) {
                    path = mix(path, self.name()?);
                }
                mix(path, self.body()?)
            }
            Local if self.eat(Function) => mix(self.name()?, self.body()?),
            Local => {
                let mut all = self.local()?;
                while self.eat(Comma) {
                    all = mix(all, self.local()?);
                }
                mix(all, if self.eat(Assign) { self.exprs()? } else { 8 })
            }
            _ => return None,
        })
    }

    fn local(&mut self) -> Option<i64> {
        let name = self.name()?;
        if self.eat(Less) { Some(mix(name, self.name().filter(|_| self.eat(Greater))?)) } else { Some(name) }
    }

    fn body(&mut self) -> Option<i64> {
        self.expect(OpenParen)?;
        let parameters = match self.advance()? {
            CloseParen => 9,
            Ellipsis => self.expect(CloseParen).map(|()| 10)?,
            Name(mut all) => {
                while self.eat(Comma) {
                    if self.eat(Ellipsis) {
                        all = mix(all, 10);
                        break;
                    }
                    all = mix(all, self.name()?);
                }
                self.expect(CloseParen).map(|()| all)?
            }
            _ => return None,
        };
        Some(mix(parameters, self.block_to(End)?))
    }

    fn exprs(&mut self) -> Option<i64> {
        let mut all = self.expr(0)?;
        while self.eat(Comma) {
            all = mix(all, self.expr(0)?);
        }
        Some(all)
    }

    /// An expression whose operators bind more tightly than `limit`.
    fn expr(&mut self, limit: u8) -> Option<i64> {
        let left = match self.advance()? {
            Not => mix(self.expr(UNARY)?, 32),
            Minus => mix(self.expr(UNARY)?, 33),
            Hash => mix(self.expr(UNARY)?, 34),
            Tilde => mix(self.expr(UNARY)?, 35),
            Nil => 36,
            False => 37,
            True => 38,
            Ellipsis => 39,
            Number(value) | Text(value) => value,
            Function => mix(self.body()?, 40),
            OpenBrace => self.table()?,
            Name(name) => self.suffixes(name)?.0,
            OpenParen => {
                let inner = mix(self.expr_to(CloseParen)?, 41);
                self.suffixes(inner)?.0
            }
            _ => return None,
        };
        self.operators(left, limit)
    }

    #[inline(always)]
    fn operators(&mut self, mut left: i64, limit: u8) -> Option<i64> {
        loop {
            let (level, right_level, code) = match self.current {
                Some(Or) => (1, 1, 11),
                Some(And) => (2, 2, 12),
                Some(Less) => (3, 3, 13),
                Some(Greater) => (3, 3, 14),
                Some(AtMost) => (3, 3, 15),
                Some(AtLeast) => (3, 3, 16),
                Some(Equal) => (3, 3, 17),
                Some(NotEqual) => (3, 3, 18),
                Some(Bar) => (4, 4, 19),
                Some(Tilde) => (5, 5, 20),
                Some(Ampersand) => (6, 6, 21),
                Some(ShiftLeft) => (7, 7, 22),
                Some(ShiftRight) => (7, 7, 23),
                Some(Concat) => (8, 7, 24),
                Some(Plus) => (9, 9, 25),
                Some(Minus) => (9, 9, 26),
                Some(Star) => (10, 10, 27),
                Some(Slash) => (10, 10, 28),
                Some(FloorDivide) => (10, 10, 29),
                Some(Percent) => (10, 10, 30),
                Some(Caret) => (12, UNARY, 31),
                _ => return Some(left),
            };
            if level <= limit {
                return Some(left);
            }
            self.advance();
            left = mix(mix(left, self.expr(right_level)?), code);
        }
    }

    #[inline(always)]
    fn suffixes(&mut self, mut all: i64) -> Option<(i64, Suffixed)> {
        let mut kind = Suffixed::Variable;
        loop {
            let suffix;
            (suffix, kind) = match self.current {
                Some(Dot) => (self.advance().and_then(|_| self.name())?, Suffixed::Variable),
                Some(OpenBracket) => (self.advance().and_then(|_| self.expr_to(CloseBracket))?, Suffixed::Variable),
                Some(Colon) => (mix(self.advance().and_then(|_| self.name())?, self.arguments()?), Suffixed::Call),
                Some(OpenParen | OpenBrace | Text(_)) => (self.arguments()?, Suffixed::Call),
                _ => return Some((all, kind)),
            };
            all = mix(all, suffix);
        }
    }

    fn arguments(&mut self) -> Option<i64> {
        match self.advance()? {
            OpenParen if self.eat(CloseParen) => Some(42),
            OpenParen => self.exprs().filter(|_| self.eat(CloseParen)),
            OpenBrace => self.table(),
            Text(text) => Some(text),
            _ => None,
        }
    }

    fn table(&mut self) -> Option<i64> {
        if self.eat(CloseBrace) {
            return Some(43);
        }
        let mut all = self.field()?;
        loop {
            match self.advance()? {
                Comma | Semicolon if !self.eat(CloseBrace) => all = mix(all, self.field()?),
                Comma | Semicolon | CloseBrace => return Some(mix(all, 44)),
                _ => return None,
            }
        }
    }

    fn field(&mut self) -> Option<i64> {
        match self.current? {
            OpenBracket => {
                self.advance();
                Some(mix(self.expr_to(CloseBracket).filter(|_| self.eat(Assign))?, self.expr(0)?))
            }
            Name(name) => {
                self.advance();
                if self.eat(Assign) {
                    return Some(mix(name, self.expr(0)?));
                }
                let left = self.suffixes(name)?.0;
                self.operators(left, 0)
            }
            _ => self.expr(0),
        }
    }
}

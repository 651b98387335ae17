pub use lexicons::Lua as Token;
pub type Tree<'a> = Block<'a>;
pub type Block<'a> = Vec<Statement<'a>>;

#[derive(Hash)]
pub struct Name<'a> {
    pub span: Span,
    pub text: &'a str,
}

#[derive(Hash)]
pub enum Statement<'a> {
    Assign(Span, Vec<Expr<'a>>, Vec<Expr<'a>>),
    Call(Span, Expr<'a>),
    Label(Span, Name<'a>),
    Break(Span),
    Goto(Span, Name<'a>),
    Do(Span, Block<'a>),
    While(Span, Expr<'a>, Block<'a>),
    Repeat(Span, Block<'a>, Expr<'a>),
    If(Span, Vec<(Expr<'a>, Block<'a>)>, Option<Block<'a>>),
    Count(Span, Name<'a>, Vec<Expr<'a>>, Block<'a>),
    ForIn(Span, Vec<Name<'a>>, Vec<Expr<'a>>, Block<'a>),
    Function(Span, Vec<Name<'a>>, Option<Name<'a>>, Body<'a>),
    LocalFunction(Span, Name<'a>, Body<'a>),
    Local(Span, Vec<(Name<'a>, Option<Name<'a>>)>, Vec<Expr<'a>>),
    Return(Span, Vec<Expr<'a>>),
}

#[derive(Hash)]
pub struct Body<'a> {
    pub parameters: (Vec<Name<'a>>, bool),
    pub block: Block<'a>,
}

#[derive(Hash)]
pub enum Expr<'a> {
    Nil(Span),
    Bool(Span, bool),
    Varargs(Span),
    Number(Span, &'a str),
    Text(Span, &'a str),
    Name(Name<'a>),
    Function(Span, Body<'a>),
    Table(Span, Vec<Field<'a>>),
    Index(Span, Box<Expr<'a>>, Box<Expr<'a>>),
    Member(Span, Box<Expr<'a>>, Name<'a>),
    Call(Span, Box<Expr<'a>>, Option<Name<'a>>, Vec<Expr<'a>>),
    Bracketed(Span, Box<Expr<'a>>),
    Unary(Span, u8, Box<Expr<'a>>),
    Binary(Span, u8, Box<Expr<'a>>, Box<Expr<'a>>),
}

#[derive(Hash)]
pub enum Field<'a> {
    Keyed(Span, Expr<'a>, Expr<'a>),
    Named(Span, Name<'a>, Expr<'a>),
    Positional(Expr<'a>),
}

pub fn unary(span: Span, operator: Token, operand: Expr<'_>) -> Expr<'_> {
    Expr::Unary(span, operator as u8, Box::new(operand))
}

pub fn binary<'a>(span: Span, operator: Token, left: Expr<'a>, right: Expr<'a>) -> Expr<'a> {
    Expr::Binary(span, operator as u8, Box::new(left), Box::new(right))
}

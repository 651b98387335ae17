//! The syntax tree of Lua. Names borrow from the source, and spans are in bytes.

use std::ops::Range;

#[derive(Debug, PartialEq)]
pub struct Spanned<T> {
    pub node: T,
    pub span: Range<usize>,
}

pub type Name<'a> = Spanned<&'a str>;
pub type Expr<'a> = Spanned<Kind<'a>>;

#[derive(Debug, PartialEq)]
pub struct Block<'a> {
    pub statements: Vec<Spanned<Statement<'a>>>,
    /// The values after `return`.
    pub result: Option<Vec<Expr<'a>>>,
}

#[derive(Debug, PartialEq)]
pub enum Statement<'a> {
    Assign {
        targets: Vec<Expr<'a>>,
        values: Vec<Expr<'a>>,
    },
    Call(Expr<'a>),
    Label(Name<'a>),
    Break,
    Goto(Name<'a>),
    Do(Block<'a>),
    While {
        condition: Expr<'a>,
        body: Block<'a>,
    },
    Repeat {
        body: Block<'a>,
        condition: Expr<'a>,
    },
    If {
        branches: Vec<(Expr<'a>, Block<'a>)>,
        otherwise: Option<Block<'a>>,
    },
    /// The range is the first value, the last and the step.
    Count {
        name: Name<'a>,
        range: Box<(Expr<'a>, Expr<'a>, Option<Expr<'a>>)>,
        body: Block<'a>,
    },
    ForIn {
        names: Vec<Name<'a>>,
        values: Vec<Expr<'a>>,
        body: Block<'a>,
    },
    Function {
        path: Vec<Name<'a>>,
        method: Option<Name<'a>>,
        function: Box<Function<'a>>,
    },
    LocalFunction {
        name: Name<'a>,
        function: Box<Function<'a>>,
    },
    /// Each name may have an attribute, such as `const`.
    Local {
        names: Vec<(Name<'a>, Option<Name<'a>>)>,
        values: Vec<Expr<'a>>,
    },
}

#[derive(Debug, PartialEq)]
pub enum Kind<'a> {
    Nil,
    Bool(bool),
    Number(Number),
    String(Vec<u8>),
    Varargs,
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    Name(&'a str),
    Index(Box<(Expr<'a>, Expr<'a>)>),
    Field(Box<Expr<'a>>, Name<'a>),
    Call(Box<Call<'a>>),
    /// Parentheses cut a call down to one value, so they stay in the tree.
    Parenthesised(Box<Expr<'a>>),
    Unary(Unary, Box<Expr<'a>>),
    Binary(Binary, Box<(Expr<'a>, Expr<'a>)>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

#[derive(Debug, PartialEq)]
pub struct Function<'a> {
    pub parameters: Vec<Name<'a>>,
    pub variadic: bool,
    pub body: Block<'a>,
}

#[derive(Debug, PartialEq)]
pub struct Call<'a> {
    pub callee: Expr<'a>,
    pub method: Option<Name<'a>>,
    pub arguments: Vec<Expr<'a>>,
}

#[derive(Debug, PartialEq)]
pub enum Field<'a> {
    Keyed(Expr<'a>, Expr<'a>),
    Named(Name<'a>, Expr<'a>),
    Positional(Expr<'a>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unary {
    Negate,
    Not,
    Length,
    BitNot,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Or,
    And,
    Less,
    AtMost,
    Equal,
    Greater,
    AtLeast,
    NotEqual,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

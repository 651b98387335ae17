//! The tree, which prints with brackets around every operation. Nothing in it is `Clone`, and GLR does not need that.

use std::fmt::{self, Display};

pub enum Statement<'a> {
    Let(&'a str, Expr<'a>),
    Expr(Expr<'a>),
}

pub enum Expr<'a> {
    Number(i64),
    Name(&'a str),
    Tuple(Vec<Expr<'a>>),
    Function(Vec<(&'a str, Option<Type<'a>>)>, Box<Expr<'a>>),
    Call(Box<Expr<'a>>, Vec<Type<'a>>, Vec<Expr<'a>>),
    Binary(Box<Expr<'a>>, &'static str, Box<Expr<'a>>),
}

pub struct Type<'a> {
    pub name: &'a str,
    pub arguments: Vec<Type<'a>>,
}

impl<'a> Expr<'a> {
    /// Brackets around one item only group it.
    pub fn tuple(mut items: Vec<Expr<'a>>) -> Expr<'a> {
        if items.len() == 1 {
            items.remove(0)
        } else {
            Expr::Tuple(items)
        }
    }
}

fn list(items: &[impl Display]) -> String {
    let items: Vec<String> = items.iter().map(ToString::to_string).collect();
    items.join(", ")
}

impl Display for Statement<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Statement::Let(name, value) => write!(formatter, "let {name} = {value}"),
            Statement::Expr(value) => write!(formatter, "{value}"),
        }
    }
}

impl Display for Expr<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expr::Number(value) => write!(formatter, "{value}"),
            Expr::Name(name) => write!(formatter, "{name}"),
            Expr::Tuple(items) => write!(formatter, "tuple({})", list(items)),
            Expr::Function(parameters, body) => {
                let mut shown = Vec::new();
                for (name, ty) in parameters {
                    shown.push(match ty {
                        Some(ty) => format!("{name}: {ty}"),
                        None => name.to_string(),
                    });
                }
                write!(formatter, "fn({}) {{ {body} }}", list(&shown))
            }
            Expr::Call(function, types, arguments) if types.is_empty() => {
                write!(formatter, "{function}({})", list(arguments))
            }
            Expr::Call(function, types, arguments) => {
                write!(
                    formatter,
                    "{function}[{}]({})",
                    list(types),
                    list(arguments)
                )
            }
            Expr::Binary(left, operator, right) => write!(formatter, "({left} {operator} {right})"),
        }
    }
}

impl Display for Type<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.arguments.is_empty() {
            write!(formatter, "{}", self.name)
        } else {
            write!(formatter, "{}[{}]", self.name, list(&self.arguments))
        }
    }
}

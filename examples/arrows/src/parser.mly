/* A small language that is not LR(1) in two places:

   - `(a, b)` is a tuple, unless `=>` follows and makes it the parameters of a function.
   - `f<T>(x)` is a call with a type, and `f < T` is a comparison. */

%{
use crate::ast::{Expr, Statement, Type};
%}

%token <&str> NAME r"[A-Za-z_][A-Za-z_0-9]*"
%token <i64> NUMBER r"[0-9]+"
%token LET "let" EQUALS "=" ARROW "=>" COLON ":" COMMA "," SEMICOLON ";" OPEN "(" CLOSE ")"
%token PLUS "+" TIMES "*" LESS "<" GREATER ">" SHIFT ">>"
%skip r"\s+"
%insert NAME { "_" }

/* Within a fork, one stack can take `>>` as it is while another takes its parts. */
%split ">>" = ">" ">"

/* The parser may fork where it cannot tell whether a name is a `name`. Any other conflict is still an error. */
%glr name

%right "=>"
%left "<" ">"
%left ">>"
%left "+"
%left "*"
%precedence "("

%start <Vec<Statement<'input>>> program

%%

program:
  | statements = terminated(statement, ";")*  { statements }

statement -> Statement<'input>:
  | "let"; name = NAME; "="; value = expr  { Statement::Let(name, value) }
  | value = expr                           { Statement::Expr(value) }

expr -> Expr<'input>:
  | value = NUMBER                                        { Expr::Number(value) }
  | name = name                                           { Expr::Name(name) }
  | "("; items = separated_nonempty_list(",", expr); ")"  { Expr::tuple(items) }
  | "("; parameters = separated_list(",", parameter); ")"; "=>"; body = expr
                                                          { Expr::Function(parameters, body.into()) }
  | function = expr; arguments = arguments                { Expr::Call(function.into(), vec![], arguments) }
  /* `f<T>(x)` is also `(f < T) > (x)`. The higher number wins. */
  | name = NAME; types = types; arguments = arguments %dprec 1
                                                          { Expr::Call(Expr::Name(name).into(), types, arguments) }
  | left = expr; operator = operator; right = expr        { Expr::Binary(left.into(), operator, right.into()) }

%inline operator -> &'static str:
  | "+"   { "+" }
  | "*"   { "*" }
  | "<"   { "<" }
  | ">"   { ">" }
  | ">>"  { ">>" }

name -> &str:
  | name = NAME  { name }

parameter -> (&str, Option<Type<'input>>):
  | name = NAME; ty = preceded(":", ty)?  { (name, ty) }

arguments -> Vec<Expr<'input>>:
  | "("; items = separated_list(",", expr); ")"  { items }

types -> Vec<Type<'input>>:
  | "<"; items = separated_nonempty_list(",", ty); ">"  { items }

ty -> Type<'input>:
  | name = NAME; arguments = loption(types)  { Type { name, arguments } }

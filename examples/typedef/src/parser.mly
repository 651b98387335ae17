/* In C, `a * b;` declares a pointer if `a` names a type, and multiplies if not. */
%{
use std::cell::RefCell;

#[derive(Debug, PartialEq)]
pub enum Statement<'a> { Typedef(&'a str), Pointer(&'a str), Product(&'a str, &'a str) }
%}
%parameter <types: &RefCell<Vec<&'input str>>>

/* The lexer never makes a TYPE. `main.rs` turns a NAME into one. */
%token <&'input str> NAME r"[a-z_]+" TYPE
%allow unlexed_token(TYPE)
%token TYPEDEF "typedef" STAR "*" SEMICOLON ";"
%skip r"\s+"
%start <Vec<Statement<'input>>> program
%%
program: all = left_list(statement) { all }

statement -> Statement<'input>:
  /* After the `;` there is nothing to choose, so this action runs before the next token is read. */
  | "typedef"; TYPE; name = NAME; ";"  { types.borrow_mut().push(name); Statement::Typedef(name) }
  | TYPE; "*"; name = NAME; ";"        { Statement::Pointer(name) }
  | a = NAME; "*"; b = NAME; ";"       { Statement::Product(a, b) }

%{
#[derive(Clone, Debug, PartialEq)]
pub enum Statement { Set(String, i64), Block(Vec<Statement>), Broken(usize, std::ops::Range<usize>) }
%}
%error <String>
%token <String> ID r"[a-z]+"
%token <i64> INT r"[0-9]+"
%token SET "=" SEMI ";" PLUS "+" SLASH "/" LP "(" RP ")" LB "{" RB "}"
%skip r"\s+"
%insert INT { 1 }
%left "+"
%left "/"
%start <Vec<Statement>> program
%start <usize> loose
%start <i64> expr
%%
program: all = statement* { all }

statement -> Statement:
  | name = ID; "="; value = expr; ";"  { Statement::Set(name, value) }
  | "{"; all = statement*; "}"         { Statement::Block(all) }
  | e = error; ";"                     { Statement::Broken(e.dropped_tokens.len(), $loc(e)) }

expr:
  | n = INT                   { n }
  | "("; e = expr; ")"        { e }
  | a = expr; "+"; b = expr   { a + b }
  | a = expr; "/"; b = expr   { a.checked_div(b).ok_or("division by zero")? }

/* Its `error` needs no token after it, so a careless recovery would never move on. */
loose: all = loose_statement* { all.len() }
loose_statement: ID ";" | error

// Ruby's statements, with modifiers and calls without parentheses.
// top if in: a = b if c
// top and in: a = b and c
// top = in: a = b || c
// top not in: not a && b
// top unless in: a or b unless c
// top .. in: a .. b + c
// keeps: puts a , b + 1 if c
// keeps: a . each do | x | p x ; q end
// keeps: if a then b else return c end while d
// keeps: return if a
%token ID r"[a-z][a-z0-9_]*"
%token INT r"[0-9]+"
%token IF "if" UNLESS "unless" WHILE "while" AND "and" OR "or" NOT "not" RETURN "return"
%token THEN "then" ELSE "else" END "end" DO "do"
%token SEMI ";" EQ "=" OROR "||" ANDAND "&&" DOTDOT ".." PLUS "+" DOT "."
%token COMMA "," BAR "|"
%skip " "
%start program
%%
program: statements
statements: separated_nonempty_list(";", statement)
statement: expr | statement modifier expr
modifier: "if" | "unless" | "while"
expr: node(expr_kind)
expr_kind:
  | INT | call
  | ID "=" expr
  | expr "and" expr | expr "or" expr | "not" expr
  | expr "||" expr | expr "&&" expr | expr ".." expr | expr "+" expr
  | "return" expr?
  | "if" expr "then" statements preceded("else", statements)? "end"
call: ID arguments block? | expr "." ID arguments block?
arguments: separated_list(",", expr)
block: "do" delimited("|", separated_list(",", ID), "|")? statements "end"
node(X): X

// Rust's expressions.
// top * in: a * b as t
// top as in: - a as t
// top .. in: a + b .. c || d
// top == in: a & b == c
// top - in: - a ?
// top = in: a = b .. c
// keeps: if a == b { c } else { S { x : 1 , y } }
// keeps: f ( | x | x + 1 , || a || b , .. c , a .. )
// keeps: for i in 0 .. n { & mut * a . b ( ) ? }
// keeps: return a | b
%token ID r"[a-z][a-z0-9_]*"
%token UID r"[A-Z][A-Za-z0-9_]*"
%token INT r"[0-9]+"
%token MUT "mut" AS "as" RETURN "return" IF "if" ELSE "else" FOR "for" IN "in"
%token LPAREN "(" RPAREN ")" LBRACE "{" COMMA "," RBRACE "}" DOT "." QUESTION "?"
%token MINUS "-" STAR "*" AMP "&" PLUS "+" BAR "|" EQEQ "==" OROR "||"
%token DOTDOT ".." EQ "=" COLON ":"
%skip " "
%start expr
%%
expr:
  | ID | INT | "(" expr ")" | block
  | UID "{" separated_list(",", field) "}"
  | expr "." ID
  | expr "(" separated_list(",", expr) ")"
  | expr "?"
  | "-" expr | "*" expr | "&" "mut"? expr
  | expr "as" ID
  | expr "*" expr | expr "+" expr | expr "-" expr
  | expr "&" expr | expr "|" expr
  | expr "==" expr | expr "||" expr
  | expr? ".." expr?
  | expr "=" expr
  | "|" separated_list(",", ID) "|" expr
  | "||" expr
  | "return" expr?
  | "if" expr block preceded("else", block)?
  | "for" ID "in" expr block
field: ID | ID ":" expr
block: "{" expr? "}"

// PHP 8's operators.
// top and in: a = b and c
// top = in: a = b ?? c
// top ?? in: a || b ?? c
// top . in: a . b + c
// top == in: a . b == c
// top ! in: ! a instanceof b
// top or in: a xor b or c
// top ? in: a ?? b ? c : d
// keeps: a ? : print b . c
// keeps: ! a = b -> c && d
%token ID r"[a-z][a-z0-9_]*"
%token INT r"[0-9]+"
%token INSTANCEOF "instanceof" PRINT "print" AND "and" OR "or" XOR "xor"
%token LPAREN "(" RPAREN ")" EQ "=" QUESTION "?" COLON ":" BANG "!" MINUS "-"
%token ARROW "->" OROR "||" ANDAND "&&" EQEQ "==" PLUS "+" STAR "*" DOT "."
%token COALESCE "??"
%skip " "
%left OROR
%left ANDAND
%nonassoc EQEQ
%left PLUS MINUS
%left STAR
%start expr
%%
expr:
  | variable | INT
  | LPAREN expr RPAREN
  | variable EQ expr
  | expr infix expr
  | expr word_operator expr
  | expr QUESTION option(expr) COLON expr
  | expr INSTANCEOF ID
  | BANG expr
  | MINUS expr
  | PRINT expr
variable: ID | variable ARROW ID
%inline infix: OROR | ANDAND | EQEQ | PLUS | MINUS | STAR | DOT | COALESCE
word_operator: AND | OR | XOR

// Haskell's expressions, with explicit braces.
// top $ in: f . g $ a + b
// top : in: a + b : c
// top == in: a ++ b == c
// top + in: f a + g b
// top :: in: a + b :: T
// top \ in: \ x -> f $ x
// top if in: if a then b else c + d
// keeps: ( + 1 ) . ( a + ) $ a ` div ` - b
// keeps: do { x <- f a ; g x }
// keeps: [ f x | x <- a , p x ]
%token ID r"[a-z][a-z0-9_]*"
%token UID r"[A-Z][A-Za-z0-9_]*"
%token INT r"[0-9]+"
%token IF "if" THEN "then" ELSE "else" DO "do"
%token MINUS "-" COLONCOLON "::" BACKSLASH "\\" ARROW "->" LBRACE "{" SEMI ";" RBRACE "}"
%token LPAREN "(" RPAREN ")" LBRACKET "[" COMMA "," RBRACKET "]" BAR "|" LARROW "<-"
%token UNDERSCORE "_" DOLLAR "$" DOT "." PLUS "+" COLON ":" INCR "++" EQEQ "=="
%token BACKTICK "`"
%skip " "
%start exp
%%
let exp := located(raw_exp)
let raw_exp :=
  | atom
  | exp; atom
  | exp; operator; exp
  | "-"; exp
  | exp; "::"; UID
  | "\\"; pattern+; "->"; exp
  | "if"; exp; "then"; exp; "else"; exp
  | "do"; "{"; separated_nonempty_list(";", statement); "}"
let atom :=
  | ID
  | INT
  | "("; exp; ")"
  | "("; section_operator; exp; ")"
  | "("; exp; section_operator; ")"
  | "["; separated_list(",", exp); "]"
  | "["; exp; "|"; separated_nonempty_list(",", statement); "]"
let statement := pattern; "<-"; exp | exp
let pattern := ID | "_"
let operator := section_operator | "-"
let section_operator := "$" | "." | "+" | ":" | "++" | "==" | "`"; ID; "`"
let located(X) := X

// The core of OCaml.
// top + in: f a + g b
// top :: in: a + b :: c
// top , in: a = b , c
// top ; in: if a then b else c ; d
// top let in: let x = a in b ; c
// top fun in: fun x -> a , b
// top match in: match a with b -> c ; d | e -> f
// keeps: match a with | x :: y , z -> f x | _ -> match b with c -> d | e -> g
// keeps: let rec f x y = if x then y in f 1 ( - 2 ) - 3
%token ID r"[a-z][a-z0-9_]*"
%token INT r"[0-9]+"
%token IF "if" THEN "then" ELSE "else" LET "let" REC "rec" IN "in" FUN "fun"
%token MATCH "match" WITH "with"
%token MINUS "-" PLUS "+" STAR "*" EQ "=" COLONCOLON "::" COMMA "," SEMI ";"
%token ARROW "->" BAR "|" UNDERSCORE "_" LPAREN "(" RPAREN ")"
%skip " "
%left PLUS MINUS
%left STAR
%start expr
%%
expr:
  | simple
  | simple simple+
  | MINUS expr
  | expr PLUS expr
  | expr MINUS expr
  | expr STAR expr
  | expr EQ expr
  | expr COLONCOLON expr
  | expr COMMA expr
  | expr SEMI expr
  | IF expr THEN expr
  | IF expr THEN expr ELSE expr
  | LET boption(REC) ID ID* EQ expr IN expr
  | FUN ID+ ARROW expr
  | MATCH expr WITH BAR? separated_nonempty_list(BAR, case)
case: pattern ARROW expr
pattern: ID | UNDERSCORE | pattern COLONCOLON pattern | pattern COMMA pattern | LPAREN pattern RPAREN
simple: ID | INT | LPAREN expr RPAREN

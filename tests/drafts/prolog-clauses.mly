// Prolog's goals and terms.
// top ; in: a , b ; c
// top ; in: a -> b ; c
// top -> in: a , b -> c
// top :- in: h :- a ; b
// top , in: a , \+ b
// top is in: X is Y + Z * 2
// top \+ in: \+ X = Y
// keeps: f ( X , [ a , b | T ] ) :- g ( ( a , b ) ) , X = - 1
// keeps: :- a , b
%token ID r"[a-z][a-z0-9_]*"
%token UID r"[A-Z][A-Za-z0-9_]*"
%token INT r"[0-9]+"
%token IS "is"
%token LPAREN r"\(" RPAREN r"\)" LBRACKET r"\[" RBRACKET r"\]" NECK r":\-" SEMI r";" ARROW r"\->"
%token COMMA r"," NAF r"\\\+" EQ r"=" PLUS r"\+" MINUS r"\-" STAR r"\*" BAR r"\|"
%skip " "
%start term
%%
term:
  | ID | UID | INT
  | ID LPAREN arguments RPAREN
  | LBRACKET RBRACKET
  | LBRACKET arguments tail RBRACKET
  | LPAREN term RPAREN
  | term NECK term
  | NECK term
  | term SEMI term
  | term ARROW term
  | term COMMA term
  | NAF term
  | term EQ term
  | term IS term
  | term PLUS term
  | term MINUS term
  | term STAR term
  | MINUS term
arguments: term | term COMMA arguments
tail: | /* empty */ | BAR term

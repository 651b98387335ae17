// JavaScript's statements. A brace that starts a statement opens a block.
// keeps: { a ; } { }
// keeps: x = { a : 1 , b } ; y = { } ;
// keeps: l : for ( a in b ) if ( c ) break l ; else d ;
// keeps: for ( a = 0 ; a < b ; ) if ( a in c ) f ( ) ;
// keeps: function f ( a ) { return function ( ) { } ; } ( function g ( ) { } ) ( ) ;
// keeps: try { } catch ( e ) { } finally { }
// keeps: { l : a ; }
%token ID r"[a-z][a-z0-9_]*"
%token INT r"[0-9]+"
%token FUNCTION "function" IF "if" FOR "for" IN "in" TRY "try" FINALLY "finally" BREAK "break"
%token RETURN "return" ELSE "else" CATCH "catch"
%token SEMI ";" COLON ":" LPAREN "(" RPAREN ")" LBRACE "{" RBRACE "}" COMMA ","
%token EQ "=" LT "<" PLUS "+"
%skip " "
%right "="
%left "<" "in"
%left "+"
%start program
%%
program: statement*
statement:
  | block
  | expr ";"
  | ID ":" statement
  | "function" ID parameters block
  | "if" "(" expr ")" statement else_clause?
  | "for" "(" expr? ";" expr? ";" expr? ")" statement
  | "for" "(" ID "in" expr ")" statement
  | "try" block catch? preceded("finally", block)?
  | "break" ID? ";"
  | "return" expr? ";"
else_clause: "else" statement
catch: "catch" "(" ID ")" block
block: "{" statement* "}"
parameters: "(" separated_list(",", ID) ")"
expr:
  | ID | INT | "(" expr ")"
  | "{" separated_list(",", property) "}"
  | "function" ID? parameters block
  | expr "(" separated_list(",", expr) ")"
  | expr "=" expr | expr "<" expr | expr "in" expr | expr "+" expr
property: ID | ID ":" expr

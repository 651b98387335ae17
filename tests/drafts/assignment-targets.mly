// keeps: a . b [ c ] = d ;
// keeps: a . b ( c ) ;
// keeps: f ( a ) . b = c [ d ] ;
%token ID r"[a-z]" SET "=" SEMI ";" DOT "." LB "[" RB "]" LP "(" RP ")"
%skip " "
%start statement
%%
statement: target "=" expr ";" | expr ";"
target: ID | target "." ID | expr "." ID | expr "[" expr "]"
expr: ID | expr "." ID | expr "[" expr "]" | expr "(" expr ")"

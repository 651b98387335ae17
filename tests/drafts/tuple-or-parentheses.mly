// keeps: ( a )
// keeps: ( a , )
// keeps: ( a , ( b + c ) , ( ) )
%token ID r"[a-z]" PLUS "+" LP "(" RP ")" COMMA ","
%skip " "
%start expr
%%
expr: atom | expr "+" atom
atom: ID | "(" expr ")" | tuple
tuple: "(" ")" | "(" elements ")" | "(" elements "," ")"
elements: expr | elements "," expr

// keeps: ( t ) a
// keeps: ( a ) + b
// keeps: ( t * ) ( a )
%token ID r"[a-z]" PLUS "+" LP "(" RP ")" STAR "*"
%skip " "
%start expr
%%
expr: unary | expr "+" unary
unary: atom | "(" ty ")" unary
atom: ID | "(" expr ")"
ty: ID | ty "*"

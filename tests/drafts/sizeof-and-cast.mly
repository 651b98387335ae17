// keeps: sizeof ( int )
// keeps: ( int ) - a
// top - in: sizeof a - b
%token ID r"[a-z]" MINUS "-" SIZEOF "sizeof" LP "(" RP ")" INTEGER "int" STAR "*"
%skip " "
%start expr
%%
expr: unary | expr "-" unary
unary: atom | "-" unary | "sizeof" unary | "sizeof" "(" ty ")" | "(" ty ")" unary
atom: ID | "(" expr ")"
ty: "int" | ty "*"

// top let in: let a = b in c + d
// top let in: let a = b in c ; d
// top ; in: a + b ; c
%token ID r"[a-z]" LP "(" RP ")" LET "let" IN "in" PLUS "+" SEMI ";" SET "="
%skip " "
%start expr
%%
expr: ID | "(" expr ")" | "let" binding "in" expr | expr "+" expr | expr ";" expr
binding: ID parameter* "=" expr
parameter: ID | "(" ")"

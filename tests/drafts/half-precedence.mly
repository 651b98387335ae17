// top + in: a % b + c
// top == in: a + b == c * d
// top - in: a * b - c
%token ID r"[a-z]" INT r"[0-9]" PLUS "+" MINUS "-" STAR "*" PERCENT "%" EQ "==" LP "(" RP ")"
%skip " "
%left "+" "-"
%left "*"
%start expr
%%
expr: atom | expr "+" expr | expr "-" expr | expr "*" expr | expr "%" expr | expr "==" expr
atom: ID | INT | "(" expr ")"

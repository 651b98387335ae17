// top + in: a * b + c
// top * in: a * b ^ c
// top + in: - a + b
%token ID r"[a-z]" INT r"[0-9]" MINUS "-" PLUS "+" STAR "*" CARET "^"
%skip " "
%start expr
%%
expr: INT | ID | expr located(binary) expr | located("-") expr
binary: "+" | "*" | "^"
located(X): X

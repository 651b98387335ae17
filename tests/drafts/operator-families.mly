// top or in: a < b or c and d
// top < in: a + b < c * d
// top + in: a + b * c
%token ID r"[a-z]" LP "(" RP ")" PLUS "+" STAR "*" LT "<" EQ "==" AND "and" OR "or"
%skip " "
%start expr
%%
expr: ID | "(" expr ")" | expr operator expr
operator: arithmetic | comparison | logical
arithmetic: "+" | "*"
comparison: "<" | "=="
logical: "and" | "or"

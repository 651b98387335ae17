// top .. in: a + 1 .. b + 2
// keeps: a [ 1 .. ]
// keeps: a [ .. b ]
// keeps: a [ .. ]
%token ID r"[a-z]" INT r"[0-9]" PLUS "+" DOTS ".." LB "[" RB "]"
%skip " "
%start expr
%%
expr: atom | expr "+" expr | range
range: expr ".." expr | expr ".." | ".." expr | ".."
atom: ID | INT | atom "[" expr "]"

// top * in: * p ++
// top + in: ++ a + b --
// top + in: a + b ++
%token ID r"[a-z]" PLUS "+" INC "++" DEC "--" STAR "*"
%skip " "
%start expr
%%
expr: ID | prefix expr | expr postfix | expr "+" expr
prefix: "++" | "--" | "*"
postfix: "++" | "--"

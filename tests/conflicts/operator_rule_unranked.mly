%token INT PLUS "+" TIMES "*"
%start expr
%%
expr: INT | expr operator expr
let operator := "+" | "*"

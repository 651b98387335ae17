%token INT PLUS "+" TIMES "*"
%left "+"
%left "*"
%start expr
%%
expr: INT | expr operator expr
operator: "+" | "*"

%token INT PLUS "+" MINUS "-" TIMES "*" EQ "=="
%left "+"
%left "*"
%start expr
%%
expr: INT | expr "+" expr | expr "*" expr
  | expr "-" expr
  | expr "==" expr

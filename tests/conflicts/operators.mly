%token INT PLUS "+" MINUS "-" TIMES "*" SLASH "/" POWER "^" EQ "==" LT "<" AND "&&" OR "||" CONS "::"
%start expr
%%
expr:
  | INT
  | expr operator expr
  | "-" expr
%inline operator: "+" | "-" | "*" | "/" | "^" | "==" | "<" | "&&" | "||" | "::"

%token IF ELSE X
%start statement
%%
statement:
  | X
  | IF statement
  | IF statement ELSE statement
  | X

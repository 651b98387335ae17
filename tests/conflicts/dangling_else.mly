%token IF "if" THEN "then" ELSE "else" ID SEMI ";"
%start program
%%
program: statement ";"
statement:
  | ID                                        { () }
  | "if" ID "then" statement                  { () }
  | "if" ID "then" statement "else" statement { () }

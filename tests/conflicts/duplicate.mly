%token A B
%start main
%%
main:
  | A B  { () }
  | B    { () }
  | A B  { () }

%token A B
%start <i64> main
%%
main:
  | A { if true { 1 } else { 2 }
  | B { 3 }

%token A
%expect 1
%start main
%%
main: A

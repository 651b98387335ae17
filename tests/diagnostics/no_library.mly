// --no-stdlib
%token A
%start main
%%
main: A* option(A)

// --strict
%token A UNUSED
%start main
%%
main: A

// --limit states=3 --canonical
%token A
%start main
%%
main: A A A A

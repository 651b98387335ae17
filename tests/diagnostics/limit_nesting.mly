// --limit nesting=3
%token A
%start main
%%
main: option(option(option(A)))

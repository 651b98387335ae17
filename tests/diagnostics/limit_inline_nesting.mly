// --limit nesting=2
%token A
%start main
%%
main: a
%inline a: b
%inline b: c
%inline c: A

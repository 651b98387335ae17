%token A
%start main
%%
main: first
%inline first: A second
%inline second: A | first

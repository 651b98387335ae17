// --limit expansion=2
%token A
%start main
%%
main: A? A* A+

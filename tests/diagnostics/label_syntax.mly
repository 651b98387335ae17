%token A "a"
%label main
%label "a"
%label main " "
%start main
%%
main: A { () }

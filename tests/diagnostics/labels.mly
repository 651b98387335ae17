%token A "a" B "b"
%label main "one"
%label main "two"
%label "a" B "a letter"
%label A "again"
%label missing "nothing"
%label error "a mistake"
%label twice "a pair"
%start main
%%
main: twice(A) B { () }
%inline twice(X): X X { () }

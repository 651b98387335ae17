%token A
%start main
%%
main: hidden shared(A) joined
%public shared(X): X
%public joined: A

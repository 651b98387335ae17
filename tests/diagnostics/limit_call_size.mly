// --limit call-size=6
%token A
%start main
%%
main: one(A)
one(X): two(pair(X, X))
two(X): list(pair(X, X))

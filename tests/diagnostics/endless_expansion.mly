%token LP RP
%start main
%%
main: deep(LP)
deep(X): X { 0 } | LP n = deep(pair(X, X)) RP { n + 1 }

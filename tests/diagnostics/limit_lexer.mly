// --limit lexer=50000
%token A r"[ab]*a[ab]{20}"
%start main
%%
main: A

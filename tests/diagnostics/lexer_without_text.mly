%token ID KEY
%fallback ID KEY
%start main
%%
main: ID KEY

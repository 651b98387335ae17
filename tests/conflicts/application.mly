%token ID LAMBDA DOT
%start term
%%
term: ID | term term | LAMBDA ID DOT term

%token A B
%start main
%%
main: many A B
many: A | A many | B many many B

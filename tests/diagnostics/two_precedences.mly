%token A
%left A
%start main
%%
main: A %prec A { () } %prec A

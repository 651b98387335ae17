%token A
%lalrpop_recovery
%glr
%start <()> main
%%
main: A {} | error {}

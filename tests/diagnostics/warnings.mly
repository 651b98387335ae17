%token A B UNUSED QUIET
%left A
%left B IDLE
%allow unused_token(QUIET)
%start main
%%
main: A B %prec B | A short B | B endless
short: %prec A
endless: A endless
forgotten: A

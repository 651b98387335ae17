%token OPEN "(" CLOSE ")" BRACE "{"
%skip r"\s+"
%layout NL error "in" except "(" ")" "{"
%start main
%%
main: OPEN

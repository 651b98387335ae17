%token <usize> INDENT
%token NL r"\n" BAR "|" OPEN "(" CLOSE ")"
%match INDENT "\t"
%skip r"\s+"
%layout NL INDENT NL except "|" "|" "(" ")" INDENT ")" "[" ")"
%layout NL INDENT DEDENT
%allow unlexed_token
%start main
%%
main: BAR

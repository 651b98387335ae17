%token A
%start <()> main
%%
main: A { $report($span, "no") }

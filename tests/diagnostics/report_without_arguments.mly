%token A
%error <String>
%start <()> main
%%
main: A { $report; }

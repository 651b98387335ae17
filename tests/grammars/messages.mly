%token INT PLUS "+" LP "(" RP ")" SEMI ";"
%on_error_reduce sum
%start main
%%
main: sum ";"
sum: atom | atom "+" sum
atom: INT | "(" sum ")"

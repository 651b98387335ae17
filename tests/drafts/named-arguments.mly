// keeps: f ( a , b , k = c )
// keeps: f ( a , b )
// keeps: f ( k = a , l = g ( ) )
%token ID r"[a-z]" LP "(" RP ")" COMMA "," SET "="
%skip " "
%start expr
%%
expr: ID | expr "(" arguments? ")"
arguments: positional | named | positional "," named
positional: separated_nonempty_list(",", expr)
named: separated_nonempty_list(",", separated_pair(ID, "=", expr))

%token ID COMMA "," LB "[" RB "]"
%start array
%%
array: "["; separated_list(",", ID); ","?; "]"

// keeps: a [ i ]
// keeps: a [ i : j ]
// keeps: a [ : ]
// keeps: a [ i : j : k ]
%token ID r"[a-z]" LB "[" RB "]" COLON ":"
%skip " "
%start expr
%%
expr: ID | expr "[" expr "]" | expr "[" slice "]"
slice: bound ":" bound | bound ":" bound step
bound: | /* empty */ | expr
step: | /* empty */ | ":" expr

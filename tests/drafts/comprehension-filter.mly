// keeps: [ a for a in b if c ]
// keeps: [ a if b else c for a in d ]
// keeps: [ a , b if c else d ]
%token ID r"[a-z]" IF "if" ELSE "else" LB "[" COMMA "," RB "]" FOR "for" IN "in"
%skip " "
%start expr
%%
expr: atom | atom "if" atom "else" expr
atom: ID | "[" separated_list(",", expr) "]" | "[" expr clause+ "]"
clause: "for" ID "in" expr preceded("if", expr)?

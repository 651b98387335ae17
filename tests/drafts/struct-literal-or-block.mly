// keeps: if a { b ; }
// keeps: p { x : a , y : b } ;
// keeps: if a { p { x : b } ; }
%token ID r"[a-z]" SEMI ";" IF "if" LC "{" RC "}" LP "(" RP ")" COMMA "," COLON ":"
%skip " "
%start statement
%%
statement: expr ";" | "if" expr block
block: "{" statement* "}"
expr: ID | "(" expr ")" | ID "{" separated_nonempty_list(",", field) "}"
field: ID ":" expr

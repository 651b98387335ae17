// keeps: { a ; b ; }
// keeps: a = { k : b } ;
// keeps: a = { } ;
// keeps: { }
%token ID r"[a-z]" LC "{" RC "}" SEMI ";" SET "=" COMMA "," COLON ":"
%skip " "
%start statement
%%
statement: "{" statement* "}" | expr ";"
expr: ID | ID "=" expr | "{" separated_list(",", property) "}"
property: ID ":" expr

// --slr
%token STAR ID ASSIGN
%start s
%%
s: l ASSIGN r | r
l: STAR r | ID
r: l

%token A
%start A generic inlined
%%
generic(X): X
let inlined == A; a = A

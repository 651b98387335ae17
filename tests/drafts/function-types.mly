// top -> in: a * b -> c
// top -> in: a -> b list
// top -> in: & a -> b
// keeps: x -> ( a -> b ) -> c
%token ID r"[a-z]" LP "(" RP ")" AMP "&" LIST "list" ARROW "->" STAR "*"
%skip " "
%start ty
%%
ty: ID | "(" ty ")" | arrow | product | "&" ty | ty "list"
arrow: ty "->" ty
product: ty "*" ty

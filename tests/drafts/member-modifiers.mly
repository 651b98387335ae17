// keeps: pub static x : t ;
// keeps: pub async fn f ( ) ;
// keeps: static fn f ( ) ; y : t ;
%token ID r"[a-z]" COLON ":" SEMI ";" FN "fn" LP "(" RP ")" PUB "pub" STATIC "static" CONST "const" ASYNC "async"
%skip " "
%start members
%%
members: member*
member: field_modifier* ID ":" ID ";" | method_modifier* "fn" ID "(" ")" ";"
field_modifier: "pub" | "static" | "const"
method_modifier: "pub" | "static" | "async"

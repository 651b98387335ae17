// keeps: for ( a in b ) c ;
// keeps: for ( a = b ; a in c ; ) d ;
// keeps: for ( ; ; ) a in b ;
%token ID r"[a-z]" SEMI ";" FOR "for" LP "(" RP ")" IN "in" SET "="
%skip " "
%start statement
%%
statement: expr ";" | "for" "(" header ")" statement
header: ID "in" expr | expr? ";" expr? ";" expr?
expr: test | ID "=" expr
test: ID | test "in" ID

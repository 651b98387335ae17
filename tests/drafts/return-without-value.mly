// keeps: do return end
// keeps: do a = b return a + b end
// keeps: do return f ( a ) end
%token ID r"[a-z]" DO "do" END "end" SET "=" RETURN "return" PLUS "+" LP "(" RP ")"
%skip " "
%start block
%%
block: "do" statement* "end"
statement: ID "=" expr | "return" expr? | block
expr: term | expr "+" term
term: ID | ID "(" expr ")"

// keeps: if a { } else if b { c ; } else { d ; }
// keeps: if a { } else if b { }
// keeps: if a { } else { } if b { }
%token ID r"[a-z]" SEMI ";" IF "if" ELSE "else" LC "{" RC "}"
%skip " "
%start statement_list
%%
statement_list: statement*
statement: ID ";" | "if" ID block else_if* otherwise?
else_if: "else" "if" ID block
otherwise: "else" block
block: "{" statement_list "}"

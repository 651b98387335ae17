%token <&'input str> NAME
%token <i64> INT
%token <&'input str> FLOAT STRING REGEX
%token DIRECTIVE
%token LET "let" TYPE "type" RETURN "return" IF "if" FOR "for" IN "in" MATCH "match"
%token LESS "<" GREATER ">" EQUAL "==" RANGE ".." SHIFT ">>" PLUS "+" MINUS "-" STAR "*" SLASH "/"
%token ASSIGN "=" COLON ":" COMMA "," DOT "." OPEN "(" CLOSE ")" OPEN_LIST "[" CLOSE_LIST "]"
%token NL INDENT DEDENT
%%

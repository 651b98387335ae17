%pattern digits r"[0-9]+"
%token <&'input str> NAME r"[\p{XID_Start}_]\p{XID_Continue}*"
%token <i64> INT r"(?&digits)"
%token <&'input str> FLOAT r"(?&digits)\.(?&digits)|(?&digits)\.(?![.0-9])"
%token <&'input str> STRING r#""([^"\\\n]|\\.)*""#
%token <&'input str> REGEX r"/([^/\\\n]|\\.)+/[a-z]*"
%token DIRECTIVE r"^@[^\n]*"
%token LET "let" TYPE "type" RETURN "return" IF "if" FOR "for" IN "in" MATCH "match"
%token LESS "<" GREATER ">" EQUAL "==" RANGE ".." SHIFT ">>" PLUS "+" MINUS "-" STAR "*" SLASH "/"
%token ASSIGN "=" COLON ":" COMMA "," DOT "." OPEN "(" CLOSE ")" OPEN_LIST "[" CLOSE_LIST "]"
%token NL INDENT DEDENT
%skip r"[ \n]+|#[^\n]*"
%fallback NAME "type" "match"
%split ">>" = ">" ">"
%contextual REGEX
%layout NL INDENT DEDENT except "(" ")" "[" "]"
%%

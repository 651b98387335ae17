%token <u8> INT r"[0-9]+" LAST
%token <f64> FLOAT r"[0-9]+\.[0-9]+"
%token <&'input str> NAME r"[a-z]+" { lexer.advance(1); lexer.text() }
%token MINUS "-" r"-+" { lexer.pop_mode() }
%token KEY "key" NONE "none" INFINITY "inf" GREATER ">" ARROW "->"
%fallback NAME "key"
%fallback INT "none"
%fallback FLOAT "inf"
%split "->" = "-" ">"
%at_end LAST
%start main
%%
main: INT FLOAT NAME "-" "key" "none" "inf" ">" "->" LAST

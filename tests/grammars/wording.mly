/* A language with no hints for its messages. Its rules have the kinds of name that real grammars use. */
%token <&'input str> NAME r"[a-z]+" STR_LIT r#""[^"]*""#
%token <i64> INT r"[0-9]+"
%token LET "let" IF "if" THEN "then" END "end" NOT "not" AND "and" PRINT "print" USE "use"
%token PLUS "+" MINUS "-" STAR "*" SLASH "/" LESS "<" EQUAL "==" DOT "." ASSIGN "=" COLON ":"
%token LPAREN "(" RPAREN ")" LBRACKET "[" RBRACKET "]" COMMA "," SEMICOLON ";"
%token A "@a" B "@b" C "@c" D "@d" E "@e" F "@f" G "@g"
%skip r"\s+"
%start program
%%
program: BlockStatementsopt { () }
BlockStatementsopt: { () } | BlockStatementsopt BlockStatement { () }

BlockStatement:
  | "let" NAME preceded(":", type_arg)? "=" expr ";" { () }
  | "if" expr "then" BlockStatementsopt "end" { () }
  | "print" value ";" { () }
  | "use" ioption("@a") ioption("@b") ioption("@c") ioption("@d") ioption("@e") ioption("@f") "@g" { () }

%inline value: INT { () } | STR_LIT { () } | "[" "]" { () }

type_arg: NAME { () } | "[" type_arg "]" { () }

expr: "not" expr { () } | comparison { () }
comparison: sum { () } | comparison "<" sum { () } | comparison "==" sum { () } | comparison "and" sum { () }
sum: term { () } | sum "+" term { () } | sum "-" term { () }
term: atom { () } | term "*" atom { () } | term "/" atom { () }
atom:
  | NAME { () } | INT { () } | STR_LIT { () } | "(" expr ")" { () }
  | atom "(" separated_list(",", expr) ")" { () }
  | atom "." NAME { () }

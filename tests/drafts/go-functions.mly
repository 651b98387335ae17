// Go's function declarations and types.
// keeps: func f ( a , b t , c * u ) ( t , error ) { }
// keeps: func ( r * t ) m ( t , u ) p . t { }
// keeps: func f ( g func ( t ) u , xs ... t ) { }
// keeps: var c chan <- chan t ; var d <- chan [ ] map [ k ] v
// keeps: var f func ( ) func ( ) ; func g ( )
%token ID r"[a-z][a-z0-9_]*"
%token FUNC "func" VAR "var" MAP "map" CHAN "chan"
%token SEMI ";" LPAREN "(" RPAREN ")" COMMA "," ELLIPSIS "..." DOT "." STAR "*"
%token LBRACKET "[" RBRACKET "]" LARROW "<-" LBRACE "{" RBRACE "}"
%skip " "
%start file
%%
file: separated_list(";", declaration)
declaration: "func" receiver? ID signature body? | "var" identifiers typ
receiver: "(" ID typ ")"
signature: parameters result?
result: parameters | typ
parameters: "(" separated_list(",", parameter) ")"
parameter: identifiers? "..."? typ
identifiers: separated_nonempty_list(",", ID)
typ:
  | ID | ID "." ID
  | "*" typ
  | "[" "]" typ
  | "map" "[" typ "]" typ
  | "chan" typ | "chan" "<-" typ | "<-" "chan" typ
  | "func" signature
body: "{" "}"

// jq's filters.
// top | in: a , b | c
// top , in: a // b , c
// top // in: a or b // c
// top and in: a == b and c
// top + in: a + b ?
// top == in: a + b == c * d
// keeps: . a . b [ 0 ] | . [ ] ? | .
// keeps: { a : . b , c : 1 } | [ . a , . b ]
// keeps: try a catch b | try c
// keeps: . a as $ x | f ( $ x ; 1 )
%token ID r"[a-z][a-z0-9_]*"
%token INT r"[0-9]+"
%token TRY "try" CATCH "catch" AS "as" OR "or" AND "and"
%token DOT "." DOLLAR "$" LPAREN "(" SEMI ";" RPAREN ")" LBRACKET "[" RBRACKET "]"
%token QUESTION "?" LBRACE "{" COMMA "," COLON ":" RBRACE "}" BAR "|" SLASHSLASH "//"
%token EQEQ "==" PLUS "+" STAR "*"
%skip " "
%right "|"
%left ","
%start filter
%%
filter:
  | "." | "." ID | INT | "$" ID
  | ID loption(delimited("(", separated_nonempty_list(";", filter), ")"))
  | filter "." ID
  | filter "[" filter? "]"
  | filter "?"
  | "(" filter ")"
  | "[" filter? "]"
  | "{" separated_list(",", separated_pair(ID, ":", filter)) "}"
  | "try" filter preceded("catch", filter)?
  | filter "as" "$" ID "|" filter
  | filter "|" filter
  | filter "," filter
  | filter "//" filter
  | filter "or" filter
  | filter "and" filter
  | filter "==" filter
  | filter "+" filter
  | filter "*" filter

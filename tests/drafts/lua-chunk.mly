// Lua's statements, as the reference manual gives them.
// keeps: local a , b = 1 , 2 f ( a ) b . c [ 1 ] = - a ^ 2
// keeps: if a then f ( ) elseif b then return else return a , b end
// keeps: a = f ( b ) ( c ) : m { 1 , x = 2 , }
// keeps: ( f ) ( a ) ; ( g ) ( b )
// keeps: while not a == b do a = a .. b + 1 or c end
// keeps: local function f ( a , ... ) return # a end
%token ID r"[a-z][a-z0-9_]*"
%token INT r"[0-9]+"
%token RETURN "return" WHILE "while" DO "do" END "end" IF "if" THEN "then" ELSE "else"
%token LOCAL "local" FUNCTION "function" ELSEIF "elseif" NIL "nil" AND "and" OR "or" NOT "not"
%token SEMI ";" COMMA "," EQ "=" LBRACKET "[" RBRACKET "]" DOT "." LPAREN "("
%token RPAREN ")" COLON ":" ELLIPSIS "..." LBRACE "{" RBRACE "}" PLUS "+" MINUS "-"
%token STAR "*" CARET "^" DOTDOT ".." EQEQ "==" LT "<" HASH "#"
%skip " "
%start chunk
%%
chunk: block
block: stat* retstat?
retstat: "return" explist? ";"?
stat:
  | ";"
  | separated_nonempty_list(",", var) "=" explist
  | functioncall
  | "while" exp "do" block "end"
  | "if" exp "then" block elseif* preceded("else", block)? "end"
  | "local" "function" ID funcbody
  | "local" namelist preceded("=", explist)?
elseif: "elseif" exp "then" block
namelist: separated_nonempty_list(",", ID)
explist: separated_nonempty_list(",", exp)
var: ID | prefixexp "[" exp "]" | prefixexp "." ID
prefixexp: var | functioncall | "(" exp ")"
functioncall: prefixexp args | prefixexp ":" ID args
args: "(" explist? ")" | table
exp: "nil" | INT | "function" funcbody | prefixexp | table | exp binop exp | unop exp
funcbody: "(" parlist? ")" block "end"
parlist: namelist preceded(",", "...")? | "..."
table: "{" fieldlist? "}"
fieldlist: field preceded(",", field)* ","?
field: ID "=" exp | exp
binop: "+" | "-" | "*" | "^" | ".." | "==" | "<" | "and" | "or"
unop: "-" | "not" | "#"

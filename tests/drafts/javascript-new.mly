// JavaScript's expressions.
// top + in: new a + b
// top === in: typeof a === b
// top ? in: a || b ? c : d
// top => in: x => a ? b : c
// top = in: a = x => b + c
// top * in: a ** b * c
// top ! in: ! a . b
// keeps: new a . b ( c ) . d ( )
// keeps: new new a ( ) ( ) instanceof b
// keeps: a ? x => b : c ++ + ++ d
%token ID r"[a-z][a-z0-9_]*"
%token INT r"[0-9]+"
%token NEW "new" TYPEOF "typeof" INSTANCEOF "instanceof"
%token LPAREN "(" RPAREN ")" DOT "." LBRACKET "[" RBRACKET "]" COMMA "," INCR "++"
%token QUESTION "?" COLON ":" EQ "=" FATARROW "=>" BANG "!" MINUS "-" PLUS "+"
%token STAR "*" POW "**" STRICTEQ "===" LT "<" ANDAND "&&" OROR "||"
%skip " "
%start expression
%%
expression: primary | member | call | construction | unary | update | binary | conditional | assignment | arrow
primary: ID | INT | "(" expression ")"
member: expression "." ID | expression "[" expression "]"
call: expression arguments
construction: "new" expression arguments?
arguments: "(" separated_list(",", expression) ")"
unary: unary_operator expression
update: "++" expression | expression "++"
binary: expression binary_operator expression
conditional: expression "?" expression ":" expression
assignment: expression "=" expression
arrow: ID "=>" expression
unary_operator: "!" | "-" | "typeof"
binary_operator: arithmetic | relational | logical
arithmetic: "+" | "-" | "*" | "**"
relational: "===" | "<" | "instanceof"
logical: "&&" | "||"

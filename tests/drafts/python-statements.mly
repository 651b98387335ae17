// Python's simple statements, on one line.
// keeps: a , b = c = f ( d , k = 1 )
// keeps: a . b [ 1 : ] += 1 ; f ( a ) ;
// keeps: a : t = 1
// keeps: from . . m . n import a as b , c
// keeps: from . import a
// keeps: a , = b [ : , 0 ] ; return a , b ,
// keeps: del a [ 0 ] , b
%token ID r"[a-z][a-z0-9_]*"
%token INT r"[0-9]+"
%token DEL "del" RETURN "return" FROM "from" IMPORT "import" AS "as"
%token SEMI ";" EQ "=" PLUSEQ "+=" COLON ":" DOT "." COMMA "," LBRACKET "["
%token RBRACKET "]" PLUS "+" LPAREN "(" RPAREN ")"
%skip " "
%left PLUS
%start line
%%
line: statements opt_semi
statements: statement | statement SEMI statements
opt_semi: | /* empty */ | SEMI
statement:
  | exprs
  | terminated(targets, EQ)+ exprs
  | target PLUSEQ exprs
  | target COLON expr preceded(EQ, expr)?
  | DEL targets
  | RETURN exprs?
  | FROM DOT* dotted IMPORT imports
  | FROM DOT+ IMPORT imports
imports: separated_nonempty_list(COMMA, pair(ID, preceded(AS, ID)?))
dotted: ID | ID DOT dotted
targets: target | target COMMA | target COMMA targets
target: ID | primary DOT ID | primary LBRACKET subscripts RBRACKET
exprs: expr | expr COMMA | expr COMMA exprs
expr: primary | expr PLUS expr
primary: ID | INT | primary DOT ID | primary LBRACKET subscripts RBRACKET | primary LPAREN separated_list(COMMA, argument) RPAREN
argument: terminated(ID, EQ)? expr
subscripts: separated_nonempty_list(COMMA, subscript)
subscript: expr | expr? COLON expr?

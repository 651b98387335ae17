// C expressions. Type names are keywords or struct tags.
// top + in: a + sizeof b
// top * in: sizeof a * b
// top == in: a << b == c
// top & in: a & b == c
// top * in: * p ++
// top = in: a = b ? c : d
// top || in: a && b || ! c
// keeps: ( int ) - a * ( struct s * ) p -> q
// keeps: sizeof ( int ) * 2 + sizeof ( a )
// keeps: a ? b = 1 : f ( c , d ) [ 0 ] ++
%token KW_INT "int"
%token ID r"[a-z][a-z0-9_]*"
%token INT r"[0-9]+"
%token SIZEOF "sizeof" CHAR "char" STRUCT "struct"
%token LPAREN r"\(" RPAREN r"\)" LBRACKET r"\[" RBRACKET r"\]" COMMA r"," ARROW r"\->" INCR r"\+\+"
%token MINUS r"\-" STAR r"\*" AMP r"\&" BANG r"!" PLUS r"\+" SHL r"<<" EQEQ r"=="
%token ANDAND r"\&\&" OROR r"\|\|" QUESTION r"\?" COLON r":" EQ r"="
%skip " "
%start expr
%%
expr:
  | ID
  | INT
  | LPAREN expr RPAREN
  | expr LBRACKET expr RBRACKET
  | expr LPAREN separated_list(COMMA, expr) RPAREN
  | expr ARROW ID
  | expr INCR
  | INCR expr
  | MINUS expr
  | STAR expr
  | AMP expr
  | BANG expr
  | SIZEOF expr
  | SIZEOF LPAREN type_name RPAREN
  | LPAREN type_name RPAREN expr
  | expr STAR expr
  | expr PLUS expr
  | expr MINUS expr
  | expr SHL expr
  | expr EQEQ expr
  | expr AMP expr
  | expr ANDAND expr
  | expr OROR expr
  | expr QUESTION expr COLON expr
  | expr EQ expr
type_name: base STAR*
base: KW_INT | CHAR | STRUCT ID

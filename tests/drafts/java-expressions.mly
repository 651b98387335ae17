// Java's expressions. Class names start with a capital.
// top && in: a instanceof T && b
// top < in: a << b < c
// top | in: a ^ b | c & d
// top ^ in: a ^ b & c
// top ? in: a == b ? c : d
// top -> in: x -> a + b
// top += in: a += b ? c : d
// keeps: ( T ) a . f ( b ) + ( c ) - d
// keeps: new T [ a ] [ b ] . length
// keeps: - a ++ * ~ new T ( ) . x
%token ID r"[a-z][a-z0-9_]*"
%token UID r"[A-Z][A-Za-z0-9_]*"
%token INT r"[0-9]+"
%token NEW "new" INSTANCEOF "instanceof"
%token LPAREN r"\(" RPAREN r"\)" DOT r"\." LBRACKET r"\[" RBRACKET r"\]" INCR r"\+\+" EQEQ r"=="
%token ANDAND r"\&\&" QUESTION r"\?" COLON r":" ARROW r"\->" COMMA r"," MINUS r"\-" TILDE r"\~"
%token BANG r"!" STAR r"\*" SLASH r"/" PLUS r"\+" SHL r"<<" SHR r">>" LT r"<"
%token GT r">" AMP r"\&" CARET r"\^" BAR r"\|" EQ r"=" PLUSEQ r"\+="
%skip " "
%start expression
%%
expression:
  | ID | INT
  | LPAREN expression RPAREN
  | LPAREN UID RPAREN expression
  | NEW UID arguments
  | NEW UID dimension+
  | expression DOT ID arguments?
  | expression LBRACKET expression RBRACKET
  | expression INCR
  | prefix_op expression
  | expression mul_op expression
  | expression add_op expression
  | expression shift_op expression
  | expression rel_op expression
  | expression INSTANCEOF UID
  | expression EQEQ expression
  | expression bit_op expression
  | expression ANDAND expression
  | expression QUESTION expression COLON expression
  | expression assign_op expression
  | ID ARROW expression
dimension: LBRACKET expression RBRACKET
arguments: LPAREN separated_list(COMMA, expression) RPAREN
prefix_op: MINUS | TILDE | BANG | INCR
mul_op: STAR | SLASH
add_op: PLUS | MINUS
shift_op: SHL | SHR
rel_op: LT | GT
bit_op: AMP | CARET | BAR
assign_op: EQ | PLUSEQ

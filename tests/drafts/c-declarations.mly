// C's declarations, with no typedef names.
// keeps: static const int * a [ 3 ] , b = 1 ;
// keeps: int ( * f ) ( int , char * p ) ;
// keeps: int main ( void ) { int a ; }
// keeps: struct s { int a ; } x ; struct s * const p ; struct s ;
// keeps: unsigned long int f ( int * , ... ) ;
// keeps: static inline long g ( ) { }
%token KW_INT "int" NUMBER r"[0-9]+"
%token ID r"[a-z][a-z0-9_]*"
%token INLINE "inline" STATIC "static" EXTERN "extern" CONST "const" UNSIGNED "unsigned" VOID "void" CHAR "char"
%token LONG "long" STRUCT "struct"
%token LBRACE "{" RBRACE "}" COMMA "," SEMI ";" EQ "=" STAR "*" LPAREN "("
%token RPAREN ")" LBRACKET "[" RBRACKET "]" ELLIPSIS "..."
%skip " "
%start unit
%%
unit: external*
external: function | declaration
function: storage? INLINE? specifiers declarator LBRACE declaration* RBRACE
declaration: storage? specifiers separated_list(COMMA, init_declarator) SEMI
storage: STATIC | EXTERN
specifiers: CONST? UNSIGNED? base
base: VOID | CHAR | LONG? KW_INT | LONG | STRUCT ID | STRUCT ID? LBRACE declaration* RBRACE
init_declarator: declarator | declarator EQ NUMBER
declarator:
  | ID
  | STAR CONST? declarator
  | LPAREN declarator RPAREN
  | declarator LBRACKET NUMBER? RBRACKET
  | declarator LPAREN parameters RPAREN
parameters: | /* empty */ | separated_nonempty_list(COMMA, parameter) preceded(COMMA, ELLIPSIS)?
parameter: specifiers declarator | specifiers STAR*

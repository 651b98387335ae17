// TypeScript's type expressions.
// top | in: a & b | c
// top | in: a | b [ ]
// top | in: keyof a | b
// top keyof in: keyof a [ ]
// top extends in: a | b extends c ? d : e
// keeps: ( x : a , y ? : b ) => c | d
// keeps: ( a ) [ ] | m < k , v [ k ] >
// keeps: ( x ) => ( ) => [ a , b ]
%token ID r"[a-z][a-z0-9_]*"
%token KEYOF "keyof" EXTENDS "extends"
%token LPAREN "(" RPAREN ")" LT "<" COMMA "," GT ">" BAR "|" AMP "&"
%token LBRACKET "[" RBRACKET "]" FATARROW "=>" QUESTION "?" COLON ":"
%skip " "
%start ty
%%
ty: reference | union | intersection | array | indexed | operator | function | conditional | tuple | "(" ty ")"
reference: ID loption(delimited("<", separated_nonempty_list(",", ty), ">"))
union: ty "|" ty
intersection: ty "&" ty
array: ty "[" "]"
indexed: ty "[" ty "]"
operator: "keyof" ty
function: "(" separated_list(",", parameter) ")" "=>" ty
parameter: ID "?"? preceded(":", ty)?
conditional: ty "extends" ty "?" ty ":" ty
tuple: "[" separated_list(",", ty) "]"

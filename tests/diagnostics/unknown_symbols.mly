%token NUMBER PLUS
%left PLUS UNDECLARED
%start expression exprs
%type <i64> term PLUS
%on_error_reduce NUMBER
%%
expression:
  | expresion PLUS NUMBRE
  | "-" expression %prec PLSU
  | UNDECLARED
  | seperated_list(PLUS, NUMBER)
  | NUMBER %prec NUMBER

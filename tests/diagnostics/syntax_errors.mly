%token <i64 INT
%tokn PLUS
%left PLUS,, MINUS
%expect many
%parameter <names>
%type <> main
%inline
%%
one: a = INT; b = { a }
two INT { 1 }
three: list(INT { 1 }
four: INT '+' INT
five: INT => 1
six: %empty
let seven := a = INT b = INT; { a }
eight(X, ): X
nine: list(, INT)
ten: INT %prec

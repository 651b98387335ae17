%token INT PLUS "+" TIMES "*" LESS "<"
%nonassoc "<"
%left "+"
%start e
%%
e: INT | e "+" e | e "<" e | e "*" e

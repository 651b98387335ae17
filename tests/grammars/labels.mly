%token <i64> N r"[0-9]+" F r"[0-9]+\.[0-9]+"
%token <&'input str> W r"[a-z]+"
%token PLUS "+" MINUS "-" STAR "*" LPAREN "(" RPAREN ")" SET "set" SHOW "show" UP "up" DOWN "down" GO "go" STOP ";"
%skip " "
%left "+" "-" "*"
%label e "a formula"
%label W "the name of a cell"
%label N F "a number"
%label "+" "-" "*" "a sign"
%label way "a direction"
%label shown "something to show"
%start main
%%
main: "set" W right ";" { () } | "go" way N ";" { () } | "go" "-" { () } | "show" shown { () }
%inline way: "up" { () } | "down" { () }
%inline shown: W ";" { () } | N ";" { () }
right: e { () }
e: N { () } | F { () } | "(" e ")" { () } | e "+" e { () } | e "-" e { () } | e "*" e { () }

%token A r"[a-z" B r"b*" C r"c$" D "" E r"\p{Klingon}"
%start main
%%
main: A B C D E

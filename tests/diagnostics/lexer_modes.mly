%token A -> pop
%token B "b" -> push(strng)
%match MISSING r"x"
%mode string
%start main
%%
main: A B

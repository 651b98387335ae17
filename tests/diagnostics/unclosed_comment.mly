%token A "a
%token B [@cost 1
%start main
%%
main: A (* outer (* inner *)

%token MUT
%start main
%%
main: list(option(MUT))

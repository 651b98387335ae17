%token A
%%
main: A { "} }

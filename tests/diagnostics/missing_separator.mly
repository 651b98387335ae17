%token A
%start main
main: A

%token A
%start <u8> main
%type <u16> other
%%
main: other { 1 }
other -> u32: A { 2 }

%token A
%generics <T>
%where <T, T: Clone>
%start <u8> main
%%
main: A { Ok(1) }?

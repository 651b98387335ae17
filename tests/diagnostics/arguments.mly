%token A B
%start main
%%
main:
  | list(A, B)
  | list
  | A(B)
  | plain(A)
  | apply(A)
  | apply(pair)
  | option(list)
  | outer(option)
plain: A
apply(F): F(A)
mixed(F): F(A) F
outer(G): G(list)

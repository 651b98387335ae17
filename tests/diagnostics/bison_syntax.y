%tokn A
%expect
%token 'a
%%
a: A %prec ;
b: A ) B;
c: { open
d: A;

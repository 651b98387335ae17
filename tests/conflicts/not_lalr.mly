// --lalr
%token A B C D E
%start s
%%
s: A x tail | B y tail | A y E | B x E
tail: nothing D
nothing:
x: C
y: C

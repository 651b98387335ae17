%pattern digits r"[0-9]+"
%pattern left r"<(?&right)"
%pattern right r"(?&left)?>"
%pattern broken r"a[z-a]"
%pattern unused r"é\p{Klingon}"
%token A r"(?&digit)" B r"(?&other)" C r"(?&)"
%token D r"(?&right)" E r"(?&left)"
%token F r"f(?&broken)" G r"g(?&broken)" H r"(?&digits)(?=[)"
%start main
%%
main: A B C D E F G H

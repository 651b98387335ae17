%bytes
%token HIGH r"\xFF+" PAIR r"\x00(?s:..)" ACUTE "é" GREEK r"(?u)[α-ω]+" LAST r"\x01(?!(?s:.))"

%allow unused_token
%start <()> main
%%
main: HIGH {}

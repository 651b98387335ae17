%token NL "\n" NAME r"[a-z]+(?!:)" LAST r"[a-z]+(?=;)" NEVER r"!(?!a*)"
%contextual NL
%skip r"\s+"
%skip r"#.*\n"
%pattern rest r".*?"
%skip r"//(?&rest)"
%start main
%%
main: NL NAME LAST NEVER

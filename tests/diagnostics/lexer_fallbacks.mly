%token ID r"[a-z]+" A "a" B "b" C "c" SILENT
%skip r"\s+"
%layout NL INDENT DEDENT
%allow unlexed_token(SILENT)
%fallback error "a"
%fallback NL "a"
%fallback ID ID error NL SILENT "d" IDD
%fallback ID "a" A
%fallback B A
%fallback C B
%fallback A "c"
%contextual SILENT INDENT error
%start main
%%
main: ID

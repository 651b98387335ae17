%token <String> WORD r"[a-z]+" KEYWORD r"if"
%token SILENT
%token NOTHING r"[^\s\S]"
%start lex
%%
lex: WORD KEYWORD SILENT NOTHING

%token GT ">" EQ "=" SHR ">>" GE ">=" SHR_EQ ">>=" ARROW "=>" EE "éé" E "é" EQ_EQ "=="
%token WORD r"[a-z]+" LABEL "a=" SILENT
%allow unlexed_token(SILENT)
%case_insensitive
%split ">>" = ">" ">"
%split SHR = GT GT
%split ">=" = "=" ">"
%split ">>=" = ">" ">"
%split "=>" = "=>"
%split WORD = ">" ">"
%split "a=" = WORD "="
%split "éé" = "é" "é"
%split SILENT = ">" ">"
%split "==" = "=" "-"
%start main
%%
main: WORD

%token ID r"[a-z]+" NUMBER r"[0-9]+" BOTH "both" AFTER "after" ALLOWED "allowed" IDLE "idle"
%token GT ">" SHR ">>" EQ "=" EQ_EQ "==" LT "<" SHL "<<" OPEN "(" CLOSE ")" HIGH "\xff"
%bytes
%skip r"[ \t]+"
%skip r"\\\n" -> join
%layout NL INDENT DEDENT except "(" ")"
%fallback ID "both" "allowed" "idle"
%fallback NUMBER "after"
%split ">>" = ">" ">"
%split "==" = "=" "="
%split "<<" = "<" "<"
%allow unused_fallback("allowed")
%start main
%%
main: line* DEDENT
line: name operator name NL | "after" "<" HIGH | nothing NUMBER
nothing: { () }
name: ID | "both" | "allowed"
operator: ">" | ">>" | "=="

%token A "a" -> join
%skip " " -> jion
%pattern r"[0-9]+"
%pattern digits "[0-9]+"
%fallback ID
%fallback ID r"key"
%split ">>" ">" ">"
%contextual
%layout NL INDENT except "(" ")"
%layout NL INDENT DEDENT "(" ")"
%layout NL INDENT DEDENT except
%state depth: usize
%state <usize>
%at_end A -> join
%bytes A
%fallbak ID "key"
%atend A
%start main
%%
main: A

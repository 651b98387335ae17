// keeps: a : b c d : e
// keeps: a : b | c d ; e : f
// keeps: a : b * ( c | d )
%token ID r"[a-z]" COLON ":" SEMI ";" BAR "|" STAR "*" LP "(" RP ")"
%skip " "
%start grammar
%%
grammar: rule+
rule: ID ":" alternatives ";"?
alternatives: separated_nonempty_list("|", item+)
item: ID | item "*" | "(" alternatives ")"

// keeps: match a with | b -> c | d -> e
// keeps: match a with b -> match c with d -> e | f -> g
// keeps: match a with b | c -> d + e
%token ID r"[a-z]" MATCH "match" WITH "with" BAR "|" ARROW "->" PLUS "+"
%skip " "
%start expr
%%
expr: sum | "match" expr "with" "|"? separated_nonempty_list("|", arm)
arm: pattern "->" expr
pattern: ID | pattern "|" ID
sum: ID | sum "+" ID

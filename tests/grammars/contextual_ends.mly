/* A line end that counts only where the parser can take it, also at the end of the text. */
%token NL "\n" WORD "w" PLUS "+" IF "i" END ";"
%skip "\n"
%contextual NL
%at_end NL
%start <usize> sums statements
%%
sums: all = terminated(separated_nonempty_list("+", "w"), NL)*  { all.len() }

statements: all = left_list(statement)                          { all.len() }

statement: "i"; statement { () } | ";" { () } | "i"; NL; NL { () }

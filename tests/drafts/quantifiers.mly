// top -> in: a & b -> c | d
// top . in: forall x . a -> b
// top & in: ~ a & b
%token ID r"[a-z]" LP "(" RP ")" TILDE "~" DOT "." AMP "&" BAR "|" ARROW "->" FORALL "forall" EXISTS "exists"
%skip " "
%start formula
%%
formula: ID | "(" formula ")" | "~" formula | formula connective formula | quantifier ID+ "." formula
connective: "&" | "|" | "->"
quantifier: "forall" | "exists"

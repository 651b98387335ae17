// top and in: a between 1 and 2 and b
// top or in: a and b or c
// top and in: not a and b is not null
%token ID r"[a-z]" INT r"[0-9]" NOT "not" AND "and" OR "or" BETWEEN "between" IS "is" NULL "null" IN "in" LP "(" RP ")"
%skip " "
%start condition
%%
condition: value | predicate | "not" condition | condition "and" condition | condition "or" condition
predicate: value "not"? "between" value "and" value | value "is" "not"? "null" | value "not" "in" "(" value ")"
value: ID | INT

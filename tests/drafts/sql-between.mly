// The WHERE clause of SQL.
// top or in: a = 1 and b = 2 or c = 3
// top and in: not a = 1 and b
// top not in: not a = b
// top and in: a between 1 and 2 and c = 3
// top between in: a + 1 between b and c * 2
// top is in: a + b is null
// top or in: a like b or c is not null
// keeps: a not between b + 1 and c - 1
// keeps: not a not in ( 1 , 2 ) and b not like c
%token ID r"[a-z][a-z0-9_]*"
%token INT r"[0-9]+"
%token NULL "null" OR "or" AND "and" NOT "not" BETWEEN "between" LIKE "like" IN "in"
%token IS "is"
%token LPAREN "(" RPAREN ")" COMMA "," PLUS "+" MINUS "-" STAR "*" EQ "="
%token LTGT "<>" LT "<" GT ">"
%skip " "
%start condition
%%
condition: expr
expr:
  | ID | INT | "null"
  | "(" expr ")"
  | expr "or" expr
  | expr "and" expr
  | "not" expr
  | expr comparison expr
  | expr "not"? "between" expr "and" expr
  | expr "not"? "like" expr
  | expr "not"? "in" "(" separated_nonempty_list(",", expr) ")"
  | expr "is" "not"? "null"
  | expr "+" expr
  | expr "-" expr
  | expr "*" expr
comparison: "=" | "<>" | "<" | ">"

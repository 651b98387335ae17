// Python's expressions.
// top - in: - a ** b
// top * in: a * b ** c
// top not in: not a in b
// top or in: a or b and not c
// top if in: a or b if c else d
// top lambda in: lambda x : a if b else c
// keeps: a ** - b not in c
// keeps: a is not b
// keeps: [ a if b else c for x in d if e if f ]
// keeps: [ f ( a ) , lambda : b , ]
%token ID r"[a-z][a-z0-9_]*"
%token INT r"[0-9]+"
%token IF "if" ELSE "else" LAMBDA "lambda" OR "or" AND "and" NOT "not" IN "in"
%token IS "is" FOR "for"
%token COMMA "," COLON ":" PLUS "+" MINUS "-" STAR "*" POW "**" LT "<"
%token EQEQ "==" LPAREN "(" RPAREN ")" LBRACKET "[" RBRACKET "]"
%skip " "
%start expr
%%
expr:
  | atom
  | expr "if" expr "else" expr
  | "lambda" separated_list(",", ID) ":" expr
  | expr "or" expr
  | expr "and" expr
  | "not" expr
  | expr comp_op expr
  | expr "+" expr | expr "-" expr | expr "*" expr | expr "**" expr
  | "-" expr
comp_op: "<" | "==" | "in" | "not" "in" | "is" | "is" "not"
atom:
  | ID | INT
  | "(" expr ")"
  | atom "(" separated_list(",", expr) ")"
  | "[" separated_list(",", expr) ","? "]"
  | "[" expr "for" ID "in" expr preceded("if", expr)* "]"

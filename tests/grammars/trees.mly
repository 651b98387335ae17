/* A language with no actions and no types, which has each way to shape a tree. */
%tree
%token NAME r"[a-z]+" NUMBER r"[0-9]+" TEXT r#""[^"\n]*""#
%token FN "fn" PUB "pub" LET "let" IF "if" ELSE "else" LIMIT "limit"
%token OPEN "(" CLOSE ")" BEGIN "{" END "}" LEFT "[" RIGHT "]"
%token COMMA "," COLON ":" SEMI ";" SET "=" PLUS "+" TIMES "*" ARROW "=>"
%fallback NAME "limit"
%skip r"\s+"
%skip r"//.*" [@name line_comment]
%skip "/*" -> push(comment) [@name block_comment]
%mode comment
%skip "/*" -> push(comment)
%skip "*/" -> pop
%skip r"(?s:.)"

%glr parameter
%nonassoc "=>"
%left "+"
%left "*"
%nonassoc "("
%start file expr
%%
file: items = item*

item: function | statement

function:
  | modifier = "pub"?; "fn"; name = NAME; parameters; body = block

parameters [@flat]: "("; parameters = trailing_list(",", parameter); ")"

parameter: name = NAME

block: "{"; statements = statement*; "}"

statement:
  | "let"; name = NAME; value = preceded("=", expr)?; ";"                  [@name let]
  | "if"; condition = expr; then = block; else = preceded("else", block)?  [@name if]
  | "limit"; count = NUMBER; ";"                                           [@name limit]
  | value = expr; ";"                                                      [@name evaluation]
  | block

expr:
  | atom
  | binary("+")
  | binary("*")
  | callee = expr; "("; arguments = separated_list(",", expr); ")"         [@name call]
  | parameters; "=>"; body = expr                                          [@name closure]

%inline binary(sign): left = expr; operator = sign; right = expr           [@name binary]

atom:
  | NAME                                                                   [@name variable]
  | NUMBER
  | TEXT
  | "("; inner = expr; ")"                                                 [@name group]
  | "["; members = separated_list(",", key = NAME; ":"; value = expr [@name member]); "]"  [@name record]

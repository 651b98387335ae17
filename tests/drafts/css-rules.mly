// CSS with nested rules. White space is skipped.
// keeps: a . b > c , # d e : hover { color : red ; }
// keeps: a { margin : 1 2 ; font : x , y }
// keeps: a { b : c ! important ; . d { e : f ( 1 , 2 ) } }
// keeps: a + b [ c = d ] { } * { }
// keeps: a { b c { d : e } }
%token ID r"[a-z][a-z0-9_]*"
%token INT r"[0-9]+"
%token IMPORTANT "important"
%token COMMA "," LBRACE "{" SEMI ";" RBRACE "}" GT ">" PLUS "+" STAR "*"
%token DOT "." HASH "#" COLON ":" LBRACKET "[" EQ "=" RBRACKET "]" BANG "!"
%token LPAREN "(" RPAREN ")"
%skip " "
%start sheet
%%
sheet: rule*
rule: separated_nonempty_list(",", selector) "{" separated_list(";", item) ";"? "}"
item: declaration | rule
selector: compound | selector combinator selector
combinator: | /* empty */ | ">" | "+"
compound: element qualifier* | qualifier+
element: ID | "*"
qualifier: "." ID | "#" ID | ":" ID | "[" ID preceded("=", ID)? "]"
declaration: ID ":" values boption(pair("!", "important"))
values: value | value values | value "," values
value: ID | INT | ID "(" values ")"

// Shell commands.
// top && in: a | b && c
// top ; in: a && b ; c || d
// top || in: ! a || b
// keeps: x = 1 y = 2 cmd arg > out < inp
// keeps: a & b ; c &
// keeps: if a ; then b ; c ; fi > log
// keeps: ( a ; b ) | c
// keeps: x = 1
%token ID r"[a-z][a-z0-9_]*"
%token INT r"[0-9]+"
%token IF "if" THEN "then" FI "fi"
%token SEMI ";" AMP "&" BANG "!" BAR "|" ANDAND "&&" OROR "||" LPAREN "("
%token RPAREN ")" EQ "=" GT ">" LT "<"
%skip " "
%start script
%%
script: commands
commands: command | commands separator commands | commands separator
separator: ";" | "&"
command:
  | simple
  | compound redirect*
  | "!" command
  | command "|" command
  | command "&&" command
  | command "||" command
compound: "(" commands ")" | "if" commands "then" commands "fi"
simple: assignment* word+ redirect* | assignment+
assignment: ID "=" word
redirect: ">" word | "<" word
word: ID | INT

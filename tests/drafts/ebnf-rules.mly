// EBNF in the W3C's style: rules have no terminator.
// keeps: a := b c | d e := f
// keeps: a := ( b | "x" ) * c ? d := e + f := g
// keeps: a := b - c d | e
// keeps: a := b
%token ID r"[a-z][a-z0-9_]*"
%token STRING r#""[^"]*""#
%token ASSIGN ":=" BAR "|" LPAREN "(" RPAREN ")" STAR "*" PLUS "+" QUESTION "?"
%token MINUS "-"
%skip " "
%start grammar
%%
grammar: rule | rule grammar
rule: ID ASSIGN alternatives
alternatives: sequence | alternatives BAR alternatives
sequence: factor | factor sequence
factor: ID | STRING | LPAREN alternatives RPAREN | factor STAR | factor PLUS | factor QUESTION | factor MINUS factor

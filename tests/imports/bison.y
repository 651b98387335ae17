/* A calculator with statements. */
%{
#include <stdio.h> /* A brace: { and a mark: "%}" */
%}
%require "3.2"
%define api.value.type {union { double number; }}
%code requires { static const char open = '{'; }

%token <double> NUMBER 258 "number" // with an alias
%token IF ELSE LE "<=" END 0 "end of file"
%type <double> expr
%expect 1

%nonassoc "<="
%left '+' '-'
%precedence NEG

%%
// Any number of lines.
input: %empty | input line.of-text ;

line.of-text:
    '\n'
  | statement '\012'   { puts("}"); }
  | error '\n'         { yyerrok; } /* recover */
  ;

statement
  : expr[value]        { printf("%g", $value); }
  | IF { enter(); } '(' expr ')' statement
  | "while" expr ':' statement
  | "while" expr ':' statement ELSE statement
      {
        /* Two lines. */
        leave();
      }

%token LATE;
expr: "number"
    | expr[left] '+' expr[right] { $$ = $left + $right; }
    | expr '-' expr              { $$ = $1 - $3; }
    | expr LE expr
    | '-' expr %prec NEG         { $$ = -$2; }
    ;
expr: LATE | '[' expr ']' ;
%%
int main(void) { return yyparse(); }
